import { authorize, type Person } from '../base/access';
import { audit } from '../base/audit';
import type { AuditAction } from '../base/audit-actions';
import { change, db } from '../base/db';
import { conflict, invalid } from '../base/errors';
import type { Prisma } from '../generated/client';
import { indexOf } from '../record/indices/stored-index';
import { getProposal, type Proposal } from '../record/proposals/proposal';

/** A review and its relevance sign-off are one matter. */
const ofMatter = ({ id, reviewId }: Proposal): Prisma.ProposalWhereInput => (reviewId ? { reviewId } : { id });

/** Who has recused from any version of a matter, and has not stated since that the conflict has ended. */
export async function recusedFrom(proposal: Proposal): Promise<string[]> {
  const recusals = await db().vote.findMany({
    where: { choice: 'recuse', submission: { proposal: ofMatter(proposal) } },
    include: { submission: { select: { hash: true } } },
  });
  const recused = new Set<string>();
  for (const { voterId, submission } of recusals) {
    const ended = await db().auditEntry.count({
      where: {
        action: 'recusal.end' satisfies AuditAction,
        actorId: voterId,
        details: { path: ['hashes'], array_contains: [submission.hash] },
      },
    });
    if (ended === 0) recused.add(voterId);
  }
  return [...recused];
}

/** Lets someone vote on a matter again, from its next submission on. */
export function endRecusal({
  actor,
  proposalId,
  reason,
}: {
  actor: Person;
  proposalId: string;
  reason: string;
}): Promise<void> {
  return change(async () => {
    const proposal = await getProposal(proposalId);
    authorize(actor, 'see what is not yet public', await indexOf(proposal));
    if (!(await recusedFrom(proposal)).includes(actor.id)) throw conflict('You have not recused from this.');
    if (!reason.trim()) throw invalid('Say why the conflict of interest has ended.');
    const submissions = await db().submission.findMany({
      where: { proposal: ofMatter(proposal), votes: { some: { voterId: actor.id, choice: 'recuse' } } },
      select: { hash: true },
    });
    await audit(actor, {
      action: 'recusal.end',
      indexId: proposal.indexId,
      summary: `Stated that the conflict of interest in “${proposal.title}” has ended`,
      reason,
      details: { proposalId, hashes: submissions.map(({ hash }) => hash) },
    });
  });
}
