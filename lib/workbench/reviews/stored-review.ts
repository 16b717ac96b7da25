import type { Calendars } from '../../engine/calendar/calendars';
import { addMonths, earlier, type Day } from '../../engine/day';
import type { Market } from '../../engine/market/market';
import { variantsOf } from '../../engine/rulebook/family';
import { isBasket, type BasketRulebook } from '../../engine/rulebook/schema';
import { reviewsBetween, type ReviewDates } from '../../engine/schedule';
import type { Candidate, ReviewContext, Stage } from '../../engine/selection/types';
import { authorize, type Actor, type Permission } from '../access';
import { db, fromJson, toDay } from '../db';
import { conflict, notFound } from '../errors';
import type { Proposal, ProposalStatus } from '../generated/client';
import { asOf, getIndex, latestStates, versionOn, type StoredIndex } from '../indices/stored-index';
import { loadMarket } from '../market/load-market';
import { isDecidedFor } from '../proposals/proposal';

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
export interface OpenedContext extends ReviewContext {
  deadline: Day;
}

/** Oldest first. */
export async function reviewsOf(index: StoredIndex): Promise<StoredReview[]> {
  const rows = await db().review.findMany({
    where: { indexId: index.id },
    include: { proposals: { where: { kind: 'review' } } },
    orderBy: { scheduledDay: 'asc' },
  });
  const submitted = await db().$queryRaw<{ proposalId: string; hash: string; rebalanceDay: Day }[]>`
    SELECT DISTINCT ON ("proposalId") "proposalId", hash, content -> 'plan' ->> 'rebalanceDay' AS "rebalanceDay"
    FROM "Submission" WHERE "proposalId" = ANY(${rows.map(({ proposals }) => proposals[0].id)}::text[]) ORDER BY "proposalId", number DESC`;

  return rows.map(({ id, scheduledDay, proposals: [proposal], ...row }, i) => {
    const { deadline: ruled, ...context } = fromJson<OpenedContext>(row.context);
    const submission = submitted.find(({ proposalId }) => proposalId === proposal.id);
    const rebalanceDay =
      submission?.rebalanceDay ?? (context.selectionDay < context.rebalanceDay ? ruled : context.rebalanceDay);
    const deadline = rebalanceDay > context.selectionDay ? rebalanceDay : ruled;
    const overdue = !isDecidedFor(proposal.status) && index.workingDay > deadline;
    const lapsed = overdue && i < rows.length - 1;
    return {
      id,
      scheduledDay: toDay(scheduledDay),
      context,
      proposal,
      state: proposal.status,
      submissionHash: submission?.hash,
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
    .preceding(earlier(dates.selectionDay, market.lastPriceDay ?? state.day));
  return {
    index: selectingOn(index, dates),
    context: { ...dates, selectionDay, current: state.holdings.map(({ id }) => id), leaders: state.leaders },
  };
}

export const isOpen = (review: StoredReview | undefined): review is StoredReview =>
  !!review && !review.lapsed && !isDecidedFor(review.state);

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
  if (!isOpen(review))
    throw conflict(
      lapsed ? 'A later review has taken the place of this one.' : 'This review is approved, and cannot be changed.',
    );
  return { index, context, review };
}

export const stagesOf = (candidates: readonly Pick<Candidate, 'id' | 'stage'>[]): [string, Stage][] =>
  candidates.map(({ id, stage }) => [id, stage]);
