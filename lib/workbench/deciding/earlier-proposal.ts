import { PROPOSAL_STATUS } from '../../wording/labels';
import { authorize, may, type Person } from '../base/access';
import { db } from '../base/db';
import { conflict } from '../base/errors';
import { indexOf, type StoredIndex } from '../record/indices/stored-index';
import type { Version } from '../record/proposals/matter';
import { getProposal, latestSubmission, type Proposal } from '../record/proposals/proposal';
import { isBinding, isEditable, statusesThat } from '../record/proposals/status';
import { latestMatter, type Kind } from './kind';
import { recusedFrom } from './recusal';
import { mayWithdraw } from './withdraw-proposal';

/** Whether someone may put another proposal in its place. */
export const mayAmend = (actor: Person, index: StoredIndex | undefined, { proposal, submission }: Version): boolean =>
  may(actor, 'propose', index) &&
  (isEditable(proposal.status) || (proposal.status === 'submitted' && mayWithdraw(actor, submission)));

/** The proposal that a form was opened from, for someone who may amend it. */
export async function amendable(actor: Person, proposalId: string): Promise<Version> {
  const proposal = await getProposal(proposalId);
  const index = await indexOf(proposal);
  authorize(actor, 'propose', index);
  const submission = await latestSubmission(proposalId);
  if (submission && mayAmend(actor, index, { proposal, submission })) return { proposal, submission };
  throw conflict(
    proposal.status === 'submitted'
      ? `“${proposal.title}” is under a vote. Only its author or an analyst may amend it.`
      : `“${proposal.title}” is ${PROPOSAL_STATUS[proposal.status].label.toLowerCase()} by now, and can no longer be amended. Its page says what became of it.`,
  );
}

/** A matter is taken up again soon or not at all, and contents can be large. */
const MOST_COMPARED = 20;

/**
 * The proposal whose matter a new one takes up: the one that it amends, or else the latest on the same thing that did not
 * pass or that someone recused from. So entering it anew sheds no recusal.
 */
export async function earlierProposal<Content>(
  actor: Person,
  { kind, index, content }: { kind: Kind<Content>; index?: StoredIndex; content: Content },
  follows: string | undefined,
): Promise<Proposal | undefined> {
  const where = { kind: kind.name, indexId: index?.id ?? null };
  if (follows) return (await amendable(actor, follows)).proposal;
  const recused = { submissions: { some: { votes: { some: { choice: 'recuse' } } } } } as const;
  const candidates = await db().proposal.findMany({
    where: kind.isSameMatter ? { ...where, OR: [{ status: { in: statusesThat(isEditable) } }, recused] } : where,
    orderBy: { createdAt: 'desc' },
    take: kind.isSameMatter ? MOST_COMPARED : 1,
  });
  for (const proposal of candidates) {
    const earlier = await latestMatter(kind, proposal);
    // With no way to tell, one that was decided is over, but for the recusals of one that was revoked.
    const isOver =
      isBinding(proposal.status) || (proposal.status === 'revoked' && (await recusedFrom(proposal)).length === 0);
    if (earlier && (kind.isSameMatter?.(earlier.content, content) ?? !isOver)) return proposal;
  }
  return undefined;
}
