import clsx from 'clsx';
import { Download } from 'lucide-react';
import Link from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

const LOOKS = {
  primary: 'border-accent bg-accent text-on-accent hover:opacity-90',
  secondary: 'border-line bg-surface hover:bg-sunken',
  danger: 'border-line bg-surface text-bad hover:bg-bad-soft',
};

export type Look = keyof typeof LOOKS;

const buttonClass = (look: Look, className?: string): string =>
  clsx(
    'inline-flex min-h-10 cursor-pointer items-center justify-center gap-1.5 rounded-md border px-3 font-medium whitespace-nowrap sm:min-h-9',
    'print:hidden disabled:cursor-default disabled:opacity-55 [&>svg]:size-4 [&>svg]:shrink-0',
    LOOKS[look],
    className,
  );

export function Button({
  look = 'secondary',
  className,
  ...props
}: ComponentProps<'button'> & { look?: Look }): ReactNode {
  return <button type="button" {...props} className={buttonClass(look, className)} />;
}

export function LinkButton({ look = 'secondary', ...props }: ComponentProps<typeof Link> & { look?: Look }): ReactNode {
  return <Link {...props} className={buttonClass(look)} />;
}

export function DownloadButton({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <a href={href} download className={buttonClass('secondary')}>
      <Download aria-hidden />
      {children}
    </a>
  );
}
