'use client';

import { AlertDialog } from '@base-ui/react/alert-dialog';
import clsx from 'clsx';
import { useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { Button } from './button';
import { Submit } from './form';
import { BACKDROP, POPUP } from './popup';

interface Props extends ComponentProps<typeof Submit> {
  question: string;
  /** What will happen. */
  consequence: string;
  /** On the button that does it. */
  verb: string;
}

/** In place of a form's Submit, for a step that cannot be undone: it says what will happen, and asks. */
export function Confirm({ question, consequence, verb, ...props }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const submitter = useRef<HTMLButtonElement>(null);
  return (
    <AlertDialog.Root open={open} onOpenChange={setOpen}>
      <Submit
        {...props}
        ref={submitter}
        onClick={(event) => {
          event.preventDefault();
          setOpen(!!event.currentTarget.form?.reportValidity());
        }}
      />
      <AlertDialog.Portal>
        <AlertDialog.Backdrop className={BACKDROP} />
        <AlertDialog.Popup
          className={clsx(POPUP, 'fixed top-1/2 left-1/2 z-50 w-[min(28rem,calc(100vw-2rem))] -translate-1/2 p-5')}
        >
          <AlertDialog.Title className="text-base font-semibold wrap-anywhere">{question}</AlertDialog.Title>
          <AlertDialog.Description className="mt-2 wrap-anywhere">{consequence}</AlertDialog.Description>
          <div className="mt-5 flex flex-wrap justify-end gap-2">
            <AlertDialog.Close render={<Button />}>Not now</AlertDialog.Close>
            <AlertDialog.Close
              render={<Button look={props.look === 'danger' ? 'danger' : 'primary'} />}
              onClick={() => submitter.current?.form?.requestSubmit(submitter.current)}
            >
              {verb}
            </AlertDialog.Close>
          </div>
        </AlertDialog.Popup>
      </AlertDialog.Portal>
    </AlertDialog.Root>
  );
}
