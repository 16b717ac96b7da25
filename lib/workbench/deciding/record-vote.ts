import { SYSTEM, type Person } from '../base/access';
import { audit } from '../base/audit';
import { now } from '../base/clock';
import { change, db } from '../base/db';
import { conflict, invalid, notFound } from '../base/errors';
import { notify } from '../base/mail';
import type { Choice } from '../generated/enums';
import { resumeHeldRuns } from '../record/indices/runs';
import { indexOf } from '../record/indices/stored-index';
import { getProposal, latestSubmission, moveTo } from '../record/proposals/proposal';
import { close } from './close';
import { draftAnnouncement } from './draft-announcement';
import { voteRefusal } from './electorate';
import { decidersOf, matterOf, pathOfProposal, type Kind, type KindOf, type Matter } from './kind';
import { tally, type Tally } from './tally';

const VERBS: Record<Choice, string> = { approve: 'Voted for', reject: 'Voted against', recuse: 'Recused from' };

export interface Ballot {
  actor: Person;
  hash: string;
  choice: Choice;
  reason?: string;
}

async function approve(kind: Kind, matter: Matter): Promise<void> {
  const { proposal, submission } = matter;
  await moveTo('approved', SYSTEM, proposal, { hash: submission.hash });
  await draftAnnouncementsOf(kind, matter);
  await kind.onApproved?.(matter);
  // With nothing to announce, it holds at once.
  if (!kind.announces && !kind.staysOpen && (await getProposal(proposal.id)).status === 'approved')
    await moveTo('in_effect', SYSTEM, proposal);
}

/** A vote is for one hash. The vote that settles a proposal decides it, in the same transaction. */
export function recordVote(kindOf: KindOf, { actor, hash, choice, reason }: Ballot): Promise<Tally['outcome']> {
  return change(async () => {
    const proposal = await db().proposal.findFirst({ where: { submissions: { some: { hash } } } });
    if (!proposal) throw notFound('There is no such proposal.');
    const index = await indexOf(proposal);
    const submission = await latestSubmission(proposal.id);
    if (submission?.hash !== hash)
      throw conflict('This has been submitted again since you opened it. Read the new version, and vote on that.');
    const kind = kindOf(proposal);
    const matter = matterOf(kind, proposal, submission);
    const refusal = voteRefusal(decidersOf(kind, submission), actor, index, matter);
    if (refusal) throw refusal;
    if (choice !== 'approve' && !reason?.trim())
      throw invalid(choice === 'reject' ? 'Give your reason for rejecting it.' : 'Name your conflict of interest.');
    if ((await kind.differences(matter)).length > 0) {
      throw conflict(
        'This is outdated: something that it rests on has changed. It must be submitted again before anyone votes.',
      );
    }

    const obstacle = choice === 'approve' && (await kind.obstacle?.(matter));
    if (obstacle) throw conflict(obstacle);

    const vote = await db().vote.create({
      data: { submissionId: submission.id, voterId: actor.id, choice, reason, at: now() },
    });
    await audit(actor, {
      action: `vote.${choice}`,
      indexId: index?.id,
      summary: `${VERBS[choice]} “${proposal.title}”`,
      reason,
      details: { hash, proposalId: proposal.id },
    });
    const { outcome } = tally(submission.policy, [...submission.votes, vote]);
    if (outcome === 'approved') await approve(kind, matter);
    if (outcome === 'rejected') await close(outcome, SYSTEM, proposal, { hash });
    if (outcome === 'approved' || outcome === 'rejected') await resumeHeldRuns();
    const news =
      outcome === 'open' ? choice === 'reject' && 'A vote against' : outcome === 'no-quorum' ? 'No quorum' : 'Decided';
    if (news) await notify([submission.authorId], `${news}: ${proposal.title}`, await pathOfProposal(kind, proposal));
    return outcome;
  });
}

/** Inside the change that approves it. */
export async function draftAnnouncementsOf(kind: Kind, matter: Matter): Promise<void> {
  for (const draft of (await kind.announces?.(matter)) ?? [])
    await draftAnnouncement({ ...draft, decision: matter.proposal });
}
