import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { listImports } from '@/lib/workbench/market/list-imports';

export const metadata: Metadata = { title: 'Data' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'File' },
  { key: 'source', header: 'From' },
  { key: 'actorName', header: 'Imported by' },
  { key: 'at', header: 'When', kind: 'moment' },
  { key: 'read', header: 'Rows', kind: 'number' },
  { key: 'stored', header: 'New or changed', kind: 'number' },
];

export default async function DataPage(): Promise<ReactNode> {
  const files = await asPerson((actor) => listImports({ actor }));
  return (
    <>
      <PageHeader title="Data">
        Market data comes in with <code>quorum import FOLDER</code>. Nothing is overwritten: a later row supersedes an
        earlier one.
      </PageHeader>
      <Card title="Imports" flush>
        <DataTable
          name="imports"
          label="imports"
          columns={COLUMNS}
          rows={files.map((file, i) => ({ id: String(i), cells: { ...file } }))}
          empty="Nothing has been imported yet"
        />
      </Card>
    </>
  );
}
