'use client';

import type { ReactNode } from 'react';
import { openDrawer } from './use-url-state';

export const STRONG_LINK = 'cursor-pointer text-left font-medium text-accent hover:underline print:text-ink';

/** Sets the parameter of the address that a drawer opens on. */
export function Opens({ drawer, id, children }: { drawer: string; id: string; children: ReactNode }): ReactNode {
  return (
    <button type="button" aria-haspopup="dialog" className={STRONG_LINK} onClick={() => openDrawer(drawer, id)}>
      {children}
    </button>
  );
}
