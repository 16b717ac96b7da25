'use client';

import { useMemo, type ReactNode } from 'react';
import {
  CartesianGrid,
  Line,
  LineChart,
  ReferenceArea,
  ReferenceLine,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { addMonths, monthOf, type Day } from '@/lib/engine/day';
import { formatDay, formatNumber, formatPercent, formatShortMonth } from '@/lib/wording/format';
import { Chip } from '../ui/chip';
import { setUrlState, useUrlState } from '../ui/use-url-state';
import { AXIS, GRID, Legend, MARGIN, SERIES, TOOLTIP } from './style';

export type Point = [Day, ...number[]];

export interface FigureProps {
  label: string;
  /** One name for each of a point's values. */
  series: readonly string[];
  /** The points. */
  json: string;
  percent?: boolean;
  decimals?: number;
  /** Earlier days are shaded as back-tested. */
  liveDate?: Day;
  reference?: { value: number; label: string };
  /** Offers the ranges. Every chart on a page follows the one chosen. */
  ranges?: boolean;
  height?: number;
}

const RANGES = new Map([
  ['3 months', 3],
  ['1 year', 12],
  ['3 years', 36],
]);
const SHADE = 'var(--color-sunken)';

/** The first day of every month, quarter, half, year or few years, whichever gives about six. */
function monthStarts(days: readonly Day[]): Day[] {
  const starts = days.filter((day, i) => i > 0 && monthOf(day) !== monthOf(days[i - 1]));
  const step = [1, 3, 6].find((months) => starts.length / months <= 8) ?? 12;
  const ticks = starts.filter((day) => (monthOf(day) - 1) % step === 0);
  return ticks.filter((_, i) => i % Math.ceil(ticks.length / 8) === 0);
}

/** Drawn only in the browser, once its size is known. */
function Plot({
  points,
  label,
  series,
  percent,
  decimals = 2,
  liveDate = '',
  reference,
}: FigureProps & { points: Point[] }): ReactNode {
  const data = points.map(([day, ...values]) => ({ day, ...values }));
  const lastBackTested = data.findLast(({ day }) => day < liveDate)?.day;
  const format = (value: number, places?: number): string => (percent ? formatPercent : formatNumber)(value, places);
  return (
    <LineChart data={data} margin={MARGIN} aria-label={label}>
      {lastBackTested && (
        <ReferenceArea x1={data[0].day} x2={lastBackTested} fill={SHADE} fillOpacity={1} zIndex={-200} />
      )}
      <CartesianGrid {...GRID} />
      <XAxis
        {...AXIS}
        dataKey="day"
        ticks={monthStarts(data.map(({ day }) => day))}
        tickFormatter={formatShortMonth}
        minTickGap={24}
      />
      <YAxis
        {...AXIS}
        domain={['auto', 'auto']}
        width={52}
        tickFormatter={(value: number) => format(Number(value.toPrecision(6)))}
      />
      <Tooltip
        {...TOOLTIP}
        formatter={(value) => format(Number(value), decimals)}
        labelFormatter={(day) => formatDay(String(day)) + (String(day) < liveDate ? ', back-tested' : '')}
      />
      {reference && (
        <ReferenceLine
          y={reference.value}
          stroke="var(--color-muted)"
          strokeDasharray="1 2"
          ifOverflow="extendDomain"
        />
      )}
      {series.map((name, i) => {
        const { colour, dash } = SERIES[i % SERIES.length];
        return (
          <Line
            key={name}
            name={name}
            dataKey={String(i)}
            stroke={colour}
            strokeDasharray={dash}
            strokeWidth={1.5}
            dot={false}
            isAnimationActive={false}
          />
        );
      })}
    </LineChart>
  );
}

export function TimeFigure(props: FigureProps): ReactNode {
  const { label, series, json, liveDate = '', reference, ranges, height = 280 } = props;
  const all = useMemo(() => JSON.parse(json) as Point[], [json]);
  const months = Number(useUrlState('months'));
  const last = all.at(-1)?.[0];
  const from = last && [...RANGES.values()].includes(months) ? addMonths(last, -months) : '';
  const points = from ? all.filter(([day]) => day >= from) : all;

  return (
    <figure aria-label={label} className="space-y-2">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <Legend
          entries={[
            ...series.map((name, i) => ({ label: name, ...SERIES[i % SERIES.length] })),
            ...(reference ? [{ label: reference.label, colour: 'var(--color-muted)', dash: '1 2' }] : []),
            ...(points.length > 0 && points[0][0] < liveDate
              ? [{ label: `Back-tested, before ${formatDay(liveDate)}`, colour: 'var(--color-line)', area: true }]
              : []),
          ]}
        />
        {ranges && (
          <div role="group" aria-label="Range" className="flex gap-1">
            {[...RANGES].map(([name, count]) => (
              <Chip key={name} pressed={months === count} onClick={() => setUrlState({ months: String(count) })}>
                {name}
              </Chip>
            ))}
            <Chip pressed={!from} onClick={() => setUrlState({ months: undefined })}>
              All
            </Chip>
          </div>
        )}
      </div>
      <ResponsiveContainer height={height}>
        <Plot {...props} points={points} />
      </ResponsiveContainer>
    </figure>
  );
}
