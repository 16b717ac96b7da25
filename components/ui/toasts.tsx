'use client';

import { Toast } from '@base-ui/react/toast';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';

const manager = Toast.createToastManager();

/** Says that something is done, where the page alone would not show it. */
export const toast = (title: string): void => void manager.add({ title });

function List(): ReactNode {
  return Toast.useToastManager().toasts.map((each) => (
    <Toast.Root
      key={each.id}
      toast={each}
      role="status"
      aria-modal={undefined}
      className="flex items-start gap-2 rounded-lg bg-ink px-3.5 py-2.5 text-surface shadow-xl data-limited:hidden"
    >
      <CircleCheck aria-hidden className="mt-0.5 size-4 shrink-0" />
      <Toast.Title render={<p />} className="font-medium wrap-anywhere" />
    </Toast.Root>
  ));
}

/** They hold nothing to act on, so they never take a click from what lies beneath. */
export function Toasts(): ReactNode {
  return (
    <Toast.Provider toastManager={manager} limit={2}>
      <Toast.Viewport className="pointer-events-none fixed top-3 left-1/2 z-50 w-max max-w-[calc(100vw-2rem)] -translate-x-1/2 space-y-2 outline-none print:hidden">
        <List />
      </Toast.Viewport>
    </Toast.Provider>
  );
}
