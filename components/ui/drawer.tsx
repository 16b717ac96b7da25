'use client';

import { X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Button } from './button';

/** A panel over the page's edge. The browser's own dialog keeps the focus in it, and closes on Escape. */
export function Drawer({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      aria-label={title}
      onClose={onClose}
      onClick={({ target }) => target === dialog.current && dialog.current.close()}
      className="m-0 ml-auto h-dvh max-h-none w-full max-w-xl border-l bg-surface text-ink backdrop:bg-rail/50"
    >
      <div className="min-h-full">
        <header className="sticky top-0 z-10 flex items-center justify-between gap-4 border-b bg-surface px-5 py-3">
          <h2 className="text-base font-semibold">{title}</h2>
          <Button aria-label="Close" onClick={() => dialog.current?.close()}>
            <X aria-hidden />
          </Button>
        </header>
        <div className="space-y-5 p-5">{children}</div>
      </div>
    </dialog>
  );
}
