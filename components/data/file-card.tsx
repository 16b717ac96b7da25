import type { ReactNode } from 'react';
import { remapAction } from '@/app/actions/data';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Badge } from '@/components/ui/badge';
import { Card, Disclosure } from '@/components/ui/card';
import { Checkbox, Input, Options, Select } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { TABLE_NAMES, TABLES } from '@/lib/files/tables/definitions';
import { capitalised, formatNumber, spelledOut } from '@/lib/wording/format';
import type { FilePreview } from '@/lib/workbench/running/imports/stored-upload';
import type { UploadView } from '@/lib/workbench/running/imports/uploads';

const DATE_ORDER_NAMES = { dmy: 'day first', mdy: 'month first' };
const MARK_NAMES = { '.': 'point', ',': 'comma' };

function describe({ detected: { vendor, table, wide, dateOrder, decimalMark }, saved }: FilePreview): string {
  const what =
    vendor ??
    (table ? `The ${spelledOut(table)} table${wide ? ', with a column for each security' : ''}` : 'Not recognised');
  return [
    what,
    dateOrder && `dates ${DATE_ORDER_NAMES[dateOrder]} where the year comes last`,
    decimalMark && `decimal ${MARK_NAMES[decimalMark]}`,
    saved && 'by a saved mapping',
  ]
    .filter(Boolean)
    .join(' · ');
}

function MappingFields({ file: { detected, mapping } }: { file: FilePreview }): ReactNode {
  const { table, vendor, takes, titles, columns, wide } = detected;
  const headers = [
    ['=', 'None'] as const,
    ...[...new Set(titles)].filter(Boolean).map((title) => [`=${title}`, title] as const),
  ];
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      {takes.includes('security') && (
        <Input
          label="Security"
          name="security"
          defaultValue={mapping.security}
          hint="Its ticker in the securities table."
        />
      )}
      {takes.includes('series') && (
        <Input
          label="Series name"
          name="series"
          defaultValue={mapping.series}
          hint={takes.includes('security') ? 'Instead, for the level of an index.' : "Empty for the file's own."}
        />
      )}
      <Select label="Table" name="table" defaultValue={vendor ? '' : table}>
        <Options
          any={vendor ?? 'Choose one'}
          options={TABLE_NAMES.map((name) => [name, capitalised(spelledOut(name))])}
        />
      </Select>
      <Select label="Date order" name="dateOrder" defaultValue={mapping.dateOrder}>
        <Options
          any="As detected"
          options={[
            ['dmy', 'Day first: 31/12/2019'],
            ['mdy', 'Month first: 12/31/2019'],
          ]}
        />
      </Select>
      <Select label="Decimal mark" name="decimalMark" defaultValue={mapping.decimalMark}>
        <Options
          any="As detected"
          options={[
            ['.', 'Point: 1,234.5'],
            [',', 'Comma: 1.234,5'],
          ]}
        />
      </Select>
      {table && !vendor && !wide && (
        <fieldset className="col-span-full grid grid-cols-2 gap-3 lg:grid-cols-4">
          <legend className="mb-1 text-muted">The column that holds each field</legend>
          {TABLES[table].columns.map(({ name, required }) => (
            <Select
              key={name}
              label={`${name}${required ? '' : ' (optional)'}`}
              name={`column-${name}`}
              defaultValue={`=${titles.includes(columns[name]) ? columns[name] : ''}`}
            >
              <Options options={headers} />
            </Select>
          ))}
        </fieldset>
      )}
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
  upload: { id, revision, files },
  file,
  position,
}: {
  upload: UploadView;
  file: FilePreview;
  position: number;
}): ReactNode {
  const changes = file.tables.flatMap((table) => table.changes);
  const { vendor, columns } = file.detected;
  return (
    <Card title={files[position].name} hint={describe(file)}>
      {file.tables.map(({ table, read, added, changed }) => (
        <p key={table} className="flex flex-wrap items-center gap-2">
          <span className="min-w-24 font-medium">{capitalised(spelledOut(table))}</span>
          <Badge label={`${formatNumber(added)} new`} tone={added > 0 ? 'good' : 'neutral'} plain />
          <Badge label={`${formatNumber(changed)} changed`} tone={changed > 0 ? 'warning' : 'neutral'} plain />
          <Badge label={`${formatNumber(read - added - changed)} unchanged`} tone="neutral" plain />
        </p>
      ))}
      {!vendor && (
        <p className="text-xs wrap-anywhere text-muted empty:hidden">
          {Object.entries(columns)
            .map(([name, title]) => (name === title ? name : `${name} from “${title}”`))
            .join(', ')}
        </p>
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
      <Disclosure summary="Change how it is read" open={file.tables.length === 0}>
        <Form
          key={revision}
          action={remapAction}
          values={{ uploadId: id, revision: String(revision), position: String(position) }}
        >
          <MappingFields file={file} />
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
