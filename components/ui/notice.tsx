import clsx from 'clsx';
import { Info } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from '@/lib/wording/labels';
import { TONES } from './badge';

export function Notice({
  tone = 'neutral',
  title,
  role,
  children,
}: {
  tone?: Tone;
  title?: string;
  role?: 'alert' | 'status';
  children?: ReactNode;
}): ReactNode {
  const Icon = tone === 'neutral' || tone === 'info' ? Info : TONES[tone].icon;
  return (
    <div
      role={role}
      className={clsx('col-span-full flex basis-full gap-2.5 rounded-md px-3 py-2.5', TONES[tone].colours)}
    >
      <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 wrap-anywhere whitespace-pre-line">
        {title && <p className="font-semibold">{title}</p>}
        {children && <div className={tone === 'neutral' ? undefined : 'text-ink'}>{children}</div>}
      </div>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="px-4 py-8 text-center">
      <p className="font-medium">{title}</p>
      {children && <div className="mx-auto mt-1 max-w-lg text-muted">{children}</div>}
    </div>
  );
}
