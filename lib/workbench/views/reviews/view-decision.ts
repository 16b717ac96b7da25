import { later, type Day } from '../../../engine/day';
import { fieldWarnings } from '../../../engine/selection/field-warnings';
import { choicesAmong, type Choice } from '../../../wording/choices';
import type { Sheet } from '../../../wording/sheet';
import { may, type Person } from '../../base/access';
import { cachedLatest } from '../../base/cache';
import { hashOf } from '../../base/hash';
import { threadsOf, type Thread } from '../../deciding/comments';
import { standingOf, type ProposalStanding } from '../../deciding/standing';
import { findSignOff } from '../../decisions/relevance/sign-off';
import { hindsightOf, noteOn, type Hindsight } from '../../decisions/review/hindsight';
import { reviewKind } from '../../decisions/review/kind';
import { liveInputs } from '../../decisions/review/review-inputs';
import { storedInputs } from '../../decisions/review/stored-inputs';
import { needsNewDay, submitObstacle } from '../../decisions/review/submit-review';
import { namesOfPeople } from '../../people/find-people';
import { announcementOf } from '../../record/announcements/stored-announcement';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { findSubject, isUndecided, reviewsOf, type ReviewRef } from '../../record/reviews/stored-review';
import { dataWarnings } from './data-warnings';
import { backgroundOf, type Background } from './earlier-selections';
import { planUpdates } from './plan-updates';
import { headingOf, type ReviewHeading } from './view-review';
import { namedExceptions, type NamedException } from './view-weights';
import { analyseWeights, type WeightAnalysis } from './weights';

export interface DecisionView {
  heading: ReviewHeading;
  /** What was submitted, while that stands; otherwise what would be. */
  analysis?: WeightAnalysis;
  background?: Background;
  /** Those that a comment can be on. */
  companies: Choice[];
  /** Questions on its theme verdicts that have no answer. */
  queries: Thread[];
  exceptions: NamedException[];
  warnings: string[];
  problem?: string;
  /** None in a preview. */
  proposal?: ProposalStanding;
  /** Set where this person could submit it now, but for any `obstacle`. */
  submit?: { fingerprint: string; obstacle?: string; earliestNewDay?: Day };
  announcementSlug?: string;
  /** Where other weights will arrive than its targets. */
  updates?: Sheet;
  /** Where its inputs have changed since its approval. */
  hindsight?: Hindsight & { noted?: { reason: string; authorName: string }; mayNote: boolean };
}

/** `asSubmitted` shows the last submission even where it no longer stands. */
export async function viewDecision({
  actor,
  asSubmitted,
  ...ref
}: ReviewRef & { actor: Person; asSubmitted?: boolean }): Promise<DecisionView> {
  const subject = await findSubject(actor, ref);
  const { index, review, context } = subject;
  const heading = await headingOf(subject);
  const live = await liveInputs(subject);
  const proposal = review && (await standingOf(reviewKind, actor, index, review.proposal));
  const standing = !!proposal?.stands;
  const submission = proposal && (standing || asSubmitted) ? await latestSubmission(proposal.id) : undefined;
  const inputs = submission ? await frozenInputs(storedInputs, submission) : live.inputs;

  const submit =
    isUndecided(review) && !standing && proposal?.mayPropose
      ? {
          fingerprint: live.fingerprint,
          obstacle: await submitObstacle({ ...subject, review }, live),
          earliestNewDay: needsNewDay(subject, live) ? later(index.workingDay, context.rebalanceDay) : undefined,
        }
      : undefined;
  const announcement = proposal && (await announcementOf(proposal.id));
  const hindsight = review && isBinding(review.state) ? await hindsightOf({ ...subject, review }) : undefined;
  const analysis = await analyseWeights(subject, inputs);
  const signOff = review && (await findSignOff(review.id));
  const { plan, companies } = inputs;
  // What the earlier selections are can change only with a level, or with the status of a review.
  const key = hashOf([
    ref,
    submission?.hash ?? live.fingerprint,
    index.checkpointId,
    (await reviewsOf(index)).map(({ state }) => state),
  ]);
  return {
    heading,
    background: plan && (await cachedLatest('backgrounds', 12, key, () => backgroundOf(subject, { plan, companies }))),
    companies: choicesAmong(live.market, analysis?.lines.map(({ id }) => id) ?? []),
    hindsight: hindsight && { ...hindsight, noted: await noteOn(hindsight.key), mayNote: may(actor, 'propose', index) },
    analysis,
    queries: signOff ? (await threadsOf([signOff.id], await namesOfPeople())).filter(({ isOpen }) => isOpen) : [],
    exceptions: namedExceptions(inputs, index.rulebook),
    warnings: [
      ...fieldWarnings(index.rulebook, live.market, context.selectionDay),
      ...dataWarnings(live.market, inputs.companies, context.selectionDay, heading.rebalanceDay),
    ],
    problem: inputs.problem,
    proposal,
    submit,
    announcementSlug: announcement?.slug,
    updates: review && (await planUpdates({ ...subject, review }, live.market, inputs)),
  };
}
