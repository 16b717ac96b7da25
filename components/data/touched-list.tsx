import Link from 'next/link';
import type { ReactNode } from 'react';
import type { Touched } from '@/lib/workbench/running/imports/stored-upload';

/** What a change of the market would touch. `otherwise` is said where that is nothing. */
export function TouchedList({ touched, otherwise }: { touched: readonly Touched[]; otherwise: string }): ReactNode {
  if (touched.length === 0) return <p className="text-muted">{otherwise}</p>;
  return touched.map(({ title, effect, path }) => (
    <p key={path + effect}>
      <Link className="link" href={path}>
        {title}
      </Link>
      : {effect}
    </p>
  ));
}
