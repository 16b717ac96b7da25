import { compareText } from '../../../engine/collections';
import { dec } from '../../../engine/decimal';
import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { describeException, describeVote, MOVES } from '../../../wording/decision';
import { formatChange, formatDay, formatMoment, formatNumber, formatPercent, plural } from '../../../wording/format';
import { PROPOSAL_STATUS } from '../../../wording/labels';
import { reviewPath } from '../../../wording/paths';
import { describeRulebook, notOfficial } from '../../../wording/rulebook';
import type { Person } from '../../base/access';
import { toDate } from '../../base/db';
import { conflict } from '../../base/errors';
import { addressOf } from '../../base/mail';
import { demoNote } from '../../base/workspace';
import { verdictRecords } from '../../decisions/relevance/verdict-records';
import { loadTickers } from '../../record/market/load-market';
import { isAnnounced, isBinding } from '../../record/proposals/status';
import type { ReviewRef } from '../../record/reviews/stored-review';
import { addStory, addVotes, outcomeOf } from '../proposals/minutes';
import { viewDecision, type DecisionView } from './view-decision';

const right = (header: string, width = 1.2) => ({ header, width, align: 'right' as const });

async function begin(kind: string, { heading, proposal }: DecisionView): Promise<Paper> {
  const { title, status, selectionDay, rebalanceDay, rulebook } = heading;
  const isPublic = !!proposal && isAnnounced(proposal.status);
  const footer = [await demoNote(), isPublic ? undefined : 'Confidential until announced.', notOfficial(rulebook)]
    .filter(Boolean)
    .join(' ');
  return new Paper(`${kind}: ${title}`, footer)
    .title(kind, title)
    .paragraph(
      `${rulebook.committee.name} · Selected on ${formatDay(selectionDay)} · Rebalance at the close of ${formatDay(rebalanceDay)} · ${PROPOSAL_STATUS[status].label}`,
      { muted: true },
    )
    .paragraph(proposal ? '' : 'This is a preview on the latest data. It counts for nothing.');
}

function addChanges(paper: Paper, { analysis, problem, exceptions }: DecisionView): void {
  paper.heading('Changes');
  if (analysis) {
    const { count, adds, drops, capped, turnover, largest } = analysis.summary;
    paper.paragraph(
      `${plural(count, 'component')}: ${formatNumber(adds)} added, ${formatNumber(drops)} dropped, ${formatNumber(capped)} capped. One-way turnover is ${formatPercent(turnover, 2)}, and the largest weight ${formatPercent(largest, 2)}.`,
    );
    const moves = analysis.lines.filter(({ move }) => move !== 'stay');
    const columns = [
      { header: 'Change', width: 1 },
      { header: 'Company', width: 3 },
      { header: 'Why', width: 5 },
      right('New weight'),
    ];
    if (moves.length > 0)
      paper.table(
        columns,
        moves.map(({ move, name, why, weight }) => [MOVES[move], name, why, formatPercent(weight, 2)]),
      );
  } else paper.paragraph(problem ?? '');

  paper.heading('Exceptions');
  if (exceptions.length === 0) paper.paragraph('None. The rules alone made this selection.');
  for (const exception of exceptions)
    paper.paragraph(`${describeException(exception)}, as proposed by ${exception.authorName}: ${exception.reason}`);
}

async function addVerdicts(
  paper: Paper,
  { indexId, scheduledDay }: ReviewRef,
  { withReplaced = false } = {},
): Promise<void> {
  const all = await verdictRecords({ review: { indexId, scheduledDay: toDate(scheduledDay) } });
  const shown = withReplaced ? all : [...new Map(all.map((each) => [each.securityId, each])).values()];
  if (shown.length === 0) return;
  paper.heading('Theme verdicts').table(
    [
      { header: 'Company', width: 2.5 },
      { header: 'Verdict', width: 1.8 },
      { header: 'Reason', width: 3.5 },
      { header: 'Given', width: 2.3 },
      { header: 'Signed off', width: 2.3 },
    ],
    shown
      .toSorted((a, b) => compareText(a.name, b.name))
      .map(({ name, verdict, reason, authorName, at, signOff }) => [
        name,
        verdict,
        reason,
        `${authorName}, ${formatMoment(at)}`,
        signOff ? `${signOff.name}, ${formatMoment(signOff.at)}` : 'No',
      ]),
  );
}

const fileName = ({ indexId, scheduledDay }: ReviewRef, kind: string): string =>
  `${indexId}-${scheduledDay}-${kind}.pdf`;

/** What a member reads before voting. */
export async function committeePack(options: ReviewRef & { actor: Person }): Promise<SourceFile> {
  const view = await viewDecision(options);
  const { analysis, warnings, proposal, heading } = view;
  const paper = await begin('Committee pack', view);
  addChanges(paper, view);

  paper.heading('Data warnings');
  for (const warning of warnings.length > 0 ? warnings : ['None.']) paper.paragraph(warning);
  if (proposal?.stands) {
    addVotes(paper.heading('The vote'), proposal.submissions[0]);
  }
  paper.heading('The rules');
  for (const { heading: part, text } of describeRulebook(heading.rulebook, (id) => id))
    paper.paragraph(`${part}. ${text}`);
  if (analysis) {
    const tickerOf = await loadTickers();
    paper.heading('New composition').table(
      [
        { header: 'Company', width: 4 },
        { header: 'Ticker', width: 1.3 },
        right('Now'),
        right('Uncapped'),
        right('New weight'),
        right('Change'),
      ],
      analysis.lines
        .filter(({ move }) => move !== 'drop')
        .map(({ name, id, before, raw = 0, weight }) => [
          name,
          tickerOf(id, heading.selectionDay),
          formatPercent(before, 3),
          formatPercent(raw, 3),
          formatPercent(weight, 3),
          formatChange(dec(weight).minus(before), 3),
        ]),
    );
  }
  await addVerdicts(paper, options);
  return { name: fileName(options, 'pack'), bytes: await paper.finish() };
}

/** The record of a review, from its first submission on: every version, vote, verdict and comment. */
export async function minutes(options: ReviewRef & { actor: Person }): Promise<SourceFile> {
  const view = await viewDecision({ ...options, asSubmitted: true });
  const { proposal, heading } = view;
  const last = proposal?.submissions.at(0);
  if (!proposal || !last) throw conflict('There are minutes once the review is submitted.');

  const paper = (await begin('Minutes', view)).heading('Decision');
  const isSettled = last.outcome === 'approved' || last.outcome === 'rejected';
  paper.paragraph(
    [
      isSettled && `The ${heading.rulebook.committee.name} ${last.outcome} the review (${describeVote(last)}).`,
      outcomeOf(proposal),
      !isBinding(proposal.status) && 'The composition stays as it was.',
    ]
      .filter(Boolean)
      .join(' '),
  );
  paper.paragraph(addressOf(reviewPath(options.indexId, options.scheduledDay, 'decision')), { muted: true });
  addChanges(paper, view);
  await addStory(paper, proposal);
  await addVerdicts(paper, options, { withReplaced: true });
  return { name: fileName(options, 'minutes'), bytes: await paper.finish() };
}
