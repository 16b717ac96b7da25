import { authorize, type Person } from '../base/access';
import { change } from '../base/db';
import { conflict, forbidden, invalid } from '../base/errors';
import { resumeHeldRuns } from '../record/indices/runs';
import { indexOf } from '../record/indices/stored-index';
import { getProposal, latestSubmission, moveTo, type FrozenSubmission } from '../record/proposals/proposal';
import { lapseAnnouncementsOf } from './lapse';

/** Its author can, and so can any analyst. A member who opposes it votes. */
export const mayWithdraw = (actor: Person, submission: FrozenSubmission | undefined): boolean =>
  submission?.authorId === actor.id || actor.roles.includes('analyst');

export function withdrawProposal({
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
    authorize(actor, 'propose', await indexOf(proposal));
    const submission = await latestSubmission(proposalId);
    if (!mayWithdraw(actor, submission)) throw forbidden('Only its author or an analyst may withdraw a proposal.');
    if (proposal.status !== 'submitted') throw conflict('Only a proposal that waits for approval can be withdrawn.');
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    await moveTo('withdrawn', actor, proposal, { reason, hash: submission?.hash });
    await lapseAnnouncementsOf(proposal, 'Its proposal was withdrawn.');
    await resumeHeldRuns();
  });
}
