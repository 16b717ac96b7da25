import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { previewOrRefusal } from '@/app/_lib/entries';
import { asPerson, numberIn, type Query } from '@/app/_lib/guarded';
import { WithdrawalCards } from '@/components/data/withdrawal';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Moment } from '@/components/ui/moment';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { may } from '@/lib/workbench/base/access';
import { previewWithdrawal } from '@/lib/workbench/running/imports/withdraw-import';
import { listImports } from '@/lib/workbench/views/data/list-imports';

export const metadata: Metadata = { title: 'Import' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Original file' },
  { key: 'sha256', header: 'SHA-256', beneath: true },
  { key: 'table', header: 'Table' },
  { key: 'read', header: 'Rows', kind: 'number' },
  { key: 'stored', header: 'New or changed', kind: 'number' },
];

export default async function ImportPage({
  params,
  searchParams,
}: {
  params: Promise<{ importId: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const importId = numberIn((await params).importId);
  const [found] = await asPerson((actor) => listImports({ actor, importId }));
  const { actorName, source, at, files, restores, withdrawal } = found ?? notFound();
  const actor = await requirePerson();
  const mayWithdraw = !withdrawal && !restores && may(actor, 'import data');
  const { preview, error } =
    mayWithdraw && (await searchParams).withdraw ? await previewOrRefusal(previewWithdrawal({ actor, importId })) : {};
  const rows = files.map(({ number, name, sheet, sha256, table, read, stored }) => ({
    id: String(number),
    cells: {
      name: {
        value: name,
        note: sheet ? `Sheet ${sheet}` : undefined,
        href: `/data/files?import=${importId}&file=${number}`,
        download: true,
      },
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
        actions={
          mayWithdraw &&
          !preview && (
            <LinkButton href={`/data/imports/${importId}?withdraw=yes`} prefetch={false}>
              Preview its withdrawal
            </LinkButton>
          )
        }
      >
        From {source}, by {actorName}, <Moment at={at} />.
      </PageHeader>
      {withdrawal && (
        <Notice tone="warning" title={`Withdrawn by ${withdrawal.actorName}, $<Moment at={withdrawal.at} />`}>
          {withdrawal.reason}
        </Notice>
      )}
      <Card flush>
        <DataTable name="files" label="files" columns={COLUMNS} rows={rows} />
      </Card>
      {error && (
        <Notice tone="bad" role="alert">
          {error}
        </Notice>
      )}
      {preview && <WithdrawalCards importId={importId} preview={preview} />}
    </>
  );
}
