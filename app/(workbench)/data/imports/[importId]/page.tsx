import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson, numberIn } from '@/app/_lib/guarded';
import { withdrawImportAction } from '@/app/actions/data';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { formatMoment } from '@/lib/wording/format';
import { may } from '@/lib/workbench/base/access';
import { listImports } from '@/lib/workbench/views/data/list-imports';

export const metadata: Metadata = { title: 'Import' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Original file' },
  { key: 'sha256', header: 'SHA-256', beneath: true },
  { key: 'table', header: 'Table' },
  { key: 'read', header: 'Rows', kind: 'number' },
  { key: 'stored', header: 'New or changed', kind: 'number' },
];

export default async function ImportPage({ params }: { params: Promise<{ importId: string }> }): Promise<ReactNode> {
  const importId = numberIn((await params).importId);
  const [found] = await asPerson((actor) => listImports({ actor, importId }));
  const { actorName, source, at, files, withdrawal } = found ?? notFound();
  const rows = files.map(({ number, name, sha256, table, read, stored }) => ({
    id: String(number),
    cells: {
      name: { value: name, href: `/data/files?import=${importId}&file=${number}`, download: true },
      sha256,
      table,
      read,
      stored,
    },
  }));
  return (
    <>
      <PageHeader
        title={`Import ${importId}`}
        back={{ href: '/data', label: 'Data' }}
        status={withdrawal && <Badge label="Withdrawn" tone="warning" />}
      >
        From {source}, by {actorName}, {formatMoment(at)}.
      </PageHeader>
      {withdrawal && (
        <Notice tone="warning" title={`Withdrawn by ${withdrawal.actorName}, ${formatMoment(withdrawal.at)}`}>
          {withdrawal.reason}
        </Notice>
      )}
      <Card flush>
        <DataTable name="files" label="files" columns={COLUMNS} rows={rows} />
      </Card>
      {!withdrawal && may(await requirePerson(), 'import data') && (
        <Card
          title="Withdraw it"
          hint="The rows before it hold again. A published level changes only if its committee restates it."
          className="max-w-2xl"
        >
          <Form action={withdrawImportAction} values={{ importId: String(importId) }}>
            <TextArea label="Why it is withdrawn" name="reason" required />
            <Submit look="danger">Withdraw the import</Submit>
          </Form>
        </Card>
      )}
    </>
  );
}
