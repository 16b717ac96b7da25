import { authorize, type Person } from '../base/access';
import { change } from '../base/db';
import { conflict, forbidden, invalid } from '../base/errors';
import { resumeHeldRuns } from '../record/indices/runs';
import { indexOf } from '../record/indices/stored-index';
import { getProposal, latestSubmission, type FrozenSubmission } from '../record/proposals/proposal';
import type { ProposalStatus } from '../record/proposals/status';
import { close } from './close';
import type { Kind, KindOf } from './kind';

/** Its author can, and so can any analyst. A member who opposes it votes. */
export const mayWithdraw = (actor: Person, submission: FrozenSubmission | undefined): boolean =>
  submission?.authorId === actor.id || actor.roles.includes('analyst');

/** One that is under a vote can be, and so can a rejected one that need not be settled. */
export const isWithdrawableAs = ({ staysOpen }: Kind, status: ProposalStatus): boolean =>
  status === 'submitted' || (status === 'rejected' && !staysOpen);

export interface Withdrawing {
  actor: Person;
  proposalId: string;
  reason: string;
}

export function withdraw(kindOf: KindOf, { actor, proposalId, reason }: Withdrawing): Promise<void> {
  return change(async () => {
    const proposal = await getProposal(proposalId);
    authorize(actor, 'propose', await indexOf(proposal));
    const submission = await latestSubmission(proposalId);
    if (!mayWithdraw(actor, submission)) throw forbidden('Only its author or an analyst may withdraw a proposal.');
    if (!isWithdrawableAs(kindOf(proposal), proposal.status))
      throw conflict('This is no longer under a vote, and cannot be withdrawn. Load the page again.');
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    await close('withdrawn', actor, proposal, { reason, hash: submission?.hash });
    await resumeHeldRuns();
  });
}
