import type { ThemeRow } from '../../../engine/market/rows';
import type { Amendments, Plan, ReviewContext } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { formatDay } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { frozenInputs, type ProposalKindRules } from '../../record/proposals/proposal';
import { pathOnReview } from '../../record/reviews/review-path';
import { reviewOfProposal } from '../../record/reviews/stored-review';
import { draftRebalance } from './announce-rebalance';
import { inputDifferences } from './input-differences';
import { liveInputs, type ReviewInputs } from './review-inputs';

/** What a review's proposal decides. */
export interface ReviewContent {
  plan: Stored<Plan>;
  /** Of the inputs, to see at a glance that they still hold. */
  fingerprint: string;
  /** The committee has set the rebalance day, because the rules' own had passed. */
  moved?: boolean;
  /** With the rulebook and the market of its submission, all that the plan can be selected again from. */
  basis: { context: ReviewContext; amendments: Amendments; themes: readonly ThemeRow[] };
}

export const reviewRules: ProposalKindRules = {
  decidedBy: 'committee',
  path: pathOnReview('decision'),

  async differences(proposal, submission) {
    const subject = await reviewOfProposal(proposal);
    const { overdue, rebalanceDay } = subject.review;
    if (overdue)
      return [{ subject: 'The review', what: 'Rebalance day', was: formatDay(rebalanceDay), now: 'has passed' }];
    const { inputs, fingerprint } = await liveInputs(subject);
    if (fingerprint === fromJson<ReviewContent>(submission.content).fingerprint) return [];
    return inputDifferences(subject.index.rulebook, await frozenInputs<ReviewInputs>(submission), inputs);
  },

  async onApproved(proposal, submission) {
    const { plan } = fromJson<ReviewContent>(submission.content);
    await draftRebalance(await reviewOfProposal(proposal), plan, await frozenInputs<ReviewInputs>(submission));
  },
};
