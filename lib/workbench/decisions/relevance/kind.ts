import { spelledOut } from '../../../wording/format';
import type { Kind } from '../../deciding/kind';
import { loadMarket } from '../../record/market/load-market';
import { pathOnReview } from '../../record/reviews/review-path';
import { relevanceContent, verdictsOf, type RelevanceContent, type Verdict } from './verdicts';

const described = (verdict: Verdict | undefined): string =>
  verdict
    ? `${verdict.relevant ? 'Relevant' : 'Not relevant'}${verdict.category ? `, ${spelledOut(verdict.category)}` : ''}: ${verdict.reason}`
    : 'none';

export const relevanceKind: Kind<RelevanceContent> = {
  name: 'relevance',
  content: relevanceContent,
  decidedBy: 'one-member',
  path: pathOnReview('relevance'),
  staysOpen: true,
  reopens: true,
  async differences({ proposal, content }) {
    const frozen = new Map(content.verdicts.map((verdict) => [verdict.securityId, verdict]));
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
  task: { vote: 'Sign off', prepare: 'Assess relevance' },
  // It is a step of its review, which lists it.
  agenda: async () => ({}),
  // Each verdict has an audit entry of its own in the register, so the sign-off adds none.
  registers: {},
};
