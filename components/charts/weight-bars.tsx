import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { CappedLine } from '@/lib/wording/capping';
import { formatPercent } from '@/lib/wording/format';
import { Legend, SERIES, type LegendEntry } from './style';

export const UNCAPPED = 'var(--color-control)';

export const WEIGHT_LEGEND: LegendEntry[] = [
  { label: 'New weight', colour: SERIES[0].colour, area: true },
  { label: 'Uncapped', colour: UNCAPPED },
  { label: 'Its own cap', colour: SERIES[1].colour, area: true },
];

/** A bar for each company, over a thin one for its uncapped weight, with a tick at its own cap. */
export function WeightBars({ lines }: { lines: readonly CappedLine[] }): ReactNode {
  const most = Math.max(...lines.flatMap(({ raw = '0', weight }) => [Number(raw), Number(weight)]));
  const part = (weight = '0'): string => `${(100 * Number(weight)) / most}%`;
  const hasCaps = lines.some(({ limit }) => limit);
  return (
    <figure aria-label="Weights before and after capping" className="space-y-2">
      {hasCaps && <Legend entries={WEIGHT_LEGEND} />}
      <ul className="text-[0.8125rem]">
        {lines.map(({ id, name, raw, limit, weight, capped }) => (
          <li
            key={id}
            className="grid h-6 grid-cols-[minmax(0,2fr)_3fr_3.25rem] items-center gap-2 sm:grid-cols-[minmax(0,13rem)_1fr_3.25rem]"
          >
            <span className={clsx('truncate', capped && 'font-semibold')}>{name}</span>
            <span aria-hidden className="relative h-4">
              <span className="absolute top-0 h-2.5 rounded-r-xs bg-accent" style={{ width: part(weight) }} />
              {hasCaps && <span className="absolute top-3 h-0.5 bg-control" style={{ width: part(raw) }} />}
              {limit && Number(limit) <= most && (
                <span className="absolute -inset-y-0.5 -ml-px w-[3px] bg-second" style={{ left: part(limit) }} />
              )}
            </span>
            <span className="text-right tabular-nums">{formatPercent(weight, 2)}</span>
          </li>
        ))}
      </ul>
    </figure>
  );
}
