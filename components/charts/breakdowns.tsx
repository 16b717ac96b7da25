import Link from 'next/link';
import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { breakdownsOf, type Share, type Weighted } from '@/lib/wording/breakdowns';
import { formatPercent } from '@/lib/wording/format';

/** Names with a bar each. The longest bar is the largest share. */
export function Shares({
  shares,
  decimals = 1,
}: {
  shares: readonly (Share & { href?: string })[];
  decimals?: number;
}): ReactNode {
  const most = Math.max(...shares.map(({ share }) => share));
  return (
    <ul className="space-y-1.5">
      {shares.map(({ name, share, href }, i) => (
        <li key={i} className="grid grid-cols-[minmax(0,5fr)_2fr_3.25rem] items-center gap-2 text-[0.8125rem]">
          {href ? (
            <Link href={href} prefetch={false} className="truncate py-0.5 text-accent hover:underline">
              {name}
            </Link>
          ) : (
            <span className="truncate" title={name}>
              {name}
            </span>
          )}
          <span aria-hidden className="h-1.5 rounded-full bg-accent" style={{ width: `${(100 * share) / most}%` }} />
          <span className="text-right tabular-nums">{formatPercent(share, decimals)}</span>
        </li>
      ))}
    </ul>
  );
}

export function Breakdowns({ lines }: { lines: readonly Weighted[] }): ReactNode {
  return (
    <div className="grid gap-4 md:grid-cols-3 print:grid-cols-3">
      {breakdownsOf(lines).map(({ title, shares }) => (
        <Card key={title} title={title}>
          <Shares shares={shares} />
        </Card>
      ))}
    </div>
  );
}
