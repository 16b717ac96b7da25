import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { Facts } from '@/components/ui/figures';
import { Notice } from '@/components/ui/notice';
import { formatDay, formatNumber, formatPercent, plural } from '@/lib/wording/format';
import type { DraftPreview } from '@/lib/workbench/views/indices/preview-draft';

function Bars({
  label,
  bars,
}: {
  label: string;
  bars: { name: string; value: number; text: string; marked?: boolean }[];
}): ReactNode {
  const most = Math.max(...bars.map(({ value }) => value)) || 1;
  return (
    <ol aria-label={label} className="space-y-1 text-[0.8125rem]">
      {bars.map(({ name, value, text, marked }, i) => (
        <li key={i} className="grid grid-cols-[minmax(0,11rem)_1fr_3.5rem] items-center gap-2">
          <span className="truncate">{name}</span>
          <span
            aria-hidden
            className={clsx('h-2 rounded-full', marked ? 'bg-second' : 'bg-accent')}
            style={{ width: `${Math.max(1, (100 * value) / most)}%` }}
          />
          <span className="text-right tabular-nums">
            {text}
            {marked && <span className="sr-only">, held by a limit</span>}
          </span>
        </li>
      ))}
    </ol>
  );
}

/** The funnel and the weights, as the rules stand. */
export function PreviewCard({
  preview: { day, funnel, problem, weights },
  isStale,
}: {
  preview: DraftPreview;
  isStale: boolean;
}): ReactNode {
  return (
    <Card
      title="What it would select"
      hint={isStale ? 'For the rules as they were before your last change' : `On the latest data, of ${formatDay(day)}`}
    >
      {problem && <Notice tone="bad">{problem}</Notice>}
      <Bars
        label="Funnel"
        bars={funnel.map(({ name, count }) => ({ name, value: count, text: formatNumber(count) }))}
      />
      {weights && (
        <>
          <p className="border-t pt-3 font-medium">
            {plural(weights.count, 'component')}, as concentrated as {formatNumber(weights.effectiveCount, 0)} equal
            ones
          </p>
          <Bars
            label="Largest weights"
            bars={weights.largest.map(({ name, weight, isHeld }) => ({
              name,
              value: weight,
              text: formatPercent(weight, 2),
              marked: isHeld,
            }))}
          />
          {weights.largest.some(({ isHeld }) => isHeld) && (
            <p className="text-xs text-muted">Those in orange are held by a limit.</p>
          )}
          {weights.limits && (
            <div className="border-t pt-3">
              <Facts
                facts={weights.limits.rows.map(({ name, after, limit = '0', held }) => ({
                  label: name,
                  value: `${after ? `${formatPercent(after, 2)} against ` : ''}${formatPercent(limit, 2)}`,
                  note: `Holds: ${held}`,
                }))}
              />
            </div>
          )}
        </>
      )}
    </Card>
  );
}
