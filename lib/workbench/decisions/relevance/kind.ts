import { spelledOut } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { loadMarket } from '../../record/market/load-market';
import type { ProposalKindRules } from '../../record/proposals/proposal';
import { pathOnReview } from '../../record/reviews/review-path';
import { relevanceContent, verdictsOf, type Verdict } from './verdicts';

const described = (verdict: Verdict | undefined): string =>
  verdict
    ? `${verdict.relevant ? 'Relevant' : 'Not relevant'}${verdict.category ? `, ${spelledOut(verdict.category)}` : ''}: ${verdict.reason}`
    : 'none';

export const relevanceRules: ProposalKindRules = {
  decidedBy: 'one-member',
  path: pathOnReview('relevance'),
  reopens: true,

  async differences(proposal, submission) {
    const frozen = new Map(
      fromJson(relevanceContent, submission.content).verdicts.map((verdict) => [verdict.securityId, verdict]),
    );
    const { market } = await loadMarket();
    return (await verdictsOf(proposal.reviewId ?? undefined)).flatMap((verdict) => {
      const before = frozen.get(verdict.securityId);
      const [was, now] = [described(before), described(verdict)];
      if (was === now && before?.evidenceHash === verdict.evidenceHash) return [];
      return {
        subject: market.listing(verdict.securityId).security.name,
        what: was === now ? 'Verdict, on new evidence' : 'Verdict',
        was,
        now,
      };
    });
  },
};
