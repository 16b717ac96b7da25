import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

interface CardProps {
  id?: string;
  title?: string;
  hint?: ReactNode;
  actions?: ReactNode;
  /** For a table or a list that runs to the card's edges. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ id, title, hint, actions, flush, className, children }: CardProps): ReactNode {
  return (
    <section
      aria-label={title}
      id={id}
      className={clsx(
        'min-w-0 scroll-mt-4 rounded-lg border bg-surface',
        flush ? 'overflow-clip' : 'break-inside-avoid',
        className,
      )}
    >
      {title && (
        <header className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2 break-after-avoid border-b px-4 py-3">
          <div>
            <h2 className="font-semibold">{title}</h2>
            {hint && <p className="text-xs text-muted">{hint}</p>}
          </div>
          {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
        </header>
      )}
      <div className={flush ? undefined : 'space-y-3 p-4'}>{children}</div>
    </section>
  );
}

/** Something that most readers will not need, folded away. */
export function Disclosure({
  summary,
  open,
  children,
}: {
  summary: string;
  open?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <details open={open} className="group print:not-open:hidden">
      <summary className="flex min-h-6 cursor-pointer list-none items-center gap-1 font-medium text-accent">
        <ChevronRight aria-hidden className="size-4 shrink-0 group-open:rotate-90" />
        {summary}
      </summary>
      <div className="mt-2 space-y-3">{children}</div>
    </details>
  );
}
