import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { readAuditTrail } from '@/lib/workbench/audit';

export const metadata: Metadata = { title: 'Audit' };

const COLUMNS: Column[] = [
  { key: 'number', header: 'Entry', kind: 'number' },
  { key: 'at', header: 'When', kind: 'moment' },
  { key: 'actorName', header: 'Who' },
  { key: 'summary', header: 'What', kind: 'prose' },
  { key: 'reason', header: 'Why', kind: 'prose' },
];

export default async function AuditPage(): Promise<ReactNode> {
  const { entries, head, brokenAt } = await asPerson((actor) => readAuditTrail({ actor }));
  return (
    <>
      <PageHeader title="Audit">
        Every change, with who made it and why. Each entry carries the hash of the one before.
      </PageHeader>
      {brokenAt ? (
        <Notice tone="bad" title="The chain is broken">
          Entry {brokenAt} does not follow from the one before it.
        </Notice>
      ) : (
        <Notice tone="good" title="The chain is whole">
          Its head is <code>{head}</code>
        </Notice>
      )}
      <Card flush>
        <DataTable
          name="audit"
          label="audit entries"
          columns={COLUMNS}
          rows={entries.map((entry) => ({ id: String(entry.number), cells: entry }))}
          pageSize={50}
        />
      </Card>
    </>
  );
}
