import type { Named } from '../../wording/announcements/facts';
import { followingPath, proposalPath } from '../../wording/paths';
import { may, type Person } from '../base/access';
import { db } from '../base/db';
import type { Choice, ProposalStatus } from '../generated/enums';
import { namesOfPeople } from '../people/find-people';
import type { StoredIndex } from '../record/indices/stored-index';
import { attachmentOf } from '../record/proposals/attachment';
import { openRevocationOf, reasonOfStatus, storyOf, successorOf, versionsOf } from '../record/proposals/matter';
import { latestSubmission, type FrozenSubmission, type Policy, type Proposal } from '../record/proposals/proposal';
import { isBinding, isClosed } from '../record/proposals/status';
import { changesFor, type Changes } from './changes';
import { askable, threadsOf, type Thread } from './comments';
import { mayAmend } from './earlier-proposal';
import { goneFrom, lacksQuorum, voteRefusal } from './electorate';
import { decidersOf, differencesOf, matterOf, type Difference, type Kind, type Matter } from './kind';
import { recusedFrom } from './recusal';
import { revocationRefusal } from './revocable';
import { tally, type Tally } from './tally';
import { objectionsTo, prepares } from './tasks';
import { isWithdrawableAs } from './withdraw-proposal';

export interface SubmissionView extends Omit<Tally, 'awaited'> {
  number: number;
  hash: string;
  authorName: string;
  at: string;
  note?: string;
  rule: Policy['rule'];
  /** Everyone who may vote, with their vote if they have. */
  voters: { name: string; choice?: Choice; reason?: string; at?: string; gone?: boolean }[];
}

/** Where a decision stands, and what this person can do about it. */
export interface ProposalStanding {
  id: string;
  title: string;
  status: ProposalStatus;
  /** Not empty means outdated. */
  differences: Difference[];
  /** Whether its last submission is approved or under a vote that can pass, and is not outdated. */
  stands: boolean;
  /** Newest first. Only the first one's votes count. */
  submissions: SubmissionView[];
  comments: Thread[];
  /** The person who is reading, and those whom they can ask. */
  readerId: string;
  people: Named[];
  /** The name of the file that is attached. */
  attached?: string;
  mayPropose: boolean;
  mayWithdraw: boolean;
  mayVote: boolean;
  /** Why not, while the vote is open. */
  voteRefusal?: string;
  obstacle?: string;
  /** It was withdrawn, revoked or closed. */
  hasEnded: boolean;
  endedBecause?: string;
  /** The proposal that has taken its place, or that would revoke it. */
  next?: { title: string; path: string };
  changes?: Changes;
  /** Oldest first. */
  story: { number: number; at: string; actorName: string; summary: string; reason?: string }[];
  /** Where this person can amend it, with all that was typed. */
  amendPath?: string;
  /** Set on an approved decision: what revoking it would do, or why this person cannot propose that. */
  revocation?: { effect?: string; refusal?: string; rejected?: { reason?: string; objections?: string } };
  /** Why it was rejected. */
  objections?: string;
  /** What an approver is asked to confirm. */
  caution?: string;
  /** The vote is open, and can no longer pass. */
  lacksQuorum: boolean;
  /** This person has recused, and may state that the conflict has ended. */
  mayEndRecusal: boolean;
}

