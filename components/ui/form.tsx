'use client';

import { unstable_rethrow } from 'next/navigation';
import {
  createContext,
  use,
  useRef,
  useState,
  useSyncExternalStore,
  useTransition,
  type ComponentProps,
  type FormEvent,
  type ReactNode,
} from 'react';
import { Button, type Look } from './button';
import { Notice } from './notice';
import { toast } from './toasts';
import { resetIfAsSent } from './typed';
import { useKeptText } from './use-kept-text';

export interface FormResult {
  error?: string;
  message?: string;
  /** Leaves what was typed in the form. */
  keep?: boolean;
}

export type FormAction = (data: FormData) => Promise<FormResult>;

/** A server that cannot be reached is one more refusal. */
export const tryAction = (action: FormAction, data: FormData): Promise<FormResult> =>
  action(data).catch((error: unknown) => {
    unstable_rethrow(error);
    return {
      error: 'The server did not take this. Check your connection, and that any file is under 20 MB, then try again.',
    };
  });

export const Pending = createContext(false);

interface Props extends Omit<ComponentProps<'form'>, 'action' | 'ref' | 'onInput'> {
  action: FormAction;
  /** Sent along unseen. */
  values?: Record<string, string | undefined>;
  /** Said once it is done, where the page alone would not show that. */
  done?: string;
  onDone?(sent: FormData): void;
}

/** The one form. A refusal is shown in place, and what was typed stays. */
export function Form({
  action,
  values = {},
  done,
  onDone,
  children,
  className = 'space-y-3',
  ...props
}: Props): ReactNode {
  const [result, setResult] = useState<FormResult>({});
  const [pending, startTransition] = useTransition();
  const element = useRef<HTMLFormElement>(null);
  const kept = useKeptText(element, values);

  function submit(event: FormEvent<HTMLFormElement>): void {
    if (event.target !== event.currentTarget) return;
    event.preventDefault();
    if (pending) return;
    const form = event.currentTarget;
    const data = new FormData(form, (event.nativeEvent as SubmitEvent).submitter);
    // Now, since an action that leads to another page never returns.
    kept.forget();
    startTransition(async () => {
      const outcome = await tryAction(action, data);
      if (outcome.error) kept.keep();
      if (done && !outcome.error) toast(done);
      startTransition(() => {
        setResult(outcome);
        if (outcome.error) return;
        if (!outcome.keep) resetIfAsSent(form, data);
        onDone?.(data);
      });
    });
  }

  return (
    <form
      {...props}
      ref={element}
      onInput={kept.keep}
      method="post"
      onSubmit={submit}
      className={className}
      aria-busy={pending}
    >
      {Object.entries(values).map(
        ([name, value]) => value !== undefined && <input key={name} type="hidden" name={name} value={value} />,
      )}
      <Pending value={pending}>{children}</Pending>
      {kept.isRestored && (
        <p className="basis-full text-xs text-muted">
          This has what you typed here before, and did not send.{' '}
          <button type="button" className="link min-h-6 cursor-pointer" onClick={kept.discard}>
            Discard it
          </button>
        </p>
      )}
      {result.error && (
        <Notice tone="bad" role="alert">
          {result.error}
        </Notice>
      )}
      {result.message && (
        <Notice tone="good" role="status">
          {result.message}
        </Notice>
      )}
    </form>
  );
}

const never = (): (() => void) => () => {};

/** Whether the page's scripts have taken it over. */
export const useReady = (): boolean =>
  useSyncExternalStore(
    never,
    () => true,
    () => false,
  );

/** Off while the form is being sent, and until the page can send it at all. */
export function Submit({
  look = 'primary',
  disabled,
  ...props
}: ComponentProps<'button'> & { look?: Look }): ReactNode {
  const ready = useReady();
  return <Button {...props} type="submit" look={look} disabled={use(Pending) || !ready || disabled} />;
}
