import type { ReactNode } from 'react';
import { VARIANT_NAMES } from '@/lib/wording/rulebook';
import type { IndexFacts } from '@/lib/workbench/indices/index-facts';
import type { Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

const COLUMNS: Column[] = [
  { key: 'day', header: 'Date', kind: 'day' },
  { key: 'level', header: 'Level', kind: 'number', padded: true },
  { key: 'basis', header: 'Basis' },
];

export function Levels({ facts: { levels, liveDate, variant, rulebook } }: { facts: IndexFacts }): ReactNode {
  const unofficial = rulebook.guideline ? ', not official' : '';
  const rows = levels.toReversed().map(({ day, level }) => ({
    id: day,
    cells: { day, level, basis: (day < liveDate ? 'Back-tested' : 'Live') + unofficial },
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
