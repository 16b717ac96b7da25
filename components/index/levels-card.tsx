import type { ReactNode } from 'react';
import { VARIANT_NAMES } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/indices/index-facts';
import type { Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { dayPath } from '@/lib/wording/paths';

const COLUMNS: Column[] = [
  { key: 'day', header: 'Date', kind: 'day' },
  { key: 'level', header: 'Level', kind: 'number', padded: true },
  { key: 'basis', header: 'Basis' },
];

/** `explained` links each day to its Day screen. */
export function Levels({
  facts: { id, levels, liveDate, variant, rulebook },
  explained,
}: {
  facts: IndexFacts;
  explained?: boolean;
}): ReactNode {
  const unofficial = rulebook.guideline ? ', not official' : '';
  const rows = levels.toReversed().map(({ day, level, restated }) => ({
    id: day,
    cells: {
      day: explained ? { value: day, href: `${dayPath(id, day)}?variant=${variant}` } : day,
      level,
      basis: (day < liveDate ? 'Back-tested' : restated ? 'Restated' : 'Live') + unofficial,
    },
  }));
  return (
    <Card title="Levels" hint={VARIANT_NAMES[variant]} flush>
      <DataTable
        name="levels"
        label="levels"
        columns={COLUMNS}
        rows={rows}
        pageSize={10}
        empty="There are no levels yet"
      />
    </Card>
  );
}
