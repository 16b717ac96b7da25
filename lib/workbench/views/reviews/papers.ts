import { compareText } from '../../../engine/collections';
import { Paper, type PaperColumn } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { describeException, describeVote, MOVES } from '../../../wording/decision';
import { formatDay, formatMoment, formatNumber, formatPercent, plural } from '../../../wording/format';
import { PROPOSAL_STATUS } from '../../../wording/labels';
import { reviewPath } from '../../../wording/paths';
import { notOfficial } from '../../../wording/rulebook';
import type { Person } from '../../base/access';
import { toDate } from '../../base/db';
import { conflict } from '../../base/errors';
import { heavy } from '../../base/heavy';
import { addressOf } from '../../base/mail';
import { demoNote } from '../../base/workspace';
import { verdictRecords } from '../../decisions/relevance/verdict-records';
import { siteOf } from '../../record/announcements/site';
import { hasManyComponents } from '../../record/indices/levels';
import { isAnnounced, isBinding } from '../../record/proposals/status';
import type { ReviewRef } from '../../record/reviews/stored-review';
import { addStory, outcomeOf } from '../proposals/minutes';
import { viewDecision, type DecisionView } from './view-decision';

export const figureColumn = (header: string, width = 1.2): PaperColumn => ({ header, width, align: 'right' });

export async function reviewPaper(kind: string, { heading, proposal }: DecisionView): Promise<Paper> {
  const { title, status, selectionDay, rebalanceDay, rulebook } = heading;
  const isPublic = !!proposal && isAnnounced(proposal.status);
  const footer = [await demoNote(), isPublic ? undefined : 'Confidential until announced.', notOfficial(rulebook)]
    .filter(Boolean)
    .join(' ');
  return new Paper(`${kind}: ${title}`, footer)
    .letterhead(await siteOf())
    .title(kind, title)
    .paragraph(
      `${rulebook.committee.name} · Selected on ${formatDay(selectionDay)} · Rebalance at the close of ${formatDay(rebalanceDay)} · ${PROPOSAL_STATUS[status].label}`,
      { muted: true },
    )
    .paragraph(proposal ? '' : 'This is a preview on the latest data. It counts for nothing.');
}

export function addChanges(paper: Paper, { analysis, background, problem }: DecisionView): void {
  paper.heading('Changes');
  if (!analysis) return void paper.paragraph(problem ?? '');
  const { count, adds, drops, capped, turnover, largest } = analysis.summary;
  paper.paragraph(
    `${plural(count, 'component')}: ${formatNumber(adds)} added, ${formatNumber(drops)} dropped, ${formatNumber(capped)} capped. One-way turnover is ${formatPercent(turnover, 2)}, and the largest weight ${formatPercent(largest, 2)}.`,
  );
  const moves = analysis.lines.filter(({ move }) => move !== 'stay');
  if (moves.length > 0)
    paper.table(
      [
        { header: 'Change', width: 1.1 },
        { header: 'Company', width: 2.6 },
        { header: 'Why now', width: 5.4 },
        figureColumn('Now', 0.9),
        figureColumn('New', 0.9),
      ],
      moves.map(({ id, move, name, why, before, weight }) => [
        MOVES[move],
        name,
        background?.whyNow.get(id) ?? why,
        formatPercent(before, 2),
        formatPercent(weight, 2),
      ]),
    );
}

export function addExceptions(paper: Paper, { exceptions }: DecisionView): void {
  paper.heading('Exceptions', 20);
  if (exceptions.length === 0) paper.paragraph('None. The rules alone made this selection.');
  for (const exception of exceptions)
    paper.paragraph(`${describeException(exception)}, as proposed by ${exception.authorName}: ${exception.reason}`);
}

export async function addVerdicts(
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

export const paperName = ({ indexId, scheduledDay }: ReviewRef, kind: string): string =>
  `${indexId}-${scheduledDay}-${kind}.pdf`;

async function drawMinutes(options: ReviewRef & { actor: Person }): Promise<SourceFile> {
  const view = await viewDecision({ ...options, asSubmitted: true });
  const { proposal, heading } = view;
  const last = proposal?.submissions.at(0);
  if (!proposal || !last) throw conflict('There are minutes once the review is submitted.');

  const paper = (await reviewPaper('Minutes', view)).heading('Decision');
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
  addExceptions(paper, view);
  await addStory(paper, proposal);
  await addVerdicts(paper, options, { withReplaced: true });
  return { name: paperName(options, 'minutes'), bytes: await paper.finish() };
}

/** The record of a review, from its first submission on: every version, vote, verdict and comment. */
export const minutes = heavy('minutes', drawMinutes, hasManyComponents);
