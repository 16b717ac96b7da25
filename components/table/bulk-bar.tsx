import type { ReactNode } from 'react';
import { Input } from '@/components/ui/field';
import { Form, Submit, type FormAction } from '@/components/ui/form';
import { plural } from '@/lib/wording/format';

/** What can be done to many rows at once. Its action gets their ids, as JSON, in `ticked`. */
export interface Bulk {
  /** Rows with this tag can be ticked. */
  tag: string;
  action: FormAction;
  /** On its button, with the number of rows after it. */
  verb: string;
  noun: string;
  /** The label of the reason that it asks for, if it does. */
  reason?: string;
  done?: string;
}

export function BulkBar({
  bulk: { action, verb, noun, reason, done },
  ids,
}: {
  bulk: Bulk;
  ids: readonly string[];
}): ReactNode {
  return (
    <Form
      {...{ action, done }}
      values={{ ticked: JSON.stringify(ids) }}
      className="flex flex-wrap items-end gap-3 border-b bg-accent-soft px-4 py-2.5 print:hidden"
    >
      {reason && ids.length > 0 && <Input label={reason} name="reason" required className="max-w-xl grow basis-64" />}
      <Submit disabled={ids.length === 0}>
        {verb} {plural(ids.length, noun)}
      </Submit>
      {ids.length === 0 && <p className="self-center text-muted">Tick the rows that you mean.</p>}
    </Form>
  );
}