function viewOf(
  { hash, author, at, note, policy, votes }: FrozenSubmission,
  number: number,
  names: ReadonlyMap<string, string>,
  gone: readonly string[],
): SubmissionView {
  const { outcome, approvals, needed } = tally(policy, votes);
  const voters = policy.electorate.map((id) => {
    const vote = votes.find(({ voterId }) => voterId === id);
    return {
      name: names.get(id) ?? '',
      choice: vote?.choice,
      reason: vote?.reason ?? undefined,
      at: vote?.at.toISOString(),
      gone: gone.includes(id),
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
}

async function revocationOffer(
  kind: Kind,
  actor: Person,
  index: StoredIndex | undefined,
  matter: Matter,
): Promise<ProposalStanding['revocation']> {
  const { revocation, staysOpen } = kind;
  // The page of one that stays open has its own way back.
  if (!isBinding(matter.proposal.status) || ('instead' in revocation && staysOpen)) return undefined;
  const refusal = await revocationRefusal(kind, matter);
  if (refusal || 'instead' in revocation) return { refusal };
  const { matterId, id: revokesId } = matter.proposal;
  const tried = await db().proposal.findFirst({ where: { matterId, revokesId, status: 'rejected' } });
  const last = tried && (await latestSubmission(tried.id));
  const rejected = last ? { reason: last.note ?? undefined, objections: await objectionsTo(last) } : undefined;
  return may(actor, 'propose', index)
    ? { effect: await revocation.effect(matter), rejected }
    : { refusal: 'An analyst or a member of the committee proposes that. Those who approved it then decide.' };
}

type Ways = Pick<ProposalStanding, 'next' | 'amendPath' | 'revocation' | 'hasEnded' | 'endedBecause'>;

/** What has become of it, and the ways on that are not a vote. */
async function waysOn(
  kind: Kind,
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
  matter?: Matter,
): Promise<Ways> {
  const { id, status } = proposal;
  const hasEnded = isClosed(status) || status === 'revoked' || status === 'withdrawn';
  const next = isBinding(status)
    ? await openRevocationOf(proposal)
    : hasEnded
      ? await successorOf(proposal)
      : undefined;
  const form = !next && matter && mayAmend(actor, index, matter) ? await kind.form?.(matter) : undefined;
  return {
    hasEnded,
    endedBecause: hasEnded ? await reasonOfStatus(proposal) : undefined,
    next: next && { title: next.title, path: proposalPath(next.id) },
    amendPath: form && followingPath(form.path, id),
    revocation: matter && !next ? await revocationOffer(kind, actor, index, matter) : undefined,
  };
}

/** For a caller that has checked that the person may see it. */
export async function standingOf(
  kind: Kind,
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
): Promise<ProposalStanding> {
  const { id, title, status } = proposal;
  const versions = await versionsOf(proposal);
  const latest = versions.find((each) => each.proposal.id === id)?.submission;
  const matter = latest && matterOf(kind, proposal, latest);
  const names = await namesOfPeople();
  const differences = await differencesOf(kind, proposal);
  const open = status === 'submitted' ? matter : undefined;
  const deciders = latest ? decidersOf(kind, latest) : kind.decidedBy;
  const refusal = open && voteRefusal(deciders, actor, index, open);
  const gone = open ? await goneFrom(deciders, index, open.submission) : [];
  const isStuck = !!open && (await lacksQuorum(deciders, index, open.submission));
  const own = latest ? versions : [];
  const hasRecused = (await recusedFrom(proposal)).includes(actor.id);
  const hadRecused = versions.some(({ submission: { votes } }) =>
    votes.some(({ voterId, choice }) => voterId === actor.id && choice === 'recuse'),
  );
  const recusal = hasRecused
    ? 'You had recused from this matter, so you cannot vote on it.'
    : hadRecused && !open?.submission.policy.electorate.includes(actor.id)
      ? 'Your recusal has ended. You vote again from the next submission on.'
      : undefined;
  return {
    id,
    title,
    status,
    differences,
    stands: (!!open || isBinding(status)) && differences.length === 0 && !isStuck,
    submissions: own.map(({ submission }, i) => viewOf(submission, own.length - i, names, i === 0 ? gone : [])),
    comments: await threadsOf([id, ...versions.map((each) => each.proposal.id)], names),
    readerId: actor.id,
    people: await askable(actor, index),
    attached: (await attachmentOf(proposal))?.name,
    story: (await storyOf(proposal)).map(({ number, at, actorId, actorName, summary, reason }) => ({
      number,
      at: at.toISOString(),
      actorName: names.get(actorId ?? '') ?? actorName,
      summary,
      reason: reason ?? undefined,
    })),
    changes: open && (await changesFor(kind, actor, versions)),
    ...(await waysOn(kind, actor, index, proposal, matter)),
    mayPropose: may(actor, 'propose', index),
    mayWithdraw: isWithdrawableAs(kind, status) && prepares(actor, index, latest),
    lacksQuorum: isStuck,
    mayEndRecusal: status !== 'in_effect' && !isClosed(status) && hasRecused,
    objections: status === 'rejected' && latest ? await objectionsTo(latest) : undefined,
    mayVote: !!open && !refusal && differences.length === 0,
    voteRefusal: refusal && (recusal ?? refusal.message),
    obstacle: open && (await kind.obstacle?.(open)),
    caution: open && (await kind.caution?.(open)),
  };
}
