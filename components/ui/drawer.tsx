'use client';

import { Dialog } from '@base-ui/react/dialog';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';
import { BACKDROP } from './popup';

/** A panel over the page's edge. */
export function Drawer({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Backdrop className={BACKDROP} />
        <Dialog.Popup className="fixed inset-y-0 right-0 z-40 w-full max-w-xl overflow-y-auto overscroll-contain border-l bg-surface outline-none print:hidden">
          <header className="sticky top-0 z-10 flex items-center justify-between gap-4 border-b bg-surface px-5 py-3">
            <Dialog.Title className="text-base font-semibold wrap-anywhere">{title}</Dialog.Title>
            <Dialog.Close render={<Button aria-label="Close" />}>
              <X aria-hidden />
            </Dialog.Close>
          </header>
          <div className="space-y-5 p-5">{children}</div>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
