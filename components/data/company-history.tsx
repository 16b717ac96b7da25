import Link from 'next/link';
import type { ReactNode } from 'react';
import { statusCell, type Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Facts } from '@/components/ui/figures';
import { formatDay, formatPercent } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { indexPath, withQuery } from '@/lib/wording/paths';
import type { CompanyHistory } from '@/lib/workbench/views/data/company-history';

const COLUMNS: Column[] = [
  { key: 'what', header: 'What', kind: 'prose' },
  { key: 'where', header: 'Review', beneath: true },
  { key: 'day', header: 'Date', kind: 'day', main: true },
  { key: 'detail', header: 'Why', kind: 'prose' },
  { key: 'status', header: 'Status', kind: 'status' },
];

export function Holders({ holders }: Pick<CompanyHistory, 'holders'>): ReactNode {
  return (
    <Card title="Held by">
      {holders.length === 0 && <p className="text-muted">No index holds it.</p>}
      <Facts
        facts={holders.map(({ id, name, weight, day }) => ({
          label: (
            <Link className="link" href={withQuery(indexPath(id), { tab: 'composition' })} prefetch={false}>
              {name}
            </Link>
          ),
          value: formatPercent(weight, 2),
          note: day && `At the close of ${formatDay(day)}`,
        }))}
      />
    </Card>
  );
}

export function CompanyEvents({ events }: Pick<CompanyHistory, 'events'>): ReactNode {
  const rows = events.map(({ what, path, status, ...cells }, i) => ({
    id: String(i),
    cells: { ...cells, what: { value: what, href: path }, status: status && statusCell(PROPOSAL_STATUS[status]) },
  }));
  return (
    <Card title="Verdicts and decisions" flush>
      <DataTable
        name="history"
        label="verdicts and decisions"
        columns={COLUMNS}
        rows={rows}
        empty="Nothing has been decided about it"
      />
    </Card>
  );
}
