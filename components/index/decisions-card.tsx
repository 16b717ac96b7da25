import type { ReactNode } from 'react';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { proposalPath } from '@/lib/wording/paths';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';
import { statusCell, type Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

const COLUMNS: Column[] = [
  { key: 'title', header: 'Decision', kind: 'prose' },
  { key: 'status', header: 'Status', kind: 'status' },
];

export function Decisions({ decisions }: Pick<IndexView, 'decisions'>): ReactNode {
  const rows = decisions.map(({ id, title, status }) => ({
    id,
    cells: { title: { value: title, href: proposalPath(id) }, status: statusCell(PROPOSAL_STATUS[status]) },
  }));
  return (
    <Card title="Decisions between reviews" flush>
      <DataTable name="decisions" label="decisions" columns={COLUMNS} rows={rows} empty="There is none to show" />
    </Card>
  );
}
