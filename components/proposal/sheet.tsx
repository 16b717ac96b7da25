import type { ReactNode } from 'react';
import { Checkbox } from '@/components/ui/field';
import type { Sheet } from '@/lib/wording/sheet';
import type { Preview } from '@/lib/workbench/deciding/propose';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { Empty, Notice } from '../ui/notice';

export function SheetTables({ tables, pageSize = 15 }: Pick<Sheet, 'tables'> & { pageSize?: number }): ReactNode {
  return tables.map(({ title, hint, columns, rows }, i) => (
    <Card key={i} title={title} hint={hint} flush>
      {rows.length > 0 && (
        <DataTable
          name={`table-${i + 1}`}
          label={title.toLowerCase()}
          columns={columns}
          rows={rows.map((cells, row) => ({ id: String(row), cells }))}
          pageSize={pageSize}
        />
      )}
    </Card>
  ));
}

export function SheetBody({ title, sheet: { summary, warnings, tables } }: { title: string; sheet: Sheet }): ReactNode {
  return (
    <>
      <Card title={title}>
        <p className="max-w-3xl text-[0.9375rem] wrap-anywhere">{summary}</p>
        {warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
      </Card>
      <SheetTables tables={tables} />
    </>
  );
}

/** Under an entry form: what it would do, and then the form that submits it. */
export function PreviewPanel({
  preview,
  error,
  children,
}: {
  preview?: Preview;
  error?: string;
  children: ReactNode;
}): ReactNode {
  if (error)
    return (
      <Notice tone="bad" role="alert">
        {error}
      </Notice>
    );
  if (!preview)
    return (
      <Card>
        <Empty title="Nothing is previewed yet">Fill in the form to see its effect before anything is submitted.</Empty>
      </Card>
    );
  return (
    <>
      <SheetBody title={preview.title} sheet={preview.sheet} />
      <Card className="max-w-2xl">{children}</Card>
    </>
  );
}

/** In the form under a preview with a price that is far from the market's. */
export function MeantPrice({ preview, followed }: { preview?: Preview; followed?: Followed }): ReactNode {
  return (
    preview?.isFarOff && (
      <div>
        <Checkbox
          label="This price is meant, and so is its effect on the level"
          name="meant"
          value="yes"
          defaultChecked={!!followed?.values.meant}
        />
        <p className="text-xs text-muted">
          Voters are told so. Otherwise that day's level is held back for a second look.
        </p>
      </div>
    )
  );
}
