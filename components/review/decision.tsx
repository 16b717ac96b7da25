import type { ReactNode } from 'react';
import { submitReviewAction } from '@/app/actions/reviews';
import { SheetTables } from '@/components/proposal/sheet';
import { MOVES } from '@/lib/wording/decision';
import { formatDay, formatPercent, plural } from '@/lib/wording/format';
import type { DecisionView } from '@/lib/workbench/views/reviews/view-decision';
import type { WeightLine } from '@/lib/workbench/views/reviews/weights';
import { Badge } from '../ui/badge';
import { Card, Disclosure } from '../ui/card';
import { Input, TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Empty, Notice } from '../ui/notice';
import { ExceptionLine } from './exceptions';

const SHOWN = 12;

function Moves({ lines }: { lines: readonly WeightLine[] }): ReactNode {
  return (
    <ul className="divide-y">
      {lines.map(({ id, name, move, why, before, weight }) => (
        <li key={id} className="grid grid-cols-[1fr_auto] gap-x-4 px-4 py-2.5">
          <p className="flex flex-wrap items-center gap-x-1.5 font-medium">
            <Badge
              label={move === 'stay' ? 'Capped' : MOVES[move]}
              tone={({ add: 'good', drop: 'bad', stay: 'warning' } as const)[move]}
              plain
            />{' '}
            {name}
          </p>
          <p className="text-right whitespace-nowrap tabular-nums">
            <span className="text-muted">
              {formatPercent(before, 2)}{' '}
              <span role="img" aria-label="to">
                →
              </span>
            </span>{' '}
            {formatPercent(weight, 2)}
          </p>
          {move !== 'stay' && <p className="col-span-2 text-muted">{why}</p>}
        </li>
      ))}
    </ul>
  );
}

/** A list and not a table, so that it reads on a phone. */
export function Changes({ lines }: { lines: readonly WeightLine[] }): ReactNode {
  const changes = [
    ...lines.filter(({ move }) => move === 'add'),
    ...lines.filter(({ move }) => move === 'drop'),
    ...lines.filter(({ move, capped }) => move === 'stay' && capped),
  ];
  return (
    <Card
      title="Changes"
      hint={
        changes.some(({ move }) => move !== 'stay')
          ? 'Who joins, who leaves, and who is capped'
          : 'No company joins or leaves'
      }
      flush
    >
      {changes.length === 0 ? <Empty title="Only the weights are reset" /> : <Moves lines={changes.slice(0, SHOWN)} />}
      {changes.length > SHOWN && (
        <div className="border-t py-2.5 [&_summary]:px-4">
          <Disclosure summary={plural(changes.length - SHOWN, 'more change')}>
            <Moves lines={changes.slice(SHOWN)} />
          </Disclosure>
        </div>
      )}
    </Card>
  );
}

export function Cautions({ view: { exceptions, warnings } }: { view: DecisionView }): ReactNode {
  return (
    <Card title="Exceptions and data warnings">
      {exceptions.map((exception) => (
        <ExceptionLine key={exception.securityId ?? ''} exception={exception} />
      ))}
      {exceptions.length === 0 && <p>No exceptions: the rules alone made this selection.</p>}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {warnings.length === 0 && <p>No data warnings.</p>}
    </Card>
  );
}

export function SubmitCard({ view: { submit, heading, proposal } }: { view: DecisionView }): ReactNode {
  if (!submit) return null;
  const { indexId, scheduledDay, rulebook } = heading;
  const { fingerprint, obstacle, earliestNewDay } = submit;
  return (
    <Card
      title={proposal?.submissions.length ? 'Submit it again' : 'Submit it'}
      hint={`This freezes the selection, the rulebook and the data for the ${rulebook.committee.name}.`}
    >
      {obstacle && (
        <Notice tone="warning" title="It cannot be submitted yet">
          {obstacle}
        </Notice>
      )}
      <Form
        action={submitReviewAction}
        done="It is submitted to the committee."
        values={{ indexId, scheduledDay, fingerprint }}
      >
        {earliestNewDay && (
          <Input
            label="New rebalance day"
            name="rebalanceDay"
            type="date"
            min={earliestNewDay}
            required
            hint={`The scheduled day has passed. Choose ${formatDay(earliestNewDay)} or later.`}
          />
        )}
        <TextArea label="Note to the committee" name="note" required={!!earliestNewDay} />
        <Submit disabled={!!obstacle} className="w-full">
          Submit for approval
        </Submit>
      </Form>
    </Card>
  );
}

export function Updates({ updates }: Pick<DecisionView, 'updates'>): ReactNode {
  return (
    updates && (
      <>
        <Notice tone="warning">{[updates.summary, ...updates.warnings].join('\n')}</Notice>
        <SheetTables tables={updates.tables} />
      </>
    )
  );
}
