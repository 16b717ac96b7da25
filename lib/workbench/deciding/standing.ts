import { may, type Person } from '../base/access';
import { db } from '../base/db';
import type { Choice, ProposalStatus } from '../generated/enums';
import type { StoredIndex } from '../record/indices/stored-index';
import { submissionsOf, type FrozenSubmission, type Policy, type Proposal } from '../record/proposals/proposal';
import { isAnnounced, isBinding } from '../record/proposals/status';
import { lacksQuorum, voteRefusal } from './electorate';
import { differencesOf, matterOf, type Difference, type Kind } from './kind';
import { lapseReason } from './lapse';
import { recusedFrom } from './recusal';
import { tally, type Tally } from './tally';
import { mayWithdraw } from './withdraw-proposal';

export interface SubmissionView extends Omit<Tally, 'awaited'> {
  number: number;
  hash: string;
  authorName: string;
  at: string;
  note?: string;
  rule: Policy['rule'];
  /** Everyone who may vote, with their vote if they have. */
  voters: { name: string; choice?: Choice; reason?: string; at?: string }[];
}

/** Where a decision stands, and what this person can do about it. */
export interface ProposalStanding {
  id: string;
  title: string;
  status: ProposalStatus;
  /** Not empty means outdated. */
  differences: Difference[];
  /** Whether its last submission is under a vote or approved, and is not outdated. */
  stands: boolean;
  /** Newest first. Only the first one's votes count. */
  submissions: SubmissionView[];
  comments: { authorName: string; at: string; text: string }[];
  mayPropose: boolean;
  mayWithdraw: boolean;
  mayVote: boolean;
  /** Why not, while the vote is open. */
  voteRefusal?: string;
  obstacle?: string;
  lapsedBecause?: string;
  /** The vote is open, and can no longer pass. */
  lacksQuorum: boolean;
  /** This person has recused, and may state that the conflict has ended. */
  mayEndRecusal: boolean;
}

/** For a caller that has checked that the person may see it. */
export async function standingOf(
  kind: Kind,
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
): Promise<ProposalStanding> {
  const submissions = await submissionsOf(proposal.id);
  const latest = submissions.at(0);
  const people = await db().user.findMany({
    where: { id: { in: submissions.flatMap(({ policy }) => policy.electorate) } },
  });
  const comments = await db().comment.findMany({
    where: { proposalId: proposal.id },
    include: { author: true },
    orderBy: { id: 'asc' },
  });
  const differences = await differencesOf(kind, proposal);
  const open = proposal.status === 'submitted';
  const refusal = latest && voteRefusal(kind.decidedBy, actor, index, { proposal, submission: latest });

  const viewOf = ({ number, hash, author, at, note, policy, votes }: FrozenSubmission): SubmissionView => {
    const { outcome, approvals, needed } = tally(policy, votes);
    const voters = policy.electorate.map((id) => {
      const vote = votes.find(({ voterId }) => voterId === id);
      return {
        name: people.find((person) => person.id === id)?.name ?? '',
        choice: vote?.choice,
        reason: vote?.reason ?? undefined,
        at: vote?.at.toISOString(),
      };
    });
    return {
      number,
      hash,
      authorName: author.name,
      at: at.toISOString(),
      note: note ?? undefined,
      rule: policy.rule,
      outcome,
      approvals,
      needed,
      voters,
    };
  };
  return {
    id: proposal.id,
    title: proposal.title,
    status: proposal.status,
    differences,
    stands: (open || isBinding(proposal.status)) && differences.length === 0,
    submissions: submissions.map(viewOf),
    comments: comments.map(({ author, at, text }) => ({ authorName: author.name, at: at.toISOString(), text })),
    mayPropose: may(actor, 'propose', index),
    lapsedBecause: proposal.status === 'lapsed' ? await lapseReason(proposal) : undefined,
    mayWithdraw: open && may(actor, 'propose', index) && mayWithdraw(actor, latest),
    lacksQuorum: open && !!latest && (await lacksQuorum(kind.decidedBy, index, latest)),
    mayEndRecusal:
      !isAnnounced(proposal.status) && proposal.status !== 'lapsed' && (await recusedFrom(proposal)).includes(actor.id),
    mayVote: open && !refusal && differences.length === 0,
    voteRefusal: open ? refusal?.message : undefined,
    obstacle: open && latest ? await kind.obstacle?.(matterOf(kind, proposal, latest)) : undefined,
  };
}
