'use client';

import clsx from 'clsx';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';

export interface Tab {
  href: string;
  label: string;
  /** Otherwise it is current where the path is its own. */
  current?: boolean;
}

export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }): ReactNode {
  const path = usePathname();
  return (
    <nav aria-label={label} className="flex overflow-x-auto border-b">
      {tabs.map(({ href, label, current = href === path }) => (
        <Link
          key={href}
          href={href}
          scroll={false}
          aria-current={current ? 'page' : undefined}
          className={clsx(
            'border-b-2 px-2 py-2 font-medium whitespace-nowrap -outline-offset-2 sm:px-3',
            current ? 'border-accent text-ink' : 'border-transparent text-muted hover:text-ink',
          )}
        >
          {label}
        </Link>
      ))}
    </nav>
  );
}
