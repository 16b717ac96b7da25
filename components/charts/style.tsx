import type { ReactNode } from 'react';

// The one chart style. Series differ by dash as well as by colour.

export const SERIES = [
  { colour: 'var(--color-accent)', dash: undefined },
  { colour: 'var(--color-second)', dash: '5 3' },
  { colour: 'var(--color-third)', dash: '2 3' },
];

export const AXIS = { tickLine: false, axisLine: false, tick: { fill: 'var(--color-muted)', fontSize: 12 } } as const;
export const GRID = { vertical: false, stroke: 'var(--color-line)' } as const;
export const MARGIN = { top: 8, right: 8, bottom: 0, left: 0 };

export const TOOLTIP = {
  isAnimationActive: false,
  separator: ': ',
  contentStyle: {
    background: 'var(--color-surface)',
    border: '1px solid var(--color-line)',
    borderRadius: 6,
    fontSize: 12,
  },
  itemStyle: { color: 'var(--color-ink)', padding: 0 },
  labelStyle: { fontWeight: 600 },
} as const;

export interface LegendEntry {
  label: string;
  colour: string;
  dash?: string;
  /** A filled area or bar, not a line. */
  area?: boolean;
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): ReactNode {
  return (
    <ul className="flex flex-wrap gap-x-4 gap-y-1 text-xs text-muted">
      {entries.map(({ label, colour, dash, area }) => (
        <li key={label} className="flex items-center gap-1.5">
          <svg aria-hidden width="18" height="10">
            <line x1="0" x2="18" y1="5" y2="5" stroke={colour} strokeWidth={area ? 10 : 2} strokeDasharray={dash} />
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}
