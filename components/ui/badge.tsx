import clsx from 'clsx';
import { CircleAlert, CircleCheck, CircleDashed, Clock, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Status, Tone } from '@/lib/wording/labels';

/** Each tone has its own shape too, so that nothing rests on colour alone. */
export const TONES: Record<Tone, { icon: LucideIcon; colours: string; text: string }> = {
  neutral: { icon: CircleDashed, colours: 'bg-sunken text-muted', text: 'text-muted' },
  info: { icon: Clock, colours: 'bg-accent-soft text-accent', text: 'text-accent' },
  good: { icon: CircleCheck, colours: 'bg-good-soft text-good', text: 'text-good' },
  warning: { icon: TriangleAlert, colours: 'bg-warning-soft text-warning', text: 'text-warning' },
  bad: { icon: CircleAlert, colours: 'bg-bad-soft text-bad', text: 'text-bad' },
};

/** `plain` leaves the icon out, for a mark that is no status. */
export function Badge({ label, tone, plain }: Status & { plain?: boolean }): ReactNode {
  const { icon: Icon, colours } = TONES[tone];
  return (
    <span
      className={clsx(
        'inline-flex items-center gap-1 rounded-full px-2 py-0.5 align-middle text-xs font-medium whitespace-nowrap',
        colours,
      )}
    >
      {!plain && <Icon aria-hidden className="size-3.5" />}
      {label}
    </span>
  );
}
