import type { Day } from '../../../engine/day';
import { formatDay, formatMonth } from '../../../wording/format';
import { db } from '../../base/db';
import { differing, waitingFor, type Hold, type Kind } from '../../deciding/kind';
import { laterChangeOn } from '../../deciding/revocable';
import { componentsOf } from '../../record/indices/levels';
import type { StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, type Proposal } from '../../record/proposals/proposal';
import { reviewContent, type ReviewContent } from '../../record/proposals/review-content';
import { isAnnounced, isDecided } from '../../record/proposals/status';
import { pathOnReview } from '../../record/reviews/review-path';
import { reviewOfProposal, reviewsOf, type StoredReview } from '../../record/reviews/stored-review';
import { draftNewcomersActions } from '../action/announce-actions';
import { relevanceObstacle } from '../relevance/sign-off';
import { rebalanceDraft } from './announce-rebalance';
import { inputDifferences } from './input-differences';
import { reviewAgenda } from './review-agenda';
import { liveInputs } from './review-inputs';
import { storedInputs } from './stored-inputs';

/**
 * Day to day, an undecided review holds nothing up: it becomes overdue. But where the data already goes past its
 * deadline, the run is catching up on past days, and waits for it.
 */
function holdOf(
  { state, deadline, overdue, scheduledDay }: StoredReview,
  { workingDay }: StoredIndex,
  dataEnd: Day,
): Hold | undefined {
  const review = `the ${formatMonth(scheduledDay)} review`;
  const catchingUp = dataEnd > deadline;
  if (state === 'approved') return waitingFor(`the announcement of ${review}`, catchingUp ? workingDay : deadline);
  const undecided = !isDecided(state) && !overdue;
  return undecided && catchingUp ? waitingFor(`the decision on ${review}`, workingDay) : undefined;
}

const rebalanceDayOf = async (proposal: Proposal): Promise<Day> =>
  (await reviewOfProposal(proposal)).review.rebalanceDay;

export const reviewKind: Kind<ReviewContent> = {
  name: 'review',
  content: reviewContent,
  decidedBy: 'committee',
  path: pathOnReview('decision'),
  staysOpen: true,
  lapsesAtEnd: true,

  async differences({ proposal, submission, content }) {
    const subject = await reviewOfProposal(proposal);
    const { overdue, rebalanceDay } = subject.review;
    if (overdue)
      return [{ subject: 'The review', what: 'Rebalance day', was: formatDay(rebalanceDay), now: 'has passed' }];
    const { inputs, fingerprint } = await liveInputs(subject);
    const differences =
      fingerprint === content.fingerprint
        ? []
        : inputDifferences(subject.index.rulebook, await frozenInputs(storedInputs, submission), inputs);
    if (differences.length > 0) return differences;
    const relevance = await relevanceObstacle(subject);
    if (relevance) return differing('The review', 'Theme relevance', 'signed off', relevance);
    // Its voters were told that their votes no longer count, so taking the exception back does not revive them.
    const amended = await db().amendment.count({ where: { reviewId: subject.review.id, at: { gt: submission.at } } });
    return amended > 0 ? differing('The review', 'Exceptions', 'as submitted', 'changed, and changed back') : [];
  },
  async changes(earlier, later) {
    const { rulebook } = (await reviewOfProposal(later.proposal)).index;
    const [was, now] = await Promise.all(
      [earlier, later].map(async ({ submission, content }) => ({
        ...(await frozenInputs(storedInputs, submission)),
        plan: content.plan,
      })),
    );
    return inputDifferences(rulebook, was, now);
  },

  async holds(pending, { index, market, dataEnd }) {
    if (!pending.some(({ indexId, status }) => indexId === index.id && !isAnnounced(status))) return [];
    // By the typical component, so that one close with a mistyped date does not look like days to catch up on.
    const lastCloses = (await componentsOf(index.id))
      .map(({ id }) => market.listing(id).lastCloseDay(dataEnd) ?? '')
      .sort();
    const reach = lastCloses[lastCloses.length >> 1] ?? dataEnd;
    return (await reviewsOf(index, { unfinished: true })).flatMap((review) => holdOf(review, index, reach) ?? []);
  },

  announces: async ({ proposal, submission, content }) => [
    await rebalanceDraft(await reviewOfProposal(proposal), content.plan, await frozenInputs(storedInputs, submission)),
  ],
  onPublished: draftNewcomersActions,
  takesEffect: ({ content }, { rebalanced }) => rebalanced.some((day) => day === content?.plan.scheduledDay),

  revocation: {
    effect: async () =>
      'The composition stays as it is. The review goes back to the analysts, and can be submitted again.',
    dayOf: rebalanceDayOf,
    obstacle: async (matter) => laterChangeOn(matter, await rebalanceDayOf(matter.proposal)),
    // A day that it was moved to was that of the version that is revoked.
    onRevoked: async ({ proposal: { id } }) =>
      void (await db().proposal.update({ where: { id }, data: { day: null } })),
  },
  task: { vote: 'Vote', prepare: 'Prepare and submit' },
  agenda: (home) => reviewAgenda(reviewKind, home),
  // Each exception has an audit entry of its own in the register, so only a moved day is left to list.
  registers: {
    discretion: async ({ content }) => (content.moved ? 'Its rebalance was moved to a later day.' : undefined),
  },
};
