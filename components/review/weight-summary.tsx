import type { ReactNode } from 'react';
import { formatNumber, formatPercent } from '@/lib/wording/format';
import type { WeightSummary as Summary } from '@/lib/workbench/views/reviews/weights';
import { Stats, type Stat } from '../ui/figures';

export function summaryStats({
  count,
  adds,
  drops,
  capped,
  turnover,
  largest,
  topTen,
  effectiveCount,
}: Summary): Stat[] {
  return [
    { label: 'Components', value: formatNumber(count) },
    { label: 'Added / dropped', value: `${adds} / ${drops}` },
    {
      label: 'One-way turnover',
      value: formatPercent(turnover, 2),
      meaning: 'The part of the index that a fund would buy. It would sell as much.',
    },
    { label: 'Capped', value: formatNumber(capped) },
    { label: 'Largest weight', value: formatPercent(largest, 2) },
    { label: 'Largest ten', value: formatPercent(topTen, 1) },
    {
      label: 'Effective number',
      value: formatNumber(effectiveCount, 1),
      meaning: 'So many equal weights would be as concentrated.',
    },
  ];
}

/** `brief` keeps to what a member needs before voting. */
export function WeightSummary({ summary, brief }: { summary: Summary; brief?: boolean }): ReactNode {
  return <Stats stats={summaryStats(summary).slice(0, brief ? 4 : undefined)} />;
}
