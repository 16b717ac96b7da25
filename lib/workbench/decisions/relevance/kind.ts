import { describeVerdict } from '../../../wording/themes';
import { db } from '../../base/db';
import { differing, type Difference, type Kind } from '../../deciding/kind';
import { storeRows } from '../../deciding/store-decision';
import { THEME_VERDICTS } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { frozenInputs } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { pathOnReview } from '../../record/reviews/review-path';
import { reviewOfProposal } from '../../record/reviews/stored-review';
import { queueOf } from './queue';
import { signedRows, withScores } from './signed-rows';
import { storedQueue } from './stored-queue';
import { relevanceContent, verdictsOf, type RelevanceContent, type Verdict } from './verdicts';

const described = (verdict: Verdict | undefined): string =>
  verdict ? `${describeVerdict(verdict)}: ${verdict.reason}` : 'none';

async function verdictChanges(earlier: readonly Verdict[], later: readonly Verdict[]): Promise<Difference[]> {
  const frozen = new Map(earlier.map((verdict) => [verdict.securityId, verdict]));
  const { market } = await loadMarket();
  return later.flatMap((verdict) => {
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
}

export const relevanceKind: Kind<RelevanceContent> = {
  name: 'relevance',
  content: relevanceContent,
  decidedBy: 'one-member',
  path: pathOnReview('relevance'),
  staysOpen: true,
  reopens: true,

  async differences({ proposal, submission, content }) {
    const subject = await reviewOfProposal(proposal);
    // An approved review has frozen its verdicts, whatever comes later.
    if (isBinding(subject.review.state)) return [];
    const changed = await verdictChanges(content.verdicts, await verdictsOf(subject.review.id));
    const reopened = (await queueOf(subject)).entries
      .filter(({ open }) => open)
      .flatMap(({ name, verdict }) =>
        differing(name, 'Verdict', verdict ? described(verdict) : 'none needed', 'open, on new evidence'),
      );
    if (changed.length + reopened.length > 0) return [...changed, ...reopened];
    const assessed = await db().assessment.count({ where: { reviewId: subject.review.id, at: { gt: submission.at } } });
    return assessed > 0 ? differing('The review', 'Verdicts', 'as submitted', 'given again since') : [];
  },
  async onApproved({ proposal, submission, content: { selectionDay, verdicts } }) {
    const queue = await frozenInputs(storedQueue, submission);
    const from = { theme: queue.theme.id, judged: selectionDay, reviewId: proposal.reviewId ?? undefined };
    if (verdicts.length > 0)
      await storeRows(proposal, THEME_VERDICTS, signedRows(withScores(verdicts, queue), [selectionDay], from));
  },
  changes: (earlier, later) => verdictChanges(earlier.content.verdicts, later.content.verdicts),
  revocation: { instead: 'Give another verdict, which undoes the sign-off.' },
  task: { vote: 'Sign off', prepare: 'Assess relevance' },
  // It is a step of its review, which lists it.
  agenda: async () => ({}),
  // Each verdict has a line of its own in the register, so the sign-off adds none.
  registers: {},
};
