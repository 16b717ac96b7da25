import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { confirmUploadAction } from '@/app/actions/data';
import { FileCard } from '@/components/data/file-card';
import { TouchedList } from '@/components/data/touched-list';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { JobProgress } from '@/components/ui/progress';
import { withAnswer, type Question } from '@/lib/files/input-error';
import { capitalised, formatNumber, plural } from '@/lib/wording/format';
import { storedRows } from '@/lib/workbench/running/imports/plan-import';
import type { UploadPreview } from '@/lib/workbench/running/imports/stored-upload';
import { viewUpload } from '@/lib/workbench/running/imports/uploads';

export const metadata: Metadata = { title: 'Upload' };

const PROBLEMS: Column[] = [
  { key: 'file', header: 'File' },
  { key: 'row', header: 'Row', kind: 'number' },
  { key: 'column', header: 'Column' },
  { key: 'value', header: 'Value' },
  { key: 'message', header: 'Problem', kind: 'prose', main: true },
];

const ANSWERS: Partial<Record<Question, string>> = {
  columns: 'Choose the columns below',
  unknown: 'Or pass over all that are not on record, below',
  closes: 'If the closes are as traded after all, say so where they are uploaded',
};

function Problems({ preview: { problems, problemCount } }: { preview: UploadPreview }): ReactNode {
  const rows = problems.map(({ asks, message, file, row, column, value }, i) => ({
    id: String(i),
    cells: {
      file,
      row,
      column,
      value,
      message: capitalised(asks ? withAnswer(message, ANSWERS[asks] ?? 'Say which below') : message),
    },
  }));
  const hint = `Nothing is stored while there is one.${problemCount > problems.length ? ` These are the first ${formatNumber(problems.length)}.` : ''}`;
  return (
    <Card title={plural(problemCount, 'problem')} hint={hint} className="border-bad" flush>
      <DataTable
        name="problems"
        label="problems"
        columns={PROBLEMS.filter(({ key }) => rows.some(({ cells }) => Reflect.get(cells, key) !== undefined))}
        rows={rows}
        pageSize={10}
      />
    </Card>
  );
}

export default async function UploadedPage({ params }: { params: Promise<{ uploadId: string }> }): Promise<ReactNode> {
  const { uploadId } = await params;
  const upload = await asPerson((actor) => viewUpload({ actor, uploadId }));
  const { status, preview, progress, message, revision } = upload;
  const header = (
    <PageHeader
      title={`Upload of ${plural(upload.files.length, 'file')}`}
      back={{ href: '/data/upload', label: 'Upload files' }}
    />
  );
  if (status === 'reading' || status === 'importing')
    return (
      <>
        {header}
        <JobProgress message={status === 'reading' ? 'Reading the files' : 'Importing'} {...progress} unit="rows" />
      </>
    );
  if (status === 'imported') {
    return (
      <>
        {header}
        <Notice tone="good" role="status">
          {message}
        </Notice>
        <div className="flex flex-wrap gap-2">
          <LinkButton href="/data/checks">See what the checks find</LinkButton>
          <LinkButton href="/data/upload">Upload more</LinkButton>
          <LinkButton href="/">Go to Home</LinkButton>
        </div>
      </>
    );
  }

  const rows = storedRows(preview?.files.flatMap(({ tables }) => tables) ?? []);
  return (
    <>
      {header}
      {message && (
        <Notice tone="bad" role="alert" title="Nothing was stored">
          {message}
        </Notice>
      )}
      {preview && preview.problemCount > 0 && <Problems preview={preview} />}
      {preview?.files.map((file, i) => (
        <FileCard key={i} upload={upload} file={file} position={i} />
      ))}
      {preview?.problemCount === 0 && (
        <Card title="What it would touch">
          {preview.warnings.map((warning) => (
            <Notice key={warning} tone="warning">
              {warning}
            </Notice>
          ))}
          <TouchedList
            touched={preview.touched}
            otherwise={
              rows > 0
                ? 'No published level, and no open proposal.'
                : 'Nothing. The workspace holds all that is read already.'
            }
          />
          <Form action={confirmUploadAction} values={{ uploadId, revision: String(revision) }}>
            {rows > 0 ? (
              <Submit>Import {plural(rows, 'row')}</Submit>
            ) : (
              <Submit look="secondary">Keep it on record all the same</Submit>
            )}
          </Form>
        </Card>
      )}
    </>
  );
}
