import Link from 'next/link';
import type { ReactNode } from 'react';
import { submitReviewAction } from '@/app/actions/reviews';
import { SheetTables } from '@/components/proposal/sheet';
import { Facts, type Stat } from '@/components/ui/figures';
import { Opens } from '@/components/ui/opens';
import { describeHeld } from '@/lib/wording/capping';
import { MOVES } from '@/lib/wording/decision';
import { formatDay, formatPercent, plural } from '@/lib/wording/format';
import { reviewPath } from '@/lib/wording/paths';
import { describeAgainstEarlier, type Yardstick } from '@/lib/wording/unusual';
import type { Background } from '@/lib/workbench/views/reviews/earlier-selections';
import type { DecisionView } from '@/lib/workbench/views/reviews/view-decision';
import type { WeightAnalysis, WeightLine } from '@/lib/workbench/views/reviews/weights';
import { Badge } from '../ui/badge';
import { Card, Disclosure } from '../ui/card';
import { Input, TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Empty, Notice } from '../ui/notice';
import { ExceptionLine } from './exceptions';

const SHOWN = 12;

function Moves({
  lines,
  view: { background, proposal },
}: {
  lines: readonly WeightLine[];
  view: DecisionView;
}): ReactNode {
  return (
    <ul className="divide-y">
      {lines.map(({ id, name, move, why, whyCap, before, raw = '0', weight, capped }) => {
        const thread = proposal?.comments.findLast(({ company }) => company?.id === id);
        return (
          <li key={id} className="grid grid-cols-[1fr_auto] gap-x-4 gap-y-0.5 px-4 py-2.5">
            <p className="flex flex-wrap items-center gap-x-1.5">
              <Badge
                label={move === 'stay' ? 'Capped' : MOVES[move]}
                tone={({ add: 'good', drop: 'bad', stay: 'warning' } as const)[move]}
                plain
              />{' '}
              <Opens drawer="company" id={id}>
                {name}
              </Opens>{' '}
              {thread && (
                <a href={`#comment-${thread.id}`} className="link py-1 text-xs">
                  {thread.isOpen ? 'Open question' : 'Comment'}
                </a>
              )}
            </p>
            <p className="text-right whitespace-nowrap tabular-nums">
              {move === 'drop' ? (
                <span className="text-muted">Had {formatPercent(before, 2)}</span>
              ) : (
                <span className="font-medium">{formatPercent(weight, 2)}</span>
              )}
            </p>
            {move !== 'stay' && <p className="col-span-2">{background?.whyNow.get(id) ?? why}</p>}
            {capped && (
              <p className="col-span-2 text-muted">
                {describeHeld({ raw, weight })} {move === 'stay' && `It has ${formatPercent(before, 2)} now.`} {whyCap}
              </p>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function EarlierReviews({ background }: { background: Background }): ReactNode {
  const { yardsticks, turns } = background;
  const fact = ({ label, value, usual }: Yardstick): Stat => ({ label, value, note: `Earlier: ${usual}` });
  const unusual = yardsticks.filter(({ isUnusual }) => isUnusual);
  return (
    <Card title="Against earlier reviews" hint={describeAgainstEarlier(background)}>
      {unusual.length + turns.length > 0 && (
        <Notice tone="warning" title="Unusual">
          {[
            ...unusual.map(({ label, value, usual }) => `${label}: ${value}, against ${usual} earlier.`),
            ...turns.slice(0, SHOWN),
          ].join('\n')}
          {turns.length > SHOWN &&
            `\n${plural(turns.length - SHOWN, 'more company turns', 'more companies turn')} round.`}
        </Notice>
      )}
      {yardsticks.length > 0 ? (
        <Disclosure summary="All the figures">
          <Facts facts={yardsticks.map(fact)} />
        </Disclosure>
      ) : (
        <p className="text-muted">They are shown here from its third selection on.</p>
      )}
    </Card>
  );
}

/** A list and not a table, so that it reads on a phone. */
export function Changes({ lines, view }: { lines: readonly WeightLine[]; view: DecisionView }): ReactNode {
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
          ? 'Who joins or leaves and why now, with the new weight'
          : 'No company joins or leaves'
      }
      flush
    >
      {changes.length === 0 ? (
        <Empty title="Only the weights are reset" />
      ) : (
        <Moves view={view} lines={changes.slice(0, SHOWN)} />
      )}
      {changes.length > SHOWN && (
        <div className="border-t py-2.5 [&_summary]:px-4">
          <Disclosure summary={plural(changes.length - SHOWN, 'more change')}>
            <Moves view={view} lines={changes.slice(SHOWN)} />
          </Disclosure>
        </div>
      )}
    </Card>
  );
}

export function Reserve({ reserve }: { reserve: NonNullable<WeightAnalysis['reserve']> }): ReactNode {
  return (
    <Card title="Reserve list" hint="Until the next selection, the first of these who can join takes a leaver's worth.">
      {reserve.length === 0 ? (
        <p className="text-muted">Every ranked company is selected, so a leaver's worth goes to the others.</p>
      ) : (
        <Facts
          facts={reserve.map(({ id, name, rank }) => ({
            label: (
              <Opens drawer="company" id={id}>
                {name}
              </Opens>
            ),
            value: rank && `Rank ${rank}`,
          }))}
        />
      )}
    </Card>
  );
}

export function Cautions({ view: { exceptions, warnings, queries, heading } }: { view: DecisionView }): ReactNode {
  return (
    <Card title="Exceptions and data warnings">
      {exceptions.map((exception) => (
        <ExceptionLine key={`${exception.securityId} ${exception.entry}`} exception={exception} />
      ))}
      {exceptions.length === 0 && <p>No exceptions: the rules alone made this selection.</p>}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {warnings.length === 0 && <p>No data warnings.</p>}
      {queries.map(({ id, authorName, company, text }) => (
        <Notice key={id} tone="warning">
          <Link
            className="link"
            href={`${reviewPath(heading.indexId, heading.scheduledDay, 'relevance')}#comment-${id}`}
            prefetch={false}
          >
            {authorName} has queried {company ? `the verdict on ${company.name}` : 'the verdicts'}, and has no answer
          </Link>
          : {text}
        </Notice>
      ))}
    </Card>
  );
}

export function SubmitCard({ view: { submit, heading, proposal } }: { view: DecisionView }): ReactNode {
  if (!submit) return null;
  const { indexId, scheduledDay, rulebook } = heading;
  const { fingerprint, obstacle, earliestNewDay } = submit;
  return (
    <Card
      id="next"
      className="print:hidden"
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
        <TextArea
          label="Note to the committee"
          name="note"
          defaultValue={proposal?.submissions.at(0)?.note}
          required={!!earliestNewDay}
        />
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
