import type { ReactNode } from 'react';

/** `children` are its controls, for someone who is signed in. */
export function DemoBanner({ children }: { children?: ReactNode }): ReactNode {
  return (
    <aside
      aria-label="Demo"
      className="flex flex-wrap items-center justify-center gap-x-4 gap-y-1 bg-warning-soft px-4 py-1.5 text-center text-xs font-medium text-warning"
    >
      <p>This is a demo. Its companies, prices and levels are invented.</p>
      {children}
    </aside>
  );
}
