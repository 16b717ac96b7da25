import type { ReactNode } from 'react';
import { formatChange, formatPercent, listed } from '@/lib/wording/format';
import type { PoolView } from '@/lib/workbench/views/reviews/view-pool';
import { Notice } from '../ui/notice';

export function TiltNotice({
  tilt: { weights, performance, leader },
}: {
  tilt: NonNullable<PoolView['tilt']>;
}): ReactNode {
  const blend = listed(Object.entries(weights).map(([name, weight]) => `${name} ${formatPercent(weight, 0)}`));
  const returns = listed(
    Object.entries(performance ?? {}).map(([name, value]) => `the best by ${name} returned ${formatChange(value)}`),
  );
  return (
    <Notice tone="info" title={`Tilt: ${blend}`}>
      {performance
        ? `Since the last selection ${returns}, so ${leader ? `${leader} leads` : 'no factor leads by enough'}.`
        : 'There is no earlier selection to compare, so the factors weigh the same.'}
    </Notice>
  );
}
