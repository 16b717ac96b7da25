import clsx from 'clsx';
import type { ReactNode } from 'react';
import { formatChange, type Figure } from '@/lib/wording/format';
import { Term } from './tip';

export interface Stat {
  label: string;
  value: ReactNode;
  note?: ReactNode;
  /** What its label means, where a reader may not know. */
  meaning?: string;
}

/** A row of headline figures. */
export function Stats({ stats }: { stats: readonly Stat[] }): ReactNode {
  return (
    <dl className="flex flex-wrap gap-px overflow-hidden rounded-lg border bg-line">
      {stats.map(({ label, value, note, meaning }) => (
        <div key={label} className="grow basis-32 bg-surface px-4 py-3">
          <dt className="text-xs text-muted">{meaning ? <Term meaning={meaning}>{label}</Term> : label}</dt>
          <dd className="text-lg font-semibold tabular-nums">{value}</dd>
          {note && <dd className="text-xs text-muted">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** Names with their values, one to a line. */
export function Facts({ facts }: { facts: readonly (Omit<Stat, 'label'> & { label: ReactNode })[] }): ReactNode {
  return (
    <dl className="divide-y">
      {facts.map(({ label, value, note }, i) => (
        <div key={i} className="grid grid-cols-[1fr_auto] gap-x-4 py-1.5 first:pt-0 last:pb-0">
          <dt>{label}</dt>
          <dd className="text-right font-medium tabular-nums">{value}</dd>
          {note && <dd className="col-span-2 text-xs text-muted">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

/** A return or a change, with its sign. */
export function Change({ value, decimals }: { value?: Figure; decimals?: number }): ReactNode {
  if (value === undefined) return <span className="text-muted">–</span>;
  const text = formatChange(value, decimals);
  return <span className={clsx(text[0] === '+' && 'text-good', text[0] === '−' && 'text-bad')}>{text}</span>;
}
