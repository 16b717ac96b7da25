import type { ReactNode } from 'react';
import { withdrawImportAction } from '@/app/actions/data';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { TextArea } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { someOf } from '@/lib/wording/format';
import type { WithdrawalPreview } from '@/lib/workbench/running/imports/withdraw-import';
import { TouchedList } from './touched-list';

const COLUMNS: Column[] = [
  { key: 'name', header: 'File' },
  { key: 'table', header: 'Table', beneath: true },
  { key: 'go', header: 'Rows that go', kind: 'number' },
  { key: 'revert', header: 'Back to an earlier value', kind: 'number' },
  { key: 'stay', header: 'Unchanged: another file holds', kind: 'number' },
  { key: 'examples', header: 'The first that change', kind: 'prose' },
];

/** What a withdrawal would do, and then the form that does it. */
export function WithdrawalCards({ importId, preview }: { importId: number; preview: WithdrawalPreview }): ReactNode {
  const { version, files, touched, warnings } = preview;
  const rows = files.map(({ examples, ...cells }, i) => ({
    id: String(i),
    cells: { ...cells, examples: examples.join('; ') || undefined },
  }));
  return (
    <>
      <Card title="What a withdrawal does, file by file" flush>
        <DataTable name="withdrawal" label="files to withdraw" columns={COLUMNS} rows={rows} />
      </Card>
      <Card
        title="What it would touch"
        hint="A published level changes only if its committee restates it."
        className="max-w-2xl"
      >
        {warnings.map((warning) => (
          <Notice key={warning} tone="warning">
            {warning}
          </Notice>
        ))}
        <TouchedList touched={touched} otherwise="No published level, and no open proposal." />
        <Form action={withdrawImportAction} values={{ importId: String(importId), onVersion: String(version) }}>
          <TextArea label="Why it is withdrawn" name="reason" required />
          <Confirm
            look="danger"
            question="Withdraw this import?"
            verb="Withdraw it"
            consequence={`Its rows stop counting at once, for every index. ${
              touched.length > 0
                ? `That touches: ${someOf(
                    touched.map(({ title }) => title),
                    4,
                  )}.`
                : 'That touches no published level.'
            } A withdrawal cannot be undone, but the files can be imported again.`}
          >
            Withdraw the import
          </Confirm>
        </Form>
      </Card>
    </>
  );
}
