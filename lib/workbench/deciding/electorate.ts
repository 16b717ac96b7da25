import { plural } from '../../wording/format';
import { may, type Permission, type Person } from '../base/access';
import { conflict, forbidden, type WorkbenchError } from '../base/errors';
import { activePeople } from '../people/find-people';
import type { StoredIndex } from '../record/indices/stored-index';
import type { FrozenSubmission, Policy, Proposal } from '../record/proposals/proposal';
import { tally } from './tally';

interface Electorate {
  /** Whoever has it may vote. */
  permission: Permission;
  /** The rulebook sets the quorum, and the rule unless that is given here. Otherwise one second person is enough. */
  byRulebook?: boolean;
  rule?: 'majority';
  /** In words. `members` names the committee's. */
  who(members: string): string;
  /** Why it cannot be submitted with nobody to vote, where seating more members would not help. */
  nobody?: string;
}

const DECIDERS = {
  committee: { permission: 'vote', byRulebook: true, who: (members) => members },
  'one-member': { permission: 'vote', who: (members) => members },
  'one-colleague': { permission: 'propose', who: (members) => `analysts or ${members}` },
  oversight: {
    permission: 'approve a termination or a change of rules',
    who: () => 'oversight',
    nobody: 'Oversight must approve this, and nobody else has that role. Ask an admin.',
  },
  'oversight-majority': {
    permission: 'approve a termination or a change of rules',
    byRulebook: true,
    rule: 'majority',
    who: () => 'oversight',
  },
} satisfies Record<string, Electorate>;

export type Deciders = keyof typeof DECIDERS;
export const DECIDER_NAMES = Object.keys(DECIDERS) as Deciders[];

export const votersFor = async (
  deciders: Deciders,
  index: StoredIndex | undefined,
  barredIds: readonly string[],
): Promise<Person[]> =>
  (await activePeople()).filter(
    (person) => !barredIds.includes(person.id) && may(person, DECIDERS[deciders].permission, index),
  );

/** Who may vote on a submission now, and by what rule. `barredIds` are its authors, and those who have recused. */
export async function policyFor(
  deciders: Deciders,
  index: StoredIndex | undefined,
  barredIds: readonly string[],
): Promise<Policy> {
  const { byRulebook, nobody, rule: own, permission }: Electorate = DECIDERS[deciders];
  const { name = 'workspace', rule = 'majority', quorum = 1 } = index?.rulebook.committee ?? {};
  const voters = await votersFor(deciders, index, barredIds);
  const terms = byRulebook ? { rule: own ?? rule, quorum } : { rule: 'second-person' as const, quorum: 1 };
  if (voters.length >= terms.quorum) return { ...terms, electorate: voters.map(({ id }) => id) };
  const [body, remedy] =
    permission === 'approve a termination or a change of rules'
      ? ['oversight', 'give more people that role']
      : [`the ${name}`, 'seat more'];
  throw conflict(
    nobody ??
      `This needs ${plural(terms.quorum, 'approval')}, and ${body} has ${plural(voters.length, 'member')} who did not write it and did not recuse. Ask an admin to ${remedy}.`,
  );
}

/** Why this person cannot vote on the submission, if they cannot. */
export function voteRefusal(
  deciders: Deciders,
  actor: Person,
  index: StoredIndex | undefined,
  { proposal, submission }: { proposal: Proposal; submission: FrozenSubmission },
): WorkbenchError | undefined {
  if (submission.authorId === actor.id) return forbidden('You submitted this, so you cannot approve it.');
  const { permission, who }: Electorate = DECIDERS[deciders];
  if (!may(actor, permission, index))
    return forbidden(
      `Only ${who(index ? `members of the ${index.rulebook.committee.name}` : 'committee members')} can vote on this.`,
    );
  if (!submission.policy.electorate.includes(actor.id))
    return forbidden(
      'You wrote part of this, had recused, or had no seat when it was submitted, so you cannot vote on it.',
    );
  if (submission.votes.some(({ voterId }) => voterId === actor.id)) return conflict('You have voted on this already.');
  if (proposal.status === 'superseded')
    return conflict(
      'The vote is over: this has been amended. Load the page again, and follow its link to the new one.',
    );
  return proposal.status === 'submitted'
    ? undefined
    : conflict('The vote is over. Load the page again to see how it ended.');
}

/** Those who are awaited, but have lost their seat or their account since the vote began. */
export async function goneFrom(
  deciders: Deciders,
  index: StoredIndex | undefined,
  { policy, votes }: FrozenSubmission,
): Promise<string[]> {
  const able = await votersFor(deciders, index, []);
  return tally(policy, votes).awaited.filter((id) => !able.some((person) => person.id === id));
}

/** Whether a vote can no longer pass: too many have recused, or have gone. */
export async function lacksQuorum(
  deciders: Deciders,
  index: StoredIndex | undefined,
  submission: FrozenSubmission,
): Promise<boolean> {
  const { outcome, approvals, needed, awaited } = tally(submission.policy, submission.votes);
  if (outcome !== 'open') return outcome === 'no-quorum';
  return approvals + awaited.length - (await goneFrom(deciders, index, submission)).length < needed;
}
