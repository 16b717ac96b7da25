import type { ReactNode } from 'react';
import type { Day } from '@/lib/engine/day';
import { variantName } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import { Card } from '../ui/card';
import { LevelsTable } from './levels-table';

/** `explained` links each day to its Day screen. */
export function Levels({
  facts: { id, levels, liveDate, variant, rulebook },
  explained,
  restatedBy,
}: {
  facts: IndexFacts;
  restatedBy?: Record<Day, string>;
  explained?: boolean;
}): ReactNode {
  const lines = levels
    .toReversed()
    .map(({ day, level, restated }) => `${day} ${level}${restated ? ` ${restated}` : ''}`)
    .join('\n');
  return (
    <Card title="Levels" hint={variantName(rulebook, variant)} flush>
      <LevelsTable
        lines={lines}
        liveDate={liveDate}
        restatedBy={restatedBy}
        unofficial={!!rulebook.guideline}
        explained={explained ? { indexId: id, variant } : undefined}
      />
    </Card>
  );
}
