'use client';

import { useId, useRef, type ComponentProps, type ReactNode } from 'react';
import { Button } from './button';
import { Submit } from './form';

interface Props extends ComponentProps<typeof Submit> {
  question: string;
  /** What will happen. */
  consequence: string;
  /** On the button that does it. */
  verb: string;
}

/** In place of a form's Submit, for a step that cannot be undone: it says what will happen, and asks. */
export function Confirm({ question, consequence, verb, name, value, children, ...props }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const close = (): void => dialog.current?.close();
  return (
    <>
      <Submit
        {...props}
        onClick={(event) => {
          event.preventDefault();
          if (event.currentTarget.form?.reportValidity()) dialog.current?.showModal();
        }}
      >
        {children}
      </Submit>
      <dialog
        ref={dialog}
        role="alertdialog"
        aria-labelledby={id}
        aria-describedby={`${id}-consequence`}
        className="m-auto! w-[min(28rem,calc(100vw-2rem))] rounded-lg border bg-surface p-5 text-ink shadow-xl backdrop:bg-rail/50"
      >
        <h2 id={id} className="text-base font-semibold">
          {question}
        </h2>
        <p id={`${id}-consequence`} className="mt-2">
          {consequence}
        </p>
        <div className="mt-5 flex flex-wrap justify-end gap-2">
          <Button onClick={close}>Not now</Button>
          <Submit name={name} value={value} look={props.look === 'danger' ? 'danger' : 'primary'} onClick={close}>
            {verb}
          </Submit>
        </div>
      </dialog>
    </>
  );
}
