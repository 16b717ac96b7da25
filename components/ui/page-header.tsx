import Link from 'next/link';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  back?: { href: string; label: string };
  status?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, back, status, actions, children }: Props): ReactNode {
  return (
    <header className="flex flex-wrap items-end justify-between gap-x-6 gap-y-3">
      <div className="min-w-0 flex-1 basis-96">
        {back && (
          <Link
            href={back.href}
            className="inline-block py-1 text-xs font-medium text-muted hover:text-ink print:hidden"
          >
            <span aria-hidden>‹ </span>
            {back.label}
          </Link>
        )}
        <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
          <h1 className="text-xl font-semibold tracking-tight wrap-anywhere sm:text-2xl">{title}</h1>
          {status}
        </div>
        {children && <p className="mt-1 max-w-3xl text-muted">{children}</p>}
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </header>
  );
}
