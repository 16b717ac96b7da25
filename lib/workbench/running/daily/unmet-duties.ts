import { addDays, later, type Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { today } from '../../base/clock';
import { db, toDate } from '../../base/db';
import { close } from '../../deciding/close';
import { moveDecision } from '../../deciding/move-decision';
import { correctionKind } from '../../decisions/correction/kind';
import { openReview } from '../../decisions/review/review-lifecycle';
import { kindOf } from '../../kinds/kinds';
import { isSuspendedOn } from '../../record/indices/decisions';
import { projectedTo } from '../../record/indices/projection';
import { dutiesOf, rollsOf } from '../../record/indices/replay';
import { asOf, type StoredIndex } from '../../record/indices/stored-index';
import { moveTo } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { reviewsOf, type StoredReview } from '../../record/reviews/stored-review';
import type { RunBasis } from './run-basis';

/** What sets the record right, inside a change. */
export type Remedy = () => Promise<void>;

/** No review is selected longer than this before its rebalance. */
const LONGEST_LEAD_DAYS = 400;

/** The reviews that the rules or a list call for, and that never opened: a closure moved their day, or the list came late. */
async function unopenedReviews({ index, stored, resumed }: RunBasis, lastDay: Day): Promise<Remedy[]> {
  const owed = dutiesOf(resumed, lastDay, addDays(lastDay, -LONGEST_LEAD_DAYS))
    .filter((duty) => duty.kind === 'review')
    // Of those whose day has passed, only the latest still matters.
    .filter(
      ({ dates }, i, all) =>
        dates.rebalanceDay >= index.liveDate && (dates.rebalanceDay >= lastDay || i === all.length - 1),
    );
  if (owed.length === 0) return [];
  const [{ latest }] = await db().$queryRaw<{ latest: Day | null }[]>`
    SELECT greatest(
      (SELECT max("scheduledDay")::text FROM "Review" WHERE "indexId" = ${index.id}),
      (SELECT plan ->> 'scheduledDay' FROM "BackTestedSelection" WHERE "indexId" = ${index.id} AND plan ->> 'rebalanceDay' < ${index.liveDate} ORDER BY "selectionDay" DESC LIMIT 1)
    ) AS latest`;
  return owed
    .filter(({ dates, listed = dates.scheduledDay }) => listed > (latest ?? ''))
    .map(({ dates }) => async () => {
      const [{ state }] = await projectedTo(index, stored, addDays(dates.selectionDay, 1));
      await openReview(asOf(index, dates.selectionDay), {
        ...dates,
        current: state.holdings.map(({ id }) => id),
        leaders: state.leaders,
      });
    });
}

/** The decisions whose day can no longer be kept. An end inside a disruption waits until its day has come. */
async function unkeptDays({ index, resumed, dataEnd }: RunBasis): Promise<Remedy[]> {
  const remedies: Remedy[] = [];
  for (const move of rollsOf(resumed, index)) {
    const suspended = move.what === 'end' && isSuspendedOn(resumed.decisions, move.from);
    if (suspended && move.from > later(dataEnd, (await today()) ?? '')) continue;
    const reason = `${formatDay(move.from)} ${suspended ? 'lies in a market disruption' : 'is no longer a day that the rules allow'}.`;
    remedies.push(() => moveDecision(kindOf, index, move, reason));
  }
  return remedies;
}

const wasCarriedOut = async ({ id }: StoredIndex, { scheduledDay, rebalanceDay }: StoredReview): Promise<boolean> =>
  (await db().level.count({
    where: {
      indexId: id,
      day: { gt: toDate(rebalanceDay) },
      reasons: { path: ['rebalance', 'scheduledDay'], equals: scheduledDay },
    },
  })) > 0;

/** The approved reviews that are not in effect, although their day has passed or a later one comes first. */
async function missedRebalances({ index, pending }: RunBasis, lastDay: Day): Promise<Remedy[]> {
  if (!pending.some(([, own]) => own.some(({ reviewId, status }) => reviewId && isBinding(status)))) return [];
  const binding = (await reviewsOf(index)).filter(({ state }) => isBinding(state));
  const remedies: Remedy[] = [];
  for (const [i, review] of binding.entries()) {
    const { proposal, rebalanceDay } = review;
    if (review.state === 'in_effect') continue;
    const isPast = rebalanceDay < lastDay;
    const successor = binding
      .slice(i + 1)
      .find((next) => next.rebalanceDay <= (isPast ? index.workingDay : rebalanceDay));
    const move = { proposalId: proposal.id, what: 'rebalance', from: rebalanceDay, to: index.workingDay } as const;
    if (isPast && (await wasCarriedOut(index, review))) remedies.push(() => moveTo('in_effect', SYSTEM, proposal));
    else if (successor)
      remedies.push(() =>
        close('superseded', SYSTEM, proposal, { reason: `“${successor.proposal.title}” has taken its place.` }),
      );
    else if (isPast) remedies.push(() => moveDecision(kindOf, index, move, 'It was not carried out on its day.'));
  }
  return remedies;
}

/** Holds what an index owes against the record. While its past is in doubt it waits, since a restatement can settle these too. */
export async function unmetDuties(basis: RunBasis): Promise<Remedy[]> {
  const { index, pending } = basis;
  const { lastDay } = index;
  if (!lastDay) return [];
  const inDoubt = pending.some(([kind, own]) => kind === correctionKind && own.length > 0);
  const late = inDoubt ? [] : await unkeptDays(basis);
  return [
    ...(await unopenedReviews(basis, lastDay)),
    ...(inDoubt || late.length > 0 ? late : await missedRebalances(basis, lastDay)),
  ];
}
