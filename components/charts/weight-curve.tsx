'use client';

import { useMemo, type ReactNode } from 'react';
import { CartesianGrid, ComposedChart, Line, ResponsiveContainer, Scatter, Tooltip, XAxis, YAxis } from 'recharts';
import { formatPercent } from '@/lib/wording/format';
import { AXIS, GRID, Legend, MARGIN, SERIES, TOOLTIP } from './style';
import { UNCAPPED, WEIGHT_LEGEND } from './weight-bars';

/** A company's rank, name, uncapped and new weight, and its cap where it is held at that. */
export type CurvePoint = [number, string, number, number, number?];

/** All weights by rank, on a scale of ratios, so that the smallest can be read beside the largest. The points are JSON. */
export function WeightCurve({ json }: { json: string }): ReactNode {
  const data = useMemo(
    () =>
      (JSON.parse(json) as CurvePoint[]).map(([rank, name, raw, weight, cap]) => ({ rank, name, raw, weight, cap })),
    [json],
  );
  const values = data.flatMap(({ raw, weight }) => [raw, weight]).filter((value) => value > 0);
  const [low, high] = [Math.floor(Math.log10(Math.min(...values))), Math.log10(Math.max(...values))];
  const ticks = Array.from({ length: Math.floor(high) - low + 1 }, (_, i) =>
    [1, 3].map((times) => Number(`${times}e${low + i}`)),
  ).flat();
  const label = 'All weights by rank';
  const line = { dot: false, isAnimationActive: false, strokeWidth: 1.5 };
  return (
    <figure aria-label={label} className="space-y-2">
      <Legend entries={WEIGHT_LEGEND} />
      <ResponsiveContainer height={320}>
        <ComposedChart data={data} margin={MARGIN} aria-label={label}>
          <CartesianGrid {...GRID} />
          <XAxis {...AXIS} dataKey="rank" type="number" domain={[1, 'dataMax']} allowDecimals={false} />
          <YAxis
            {...AXIS}
            width={56}
            scale="log"
            domain={[10 ** low, 1.2 * 10 ** high]}
            ticks={ticks}
            tickFormatter={(value: number) => formatPercent(value)}
          />
          <Tooltip
            {...TOOLTIP}
            formatter={(value) => formatPercent(Number(value), 3)}
            labelFormatter={(rank) => `${Number(rank)}. ${data.find((each) => each.rank === rank)?.name}`}
          />
          <Line {...line} name="Uncapped" dataKey="raw" stroke={UNCAPPED} />
          <Line {...line} name="New weight" dataKey="weight" stroke={SERIES[0].colour} />
          <Scatter
            name="Its own cap"
            dataKey="cap"
            fill={SERIES[1].colour}
            tooltipType="none"
            isAnimationActive={false}
          />
        </ComposedChart>
      </ResponsiveContainer>
      <figcaption className="text-xs text-muted">
        By uncapped rank, on a logarithmic scale. A dot is a company at its own cap.
      </figcaption>
    </figure>
  );
}
