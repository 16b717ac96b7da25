'use client';

import clsx from 'clsx';
import { usePathname, useRouter } from 'next/navigation';
import {
  createContext,
  use,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  useTransition,
  type ComponentProps,
  type ReactNode,
} from 'react';
import { Submit } from './form';
import { isEdited } from './typed';

interface Following {
  /** What the page shows is not yet what the form says. */
  behind: boolean;
  follow(form: HTMLFormElement, delay: number): void;
}

const Context = createContext<Following | undefined>(undefined);

/** Long enough for the next digit. */
const PAUSE_MS = 350;

/** Holds a `LiveForm` and its `Answer`. The form's values go into the address as they are typed, and the page answers. */
export function Live({ children }: { children: ReactNode }): ReactNode {
  const [router, path] = [useRouter(), usePathname()];
  const [unsent, setUnsent] = useState(false);
  const [pending, startTransition] = useTransition();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);

  function follow(form: HTMLFormElement, delay: number): void {
    setUnsent(true);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      const values = [...new FormData(form)].flatMap(([name, value]) => (value === '' ? [] : [[name, String(value)]]));
      setUnsent(false);
      startTransition(() => router.replace(`${path}?${new URLSearchParams(values)}`, { scroll: false }));
    }, delay);
  }
  return <Context value={{ behind: unsent || pending, follow }}>{children}</Context>;
}

export const useIsBehind = (): boolean => !!use(Context)?.behind;

/** Its fields keep their own values, so an answer that comes late changes nothing that is typed. */
export function LiveForm({ className = 'space-y-3', ...props }: ComponentProps<'form'>): ReactNode {
  const follow = use(Context)?.follow;
  const form = useRef<HTMLFormElement>(null);
  // What was typed before the scripts came has not been heard of.
  const catchUp = useEffectEvent(() => {
    if (form.current && [...form.current.elements].some(isEdited)) follow?.(form.current, 0);
  });
  useEffect(() => catchUp(), []);
  return (
    <form
      {...props}
      ref={form}
      className={className}
      // React also hands on the events of a dialog that the form has opened.
      onInput={({ currentTarget, target }) =>
        currentTarget.contains(target as Node) && follow?.(currentTarget, PAUSE_MS)
      }
      onSubmit={(event) => {
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        follow?.(event.currentTarget, 0);
      }}
    >
      {props.children}
      {/* Enter needs one, in a form of several fields. */}
      <input type="submit" hidden />
    </form>
  );
}

/** Fades while it answers other values than the form has. */
export function Answer({ children }: { children: ReactNode }): ReactNode {
  const behind = useIsBehind();
  return (
    <div aria-busy={behind} className="relative min-w-0">
      <p
        role="status"
        className="absolute top-2 right-3 z-10 rounded-full bg-ink px-2.5 py-0.5 text-xs font-medium text-surface empty:hidden"
      >
        {behind && 'Working it out…'}
      </p>
      <div inert={behind} className={clsx('space-y-4 transition-opacity', behind && 'opacity-40')}>
        {children}
      </div>
    </div>
  );
}

/** For a form that submits what is shown: off until that is what was typed. */
export function SubmitAnswer(props: ComponentProps<typeof Submit>): ReactNode {
  return <Submit {...props} disabled={useIsBehind() || props.disabled} />;
}
