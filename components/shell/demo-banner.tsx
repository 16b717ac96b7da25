import type { ReactNode } from 'react';

export function DemoBanner(): ReactNode {
  return (
    <aside aria-label="Demo" className="bg-warning-soft px-4 py-1.5 text-center text-xs font-medium text-warning">
      This is a demo. Its companies, prices and levels are invented.
    </aside>
  );
}
