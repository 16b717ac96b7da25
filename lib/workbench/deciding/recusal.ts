import { z } from 'zod';
import { authorize, type Person } from '../base/access';
import { audit } from '../base/audit';
import type { AuditAction } from '../base/audit-actions';
import { change, db, fromJson } from '../base/db';
import { conflict, invalid } from '../base/errors';
import { indexOf } from '../record/indices/stored-index';
import { getProposal, type Proposal } from '../record/proposals/proposal';
import { texts } from '../record/shapes';

const recusalsIn = ({ matterId }: Proposal): Promise<{ voterId: string; submission: { hash: string } }[]> =>
  db().vote.findMany({
    where: { choice: 'recuse', submission: { proposal: { matterId } } },
    select: { voterId: true, submission: { select: { hash: true } } },
  });

const endedRecusals = z.object({ hashes: texts });

/** Who has recused from any part of a matter, and has not stated since that the conflict has ended. */
export async function recusedFrom(proposal: Proposal): Promise<string[]> {
  const recusals = await recusalsIn(proposal);
  if (recusals.length === 0) return [];
  const endings = await db().auditEntry.findMany({
    where: { action: 'recusal.end' satisfies AuditAction, actorId: { in: recusals.map(({ voterId }) => voterId) } },
  });
  const ended = new Set(
    endings.flatMap(({ actorId, details }) =>
      fromJson(endedRecusals, details).hashes.map((hash) => `${actorId} ${hash}`),
    ),
  );
  const standing = recusals.filter(({ voterId, submission }) => !ended.has(`${voterId} ${submission.hash}`));
  return [...new Set(standing.map(({ voterId }) => voterId))];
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
    const own = (await recusalsIn(proposal)).filter(({ voterId }) => voterId === actor.id);
    await audit(actor, {
      action: 'recusal.end',
      indexId: proposal.indexId,
      summary: `Stated that the conflict of interest in “${proposal.title}” has ended`,
      reason,
      details: { proposalId, hashes: own.map(({ submission }) => submission.hash) },
    });
  });
}
