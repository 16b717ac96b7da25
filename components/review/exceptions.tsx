import type { ReactNode } from 'react';
import { changeLimitAction, changeSelectionAction, raiseCapAction, revokeAction } from '@/app/actions/reviews';
import { Picker } from '@/components/ui/picker';
import { describeException } from '@/lib/wording/decision';
import { exact, formatPercent } from '@/lib/wording/format';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import type { NamedException, WeightsView } from '@/lib/workbench/views/reviews/view-weights';
import { Badge } from '../ui/badge';
import { Card, Disclosure } from '../ui/card';
import { Input, TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

export function ExceptionLine({ exception, children }: { exception: NamedException; children?: ReactNode }): ReactNode {
  return (
    <div className="space-y-1">
      <p className="font-medium">
        <Badge label="Exception" tone="warning" /> {describeException(exception)}
      </p>
      <p className="wrap-anywhere text-muted">
        {exception.authorName}: {exception.reason}
      </p>
      {children}
    </div>
  );
}

/** Why there are no weights, and where it is the cap, the decision that the committee can take. */
export function Problem({
  view: { problem, lowestCap, failing, mayPropose },
  review,
}: {
  view: WeightsView;
  review: ReviewRef;
}): ReactNode {
  if (failing)
    return (
      <Card title={`${failing.name} cannot be met`} className="border-bad">
        <Notice tone="bad">{problem}</Notice>
        <p>
          The committee decides. It can change that figure for this review alone, or set it aside. If it approves
          nothing, the present composition stays.
        </p>
        {mayPropose && (
          <Form
            action={changeLimitAction}
            done="The exception is proposed."
            values={{ ...review, entry: failing.entry }}
            className="max-w-lg space-y-3"
          >
            <Input
              label="For this review, in percent"
              name="cap"
              inputMode="decimal"
              hint="Leave it empty to set it aside. The what-if shows what a figure does."
            />
            <TextArea label="Reason for changing it" name="reason" required />
            <Submit>Put it to the committee</Submit>
          </Form>
        )}
      </Card>
    );
  if (!lowestCap)
    return (
      <Notice tone="bad" title="The rules cannot be met">
        {problem}
      </Notice>
    );
  return (
    <Card title="The cap cannot be met" className="border-bad">
      <Notice tone="bad">{problem}</Notice>
      <p>
        The committee decides. It can raise the cap for this review alone, to at least {formatPercent(lowestCap)}. If it
        approves nothing, the present composition stays.
      </p>
      {mayPropose && (
        <Form
          action={raiseCapAction}
          done="The higher cap is proposed."
          values={{ ...review }}
          className="max-w-lg space-y-3"
        >
          <Input
            label="Cap for this review, in percent"
            name="cap"
            inputMode="decimal"
            required
            defaultValue={exact(lowestCap).times(100).toFixed()}
          />
          <TextArea label="Reason for raising it" name="reason" required />
          <Submit>Put it to the committee</Submit>
        </Form>
      )}
    </Card>
  );
}

export function Exceptions({ view, review }: { view: WeightsView; review: ReviewRef }): ReactNode {
  const { exceptions, discretion, mayAmend, mayPropose, choices } = view;
  const options = choices.map(({ id, name, selected, ...codes }) => ({
    ...codes,
    id: `${selected ? 'exclude' : 'include'}:${id}`,
    name: `${selected ? 'Leave out' : 'Add'} ${name}`,
  }));
  return (
    <Card
      title="Exceptions"
      hint={
        discretion
          ? 'A member can propose a manual change. It is voted on with the review, and its author does not vote.'
          : 'This rulebook allows no manual change to a selection.'
      }
    >
      {exceptions.length === 0 && <p className="text-muted">None. The rules alone make this selection.</p>}
      {exceptions.map((exception) => (
        <ExceptionLine key={`${exception.securityId} ${exception.entry}`} exception={exception}>
          {(exception.kind === 'cap' ? mayPropose : mayAmend) && (
            <Disclosure summary="Take it back">
              <Form
                action={revokeAction}
                done="The exception is taken back."
                values={{ ...review, securityId: exception.securityId, entry: exception.entry }}
                className="max-w-lg space-y-3"
              >
                <TextArea label="Why it is taken back" name="reason" required />
                <Submit look="danger">Take back</Submit>
              </Form>
            </Disclosure>
          )}
        </ExceptionLine>
      ))}
      {mayAmend && (
        <Disclosure summary="Propose a manual change">
          <Form
            action={changeSelectionAction}
            done="The exception is proposed."
            values={{ ...review }}
            className="max-w-lg space-y-3"
          >
            <Picker
              label="Manual change"
              name="change"
              options={options}
              required
              hint="A selected company is left out, and any other is added."
            />
            <TextArea label="Reason for the exception" name="reason" required />
            <Submit>Propose the exception</Submit>
          </Form>
        </Disclosure>
      )}
    </Card>
  );
}
