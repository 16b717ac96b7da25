import clsx from 'clsx';
import type { ComponentProps, ReactNode } from 'react';

/** A small switch among others: a filter, or a chart's range. */
export function Chip({ pressed, ...props }: ComponentProps<'button'> & { pressed: boolean }): ReactNode {
  return (
    <button
      {...props}
      type="button"
      aria-pressed={pressed}
      className={clsx(
        'min-h-7 cursor-pointer rounded-full border px-2.5 text-xs font-medium whitespace-nowrap',
        pressed ? 'border-accent bg-accent-soft text-accent' : 'text-muted hover:bg-sunken print:hidden',
      )}
    />
  );
}
