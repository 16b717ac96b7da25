'use client';

import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, ReferenceLine, ResponsiveContainer, Tooltip, XAxis, YAxis } from 'recharts';
import { formatPercent } from '@/lib/wording/format';
import { AXIS, GRID, Legend, MARGIN, SERIES, TOOLTIP } from './style';

interface Props {
  bars: readonly { id: string; name: string; raw: number; weight: number }[];
  caps: readonly string[];
}

const BEFORE = 'var(--color-control)';

/** Each company's weight before and after the caps, with the cap as a line. */
export function WeightChart({ bars, caps }: Props): ReactNode {
  const [after, cap] = SERIES;
  const label = 'Weights before and after capping';
  return (
    <figure aria-label={label} className="space-y-2">
      <Legend
        entries={[
          ...(caps.length > 0 ? [{ label: 'Uncapped', colour: BEFORE, area: true }] : []),
          { label: 'New weight', colour: after.colour, area: true },
          ...caps.map((limit) => ({ label: `Cap of ${formatPercent(limit)}`, ...cap })),
        ]}
      />
      <ResponsiveContainer height={260}>
        <BarChart data={[...bars]} margin={MARGIN} barGap={1} maxBarSize={28} aria-label={label}>
          <CartesianGrid {...GRID} />
          <XAxis
            {...AXIS}
            dataKey="id"
            angle={-60}
            textAnchor="end"
            height={52}
            tick={{ ...AXIS.tick, fontSize: 10 }}
            minTickGap={-8}
          />
          <YAxis {...AXIS} width={44} tickFormatter={(value: number) => formatPercent(value.toPrecision(6))} />
          <Tooltip
            {...TOOLTIP}
            cursor={{ fill: 'var(--color-sunken)' }}
            formatter={(value) => formatPercent(Number(value), 3)}
            labelFormatter={(id) => bars.find((bar) => bar.id === id)?.name}
          />
          {caps.length > 0 && <Bar name="Uncapped" dataKey="raw" fill={BEFORE} isAnimationActive={false} />}
          <Bar name="New weight" dataKey="weight" fill={after.colour} isAnimationActive={false} />
          {caps.map((limit) => (
            <ReferenceLine
              key={limit}
              y={Number(limit)}
              stroke={cap.colour}
              strokeDasharray={cap.dash}
              strokeWidth={1.5}
              ifOverflow="extendDomain"
            />
          ))}
        </BarChart>
      </ResponsiveContainer>
    </figure>
  );
}
