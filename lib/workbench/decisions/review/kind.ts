import type { Day } from '../../../engine/day';
import { formatDay, formatMonth } from '../../../wording/format';
import { waitingFor, type Hold, type Kind } from '../../deciding/kind';
import { componentsOf } from '../../record/indices/levels';
import type { StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs } from '../../record/proposals/proposal';
import { reviewContent, type ReviewContent } from '../../record/proposals/review-content';
import { isAnnounced, isDecided } from '../../record/proposals/status';
import { pathOnReview } from '../../record/reviews/review-path';
import { reviewOfProposal, reviewsOf, type StoredReview } from '../../record/reviews/stored-review';
import { draftNewcomersActions } from '../action/announce-actions';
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

export const reviewKind: Kind<ReviewContent> = {
  name: 'review',
  content: reviewContent,
  decidedBy: 'committee',
  path: pathOnReview('decision'),
  staysOpen: true,

  async differences({ proposal, submission, content }) {
    const subject = await reviewOfProposal(proposal);
    const { overdue, rebalanceDay } = subject.review;
    if (overdue)
      return [{ subject: 'The review', what: 'Rebalance day', was: formatDay(rebalanceDay), now: 'has passed' }];
    const { inputs, fingerprint } = await liveInputs(subject);
    if (fingerprint === content.fingerprint) return [];
    return inputDifferences(subject.index.rulebook, await frozenInputs(storedInputs, submission), inputs);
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

  task: { vote: 'Vote', prepare: 'Prepare and submit' },
  agenda: (home) => reviewAgenda(reviewKind, home),
  // Each exception has an audit entry of its own in the register, so only a moved day is left to list.
  registers: {
    discretion: async ({ content }) => (content.moved ? 'Its rebalance was moved to a later day.' : undefined),
  },
};
