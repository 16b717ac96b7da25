import type { ReactNode } from 'react';
import { VARIANT_NAMES } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import { Card } from '../ui/card';
import { LevelsTable } from './levels-table';

/** `explained` links each day to its Day screen. */
export function Levels({
  facts: { id, levels, liveDate, variant, rulebook },
  explained,
}: {
  facts: IndexFacts;
  explained?: boolean;
}): ReactNode {
  const lines = levels
    .toReversed()
    .map(({ day, level, restated }) => `${day} ${level}${restated ? ' R' : ''}`)
    .join('\n');
  return (
    <Card title="Levels" hint={VARIANT_NAMES[variant]} flush>
      <LevelsTable
        lines={lines}
        liveDate={liveDate}
        unofficial={!!rulebook.guideline}
        explained={explained ? { indexId: id, variant } : undefined}
      />
    </Card>
  );
}
