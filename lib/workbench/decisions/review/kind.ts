import { formatDay } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { frozenInputs, type ProposalKindRules } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { pathOnReview } from '../../record/reviews/review-path';
import { reviewOfProposal } from '../../record/reviews/stored-review';
import { draftRebalance } from './announce-rebalance';
import { inputDifferences } from './input-differences';
import { liveInputs } from './review-inputs';
import { storedInputs } from './stored-inputs';

export const reviewRules: ProposalKindRules = {
  decidedBy: 'committee',
  path: pathOnReview('decision'),

  async differences(proposal, submission) {
    const subject = await reviewOfProposal(proposal);
    const { overdue, rebalanceDay } = subject.review;
    if (overdue)
      return [{ subject: 'The review', what: 'Rebalance day', was: formatDay(rebalanceDay), now: 'has passed' }];
    const { inputs, fingerprint } = await liveInputs(subject);
    if (fingerprint === fromJson(reviewContent, submission.content).fingerprint) return [];
    return inputDifferences(subject.index.rulebook, await frozenInputs(storedInputs, submission), inputs);
  },

  async onApproved(proposal, submission) {
    const { plan } = fromJson(reviewContent, submission.content);
    await draftRebalance(await reviewOfProposal(proposal), plan, await frozenInputs(storedInputs, submission));
  },
};
