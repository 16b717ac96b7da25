'use client';

import clsx from 'clsx';
import type { ReactNode } from 'react';
import { formatNumber } from '@/lib/wording/format';
import type { PoolView } from '@/lib/workbench/views/reviews/view-pool';
import { setUrlState, useUrlState } from '../ui/use-url-state';

/** From all securities to the selected. Each step filters the pool to those still in, or to those who fell there. */
export function Funnel({ steps }: { steps: PoolView['funnel'] }): ReactNode {
  const shown = useUrlState('pool.show') ?? 'in-0';
  const toggle = (tag: string) => ({
    type: 'button' as const,
    'aria-pressed': shown === tag,
    onClick: () =>
      setUrlState({ 'pool.show': shown === tag || tag === 'in-0' ? undefined : tag, 'pool.page': undefined }),
  });
  return (
    <ol aria-label="Funnel" className="flex flex-wrap gap-px overflow-hidden rounded-lg border bg-line">
      {steps.map(({ name, count }, i) => {
        const fell = i > 0 ? steps[i - 1].count - count : 0;
        return (
          <li key={i} className={clsx('grow basis-24', shown.endsWith(`-${i}`) ? 'bg-accent-soft' : 'bg-surface')}>
            <button
              {...toggle(`in-${i}`)}
              className="block w-full cursor-pointer px-3 pt-2.5 text-left -outline-offset-2"
            >
              <span className="block text-xs whitespace-nowrap text-muted">{name}</span>{' '}
              <span className="block text-lg font-semibold tabular-nums">{formatNumber(count)}</span>
              <span aria-hidden className="mt-1 block h-1.5 rounded-full bg-line">
                <span
                  className="block h-full rounded-full bg-accent"
                  style={{ width: `${(100 * count) / (steps[0].count || 1)}%` }}
                />
              </span>
            </button>
            <div className="h-8 px-3">
              {fell > 0 && (
                <button
                  {...toggle(`out-${i}`)}
                  className="min-h-7 cursor-pointer text-xs text-muted tabular-nums underline underline-offset-2 -outline-offset-2 hover:text-ink aria-pressed:font-semibold aria-pressed:text-accent"
                >
                  {formatNumber(fell)} out<span className="sr-only"> at {name}</span>
                </button>
              )}
            </div>
          </li>
        );
      })}
    </ol>
  );
}
