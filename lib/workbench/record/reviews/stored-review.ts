import type * as z from 'zod';
import type { Calendars } from '../../../engine/calendar/calendars';
import { addMonths, earlier, later, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { variantsOf } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { reviewsBetween, rolledDay, type ReviewDates } from '../../../engine/schedule';
import type { Candidate, ReviewContext, Stage } from '../../../engine/selection/types';
import { authorize, type Actor, type Permission } from '../../base/access';
import { latestDay } from '../../base/clock';
import { db, fromJson, toDay } from '../../base/db';
import { conflict, notFound } from '../../base/errors';
import type { Prisma, Proposal, ProposalStatus } from '../../generated/client';
import { asOf, getIndex, latestStates, versionOn, type StoredIndex } from '../indices/stored-index';
import { loadCalendars, loadMarket } from '../market/load-market';
import { isBinding, isClosed, isUnsettled, statusesThat } from '../proposals/status';
import { storedContext } from '../proposals/stored-selection';
import { text } from '../shapes';

export type BasketIndex = StoredIndex & { rulebook: BasketRulebook };

/** A review is known by its index and its scheduled day. */
export interface ReviewRef {
  indexId: string;
  scheduledDay: Day;
}

/** A review that has opened. */
export interface StoredReview {
  id: string;
  scheduledDay: Day;
  context: ReviewContext;
  proposal: Proposal;
  state: ProposalStatus;
  submissionHash?: string;
  /** The version of its theme that it opened with. */
  themeVersion?: number;
  /** As submitted, or else as the rules have it. */
  rebalanceDay: Day;
  /** The last working day on which it can be approved. */
  deadline: Day;
  /** The deadline has passed with no approval, so the old composition stayed. */
  overdue: boolean;
  /** Overdue, and a later review has taken its place. */
  lapsed: boolean;
}

/** A review to look at: one that has opened, or a coming one on the latest data, which counts for nothing. */
export interface ReviewSubject {
  index: BasketIndex;
  context: ReviewContext;
  review?: StoredReview;
}

/** Kept with a review: the engine's context, and the deadline by the rules. */
const openedContext = storedContext.extend({ deadline: text });
export type OpenedContext = z.output<typeof openedContext>;

type ReviewRow = Proposal & {
  reviewId: string;
  scheduledDay: Day;
  context: Prisma.JsonValue;
  hash: string | null;
  themeVersion: number | null;
  submittedDay: Day | null;
  succeeded: boolean;
};

/** Oldest first. `unfinished` leaves out those that are announced, which is nearly all in the end. */
export async function reviewsOf(index: StoredIndex, { unfinished = false } = {}): Promise<StoredReview[]> {
  const rows = await db().$queryRaw<ReviewRow[]>`
    SELECT p.*, r."scheduledDay"::text, r.context, r."themeVersion", s.hash, s."submittedDay",
      EXISTS (SELECT FROM "Review" WHERE "indexId" = r."indexId" AND "scheduledDay" > r."scheduledDay") AS succeeded
    FROM "Proposal" AS p JOIN "Review" AS r ON r.id = p."reviewId" LEFT JOIN LATERAL (
      SELECT hash, content -> 'plan' ->> 'rebalanceDay' AS "submittedDay" FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1
    ) AS s ON true
    WHERE p."indexId" = ${index.id} AND p.kind = 'review' AND (NOT ${unfinished} OR p.status::text = ANY(${statusesThat(isUnsettled)}))
    ORDER BY r."scheduledDay"`;

  const calendar = (await loadCalendars()).get(index.rulebook.calendar);
  return rows.map(({ scheduledDay, context: opened, hash, themeVersion, submittedDay, succeeded, ...proposal }) => {
    const { deadline: first, ...asOpened } = fromJson(openedContext, opened);
    const roll = (day: Day): Day =>
      rolledDay(
        versionOn(index, asOpened.selectionDay).rulebook,
        calendar,
        day,
        later(asOpened.selectionDay, index.lastDay ?? ''),
      );
    const binding = isBinding(proposal.status);
    const context =
      binding || asOpened.rebalanceDay === asOpened.selectionDay
        ? asOpened
        : { ...asOpened, rebalanceDay: roll(asOpened.rebalanceDay) };
    const ruled =
      asOpened.rebalanceDay === asOpened.selectionDay && first > asOpened.rebalanceDay
        ? calendar.following(first)
        : roll(first);
    const decidedDay = proposal.day
      ? toDay(proposal.day)
      : submittedDay && (binding ? submittedDay : roll(submittedDay));
    const rebalanceDay = decidedDay ?? (context.selectionDay < context.rebalanceDay ? ruled : context.rebalanceDay);
    const deadline = rebalanceDay > context.selectionDay ? rebalanceDay : ruled;
    const overdue = !binding && index.workingDay > deadline;
    const lapsed = (overdue && succeeded) || isClosed(proposal.status);
    return {
      id: proposal.reviewId,
      scheduledDay,
      context,
      proposal,
      state: proposal.status,
      submissionHash: hash ?? undefined,
      themeVersion: themeVersion ?? undefined,
      rebalanceDay,
      deadline,
      overdue,
      lapsed,
    };
  });
}

export async function reviewOfProposal({ indexId, reviewId }: Proposal): Promise<Required<ReviewSubject>> {
  const index = await getIndex(indexId ?? '');
  const review = (await reviewsOf(index)).find(({ id }) => id === reviewId);
  if (!review || !isBasketIndex(index)) throw notFound('There is no such review.');
  return { index: selectingOn(index, review.context), review, context: review.context };
}

/** The reviews that the rules select in a period, each by the version that holds on its selection day. */
export const scheduledReviews = (index: StoredIndex, calendars: Calendars, from: Day, to: Day): ReviewDates[] =>
  index.versions.flatMap(({ rulebook, version }) =>
    (rulebook.kind === 'basket' ? reviewsBetween(rulebook, calendars.get(rulebook.calendar), from, to) : []).filter(
      ({ selectionDay }) => versionOn(index, selectionDay).version === version,
    ),
  );

/** No version changes an index's kind. */
const selectingOn = (index: BasketIndex, { selectionDay }: ReviewDates): BasketIndex =>
  asOf(index, selectionDay) as BasketIndex;

/** The reviews of the coming year that have not opened yet. */
export function comingReviews(index: StoredIndex, market: Market): ReviewDates[] {
  const { workingDay, lastDay, run } = index;
  return lastDay && run.status !== 'ended'
    ? scheduledReviews(index, market.calendars, workingDay, addMonths(workingDay, 13))
    : [];
}

const isBasketIndex = (index: StoredIndex): index is BasketIndex => isBasket(index.rulebook);

export async function findSubject(actor: Actor, { indexId, scheduledDay }: ReviewRef): Promise<ReviewSubject> {
  const index = await getIndex(indexId);
  authorize(actor, 'see what is not yet public', index);
  if (!isBasketIndex(index)) throw notFound('This index has no reviews.');
  const review = (await reviewsOf(index)).find((each) => each.scheduledDay === scheduledDay);
  if (review) return { index: selectingOn(index, review.context), context: review.context, review };

  const { market } = await loadMarket();
  const dates = comingReviews(index, market).find((each) => each.scheduledDay === scheduledDay);
  const state = (await latestStates(indexId)).get(variantsOf(index.rulebook)[0]);
  if (!dates || state?.kind !== 'basket') throw notFound('There is no such review.');
  const selectionDay = market.calendars
    .get(index.rulebook.calendar)
    .preceding(earlier(dates.selectionDay, market.lastPriceDayBy(await latestDay()) ?? state.day));
  return {
    index: selectingOn(index, dates),
    context: { ...dates, selectionDay, current: state.holdings.map(({ id }) => id), leaders: state.leaders },
  };
}

export const isUndecided = (review: StoredReview | undefined): review is StoredReview =>
  !!review && !review.lapsed && !isBinding(review.state);

/** A review that can still be worked on, for someone who may do so. */
export async function findOpenReview(
  actor: Actor,
  permission: Permission,
  ref: ReviewRef,
): Promise<Required<ReviewSubject>> {
  const { index, context, review } = await findSubject(actor, ref);
  authorize(actor, permission, index);
  if (!review) throw conflict('This is only a preview. The review opens on its selection day.');
  const { lapsed } = review;
  if (!isUndecided(review))
    throw conflict(
      lapsed
        ? 'This review has lapsed, and cannot be changed.'
        : 'This review is approved. To change it, have it revoked on its Decision screen.',
    );
  return { index, context, review };
}

export const stagesOf = (candidates: readonly Pick<Candidate, 'id' | 'stage'>[]): [string, Stage][] =>
  candidates.map(({ id, stage }) => [id, stage]);
