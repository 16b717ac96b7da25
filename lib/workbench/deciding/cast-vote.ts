import { may, SYSTEM, type Person } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { conflict, forbidden, invalid, notFound, type WorkbenchError } from '../base/errors';
import { notify } from '../base/mail';
import type { Choice } from '../generated/enums';
import { rulesFor } from '../kinds/kinds';
import { resumeHeldRuns } from '../record/indices/runs';
import { indexOf, type StoredIndex } from '../record/indices/stored-index';
import { latestSubmission, moveTo, type FrozenSubmission, type Proposal } from '../record/proposals/proposal';
import { tally, type Tally } from './tally';

const VERBS: Record<Choice, string> = { approve: 'Voted for', reject: 'Voted against', recuse: 'Recused from' };

const VOTING = {
  committee: 'vote',
  'one-member': 'vote',
  'one-colleague': 'propose',
  oversight: 'approve a termination or a change of rules',
} as const;

/** Why this person cannot vote on the submission, if they cannot. */
export function voteRefusal(
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
  submission: FrozenSubmission,
): WorkbenchError | undefined {
  if (submission.authorId === actor.id) return forbidden('You submitted this, so you cannot approve it.');
  const { decidedBy } = rulesFor(proposal);
  if (!may(actor, VOTING[decidedBy], index)) {
    const members = index ? `members of the ${index.rulebook.committee.name}` : 'committee members';
    return forbidden(
      `Only ${decidedBy === 'oversight' ? 'oversight' : decidedBy === 'one-colleague' ? `analysts or ${members}` : members} can vote on this.`,
    );
  }
  if (!submission.policy.electorate.includes(actor.id))
    return forbidden('You wrote part of this, or had no seat when it was submitted, so you cannot vote on it.');
  if (submission.votes.some(({ voterId }) => voterId === actor.id)) return conflict('You have voted on this already.');
  return proposal.status === 'submitted' ? undefined : conflict('The vote is over.');
}

/** A vote is for one hash. The vote that settles a proposal decides it, in the same transaction. */
export function castVote({
  actor,
  hash,
  choice,
  reason,
}: {
  actor: Person;
  hash: string;
  choice: Choice;
  reason?: string;
}): Promise<Tally['outcome']> {
  return change(async () => {
    const proposal = await db().proposal.findFirst({ where: { submissions: { some: { hash } } } });
    if (!proposal) throw notFound('There is no such proposal.');
    const index = await indexOf(proposal);
    const submission = await latestSubmission(proposal.id);
    if (submission?.hash !== hash)
      throw conflict('This has been submitted again since you opened it. Read the new version, and vote on that.');
    const refusal = voteRefusal(actor, index, proposal, submission);
    if (refusal) throw refusal;
    if (choice !== 'approve' && !reason?.trim())
      throw invalid(choice === 'reject' ? 'Give your reason for rejecting it.' : 'Name your conflict of interest.');
    const rules = rulesFor(proposal);
    if ((await rules.differences(proposal, submission)).length > 0) {
      throw conflict(
        'This is outdated: something that it rests on has changed. It must be submitted again before anyone votes.',
      );
    }

    const obstacle = choice === 'approve' && (await rules.obstacle?.(proposal, submission));
    if (obstacle) throw conflict(obstacle);

    const vote = await db().vote.create({ data: { submissionId: submission.id, voterId: actor.id, choice, reason } });
    await audit(actor, {
      action: `vote.${choice}`,
      indexId: index?.id,
      summary: `${VERBS[choice]} “${proposal.title}”`,
      reason,
      details: { hash },
    });
    const { outcome } = tally(submission.policy, [...submission.votes, vote]);
    if (outcome === 'approved' || outcome === 'rejected') {
      await moveTo(outcome, SYSTEM, proposal, { hash });
      if (outcome === 'approved') await rules.onApproved?.(proposal, submission);
      await resumeHeldRuns();
      await notify([submission.authorId], `Decided: ${proposal.title}`, await rules.path(proposal));
    }
    return outcome;
  });
}
