'use client';

import { useState, type ReactNode } from 'react';
import { SecurityForm } from '@/components/data/security-form';
import { Drawer } from '@/components/ui/drawer';

/** Adds the other company of an action without leaving its form. */
export function NewCompany({ onAdded }: { onAdded(id: string): void }): ReactNode {
  const [open, setOpen] = useState(false);
  const title = 'Add a company that is not listed yet';
  return (
    <>
      <button
        type="button"
        aria-haspopup="dialog"
        className="link mt-1 min-h-6 cursor-pointer text-xs"
        onClick={() => setOpen(true)}
      >
        {title}
      </button>
      {open && (
        <Drawer title={title} onClose={() => setOpen(false)}>
          <p className="text-muted">
            It needs no close. Until it has one, it counts at the price that the action gives, and no review can select
            it.
          </p>
          <SecurityForm
            onAdded={(id) => {
              setOpen(false);
              onAdded(id);
            }}
          />
        </Drawer>
      )}
    </>
  );
}
