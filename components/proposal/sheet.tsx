import type { ReactNode } from 'react';
import { Checkbox } from '@/components/ui/field';
import { Answer } from '@/components/ui/live-form';
import type { Sheet } from '@/lib/wording/sheet';
import type { Preview } from '@/lib/workbench/deciding/propose';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { Notice } from '../ui/notice';

export function SheetTables({ tables, pageSize }: Pick<Sheet, 'tables'> & { pageSize?: number }): ReactNode {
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

export function SheetBody({
  title,
  sheet: { summary, warnings, tables },
  children,
}: {
  title: string;
  sheet: Sheet;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      <Card title={title}>
        <p className="max-w-3xl text-[0.9375rem] wrap-anywhere">{summary}</p>
        {children}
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

/** Under an entry form: what it would do, and then the form that submits it, which keeps what is typed in it meanwhile. */
export function PreviewPanel({
  preview,
  error,
  children,
}: {
  preview?: Preview;
  error?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <Answer>
        {preview ? (
          <SheetBody title={preview.title} sheet={preview.sheet} />
        ) : (
          <Card title="Preview">
            {error ? (
              <Notice tone="warning" role="alert">
                {error}
              </Notice>
            ) : (
              <p className="text-muted">
                The effect shows here as you fill in the form. Nothing is submitted until you say so.
              </p>
            )}
          </Card>
        )}
      </Answer>
      <Card className="max-w-2xl print:hidden">{children}</Card>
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
