import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import type { Column, Row } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { listImports } from '@/lib/workbench/views/data/list-imports';

export const metadata: Metadata = { title: 'Data' };

const COLUMNS: Column[] = [
  { key: 'import', header: 'Import' },
  { key: 'files', header: 'Files', kind: 'prose' },
  { key: 'actorName', header: 'By' },
  { key: 'at', header: 'When', kind: 'moment' },
  { key: 'stored', header: 'New or changed', kind: 'number' },
];

export default async function ImportsPage(): Promise<ReactNode> {
  const rows = (await asPerson((actor) => listImports({ actor }))).map(
    ({ id, source, files, actorName, at, withdrawal }): Row => ({
      id: String(id),
      cells: {
        import: {
          value: `Import ${id}`,
          note: `from ${source}`,
          href: `/data/imports/${id}`,
          marks: withdrawal && [{ label: 'Withdrawn', tone: 'warning' }],
        },
        files: [...new Set(files.map(({ name }) => name))].join(', '),
        actorName,
        at,
        stored: files.reduce((count, { stored }) => count + stored, 0),
      },
    }),
  );
  return (
    <Card flush>
      <DataTable name="imports" label="imports" columns={COLUMNS} rows={rows} empty="Nothing has been imported yet" />
    </Card>
  );
}
