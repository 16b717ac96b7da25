import { Fragment, type ReactNode } from 'react';
import { remapAction } from '@/app/actions/data';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Badge } from '@/components/ui/badge';
import { Card, Disclosure } from '@/components/ui/card';
import { Checkbox } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { fileAndSheet } from '@/lib/files/layouts/shape';
import { TABLES, type TableName } from '@/lib/files/tables/definitions';
import { capitalised, formatNumber, plural, spelledOut } from '@/lib/wording/format';
import type { FilePreview } from '@/lib/workbench/running/imports/stored-upload';
import type { UploadView } from '@/lib/workbench/running/imports/uploads';
import { DATE_ORDER_NAMES, describeMapping, MappingFields, MARK_NAMES } from './mapping-fields';

function describe({ detected: { vendor, table, wide, dateOrder, decimalMark }, saved, mapping }: FilePreview): string {
  const what =
    vendor ??
    (table ? `The ${spelledOut(table)} table${wide ? ', with a column for each security' : ''}` : 'Not recognised');
  return [
    what,
    dateOrder && `dates ${DATE_ORDER_NAMES[dateOrder]} where the year comes last`,
    decimalMark && `decimal ${MARK_NAMES[decimalMark]}`,
    saved && `by a saved mapping (${describeMapping(mapping)})`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** The first rows of one table, as they will be stored. */
function Sample({
  table,
  rows,
  name,
}: {
  table: TableName;
  rows: readonly Record<string, string>[];
  name: string;
}): ReactNode {
  const used = TABLES[table].columns.filter((column) => rows.some((row) => column.name in row));
  const columns: Column[] = [
    { key: 'row', header: 'Row' },
    ...used.map((column) => ({ key: column.name, header: column.name })),
  ];
  return (
    <div
      className="overflow-x-auto rounded-lg border"
      role="region"
      aria-label={`${name}, as it will be stored`}
      tabIndex={0}
    >
      <table className="w-full text-left whitespace-nowrap tabular-nums">
        <caption className="px-3 pt-2 text-left text-xs text-muted">The first rows, as they will be stored</caption>
        <thead className="text-xs text-muted">
          <tr>
            {columns.map(({ key, header }) => (
              <th key={key} scope="col" className="px-3 py-1.5 font-medium">
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr key={i} className="border-t">
              {columns.map(({ key }) => (
                <td key={key} className="px-3 py-1.5">
                  {row[key]}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const CHANGES: Column[] = [
  { key: 'what', header: 'Changes' },
  { key: 'row', header: 'Row', kind: 'number' },
  { key: 'was', header: 'On record' },
  { key: 'now', header: 'In the file' },
];

/** How one file was read, what it would change, and the form that has it read otherwise. */
export function FileCard({
  upload: { id, revision, files, preview },
  file,
  position,
}: {
  upload: UploadView;
  file: FilePreview;
  position: number;
}): ReactNode {
  const changes = file.tables.flatMap((table) => table.changes);
  const { vendor, columns } = file.detected;
  const { name } = files[position];
  const isWorkbook = file.tables.length > 1 && file.tables.some(({ sheet }) => sheet);
  const asked = (preview?.problems ?? []).flatMap((problem) => (problem.file.startsWith(name) && problem.asks) || []);
  return (
    <Card
      title={files[position].name}
      hint={isWorkbook ? `A workbook with ${plural(file.tables.length, 'table')}` : describe(file)}
    >
      {file.tables.map(({ table, sheet, read, added, changed, sample = [] }, i) => (
        <Fragment key={i}>
          <p className="flex flex-wrap items-center gap-2">
            <span className="min-w-24 font-medium">
              {capitalised(spelledOut(table))}
              {sheet && <span className="font-normal text-muted">, from the sheet {sheet}</span>}
            </span>
            <Badge label={`${formatNumber(added)} new`} tone={added > 0 ? 'good' : 'neutral'} plain />
            <Badge label={`${formatNumber(changed)} changed`} tone={changed > 0 ? 'warning' : 'neutral'} plain />
            <Badge label={`${formatNumber(read - added - changed)} unchanged`} tone="neutral" plain />{' '}
          </p>
          {sample.length > 0 && <Sample table={table} rows={sample} name={`${fileAndSheet(name, sheet)}: ${table}`} />}
        </Fragment>
      ))}
      {!vendor && !isWorkbook && (
        <p className="text-xs wrap-anywhere text-muted empty:hidden">
          {Object.entries(columns)
            .map(([name, title]) => (name === title ? name : `${name} from “${title}”`))
            .join(', ')}
        </p>
      )}
      {!!file.notes?.length && (
        <Notice tone="warning" title="Passed over, converted or assumed">
          <ul className="list-disc space-y-0.5 pl-4 wrap-anywhere">
            {file.notes.map((note, i) => (
              <li key={i}>{note}</li>
            ))}
          </ul>
        </Notice>
      )}
      {changes.length > 0 && (
        <div className="rounded-lg border">
          <DataTable
            name={`changes-${position}`}
            label="changed rows"
            columns={CHANGES}
            rows={changes.map((cells, i) => ({ id: String(i), cells: { ...cells } }))}
            pageSize={5}
          />
        </div>
      )}
      <Disclosure summary="Change how it is read" open={file.tables.length === 0 || asked.length > 0}>
        <Form
          key={revision}
          action={remapAction}
          values={{ uploadId: id, revision: String(revision), position: String(position) }}
        >
          <MappingFields file={file} asked={asked} />
          <Checkbox label="Save this for the next file with the same header" name="save" value="yes" />
          <div className="flex flex-wrap gap-2">
            <Submit look="secondary">Read it again</Submit>
            {files.length > 1 && (
              <Submit look="danger" name="drop" value="yes">
                Leave this file out
              </Submit>
            )}
          </div>
        </Form>
      </Disclosure>
    </Card>
  );
}
