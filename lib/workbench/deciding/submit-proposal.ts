import { plural } from '../../wording/format';
import { authorize, type Person } from '../base/access';
import { db, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { hashOf } from '../base/hash';
import { notify } from '../base/mail';
import type { Prisma } from '../generated/client';
import { rulesFor } from '../kinds/kinds';
import type { StoredIndex } from '../record/indices/stored-index';
import { marketVersion } from '../record/market/load-market';
import { latestSubmission, moveTo, type Policy, type Proposal } from '../record/proposals/proposal';
import { isBinding } from '../record/proposals/status';

export interface Submitting {
  actor: Person;
  index: StoredIndex | undefined;
  proposal: Proposal;
  /** What is decided. */
  content: object;
  /** What it was worked out from. */
  inputs: object;
  /** Others who wrote part of it, and so cannot approve it either. */
  coAuthorIds?: readonly string[];
  note?: string;
}

async function policyFor({ actor, index, proposal, coAuthorIds = [] }: Submitting): Promise<Policy> {
  const { decidedBy } = rulesFor(proposal);
  const { name = 'workspace', rule = 'majority', quorum = 1 } = index?.rulebook.committee ?? {};
  const seated: Prisma.UserWhereInput = { roles: { has: 'member' }, committees: { some: { id: index?.committeeId } } };
  const who: Record<typeof decidedBy, Prisma.UserWhereInput[]> = {
    committee: [seated],
    'one-member': [seated],
    'one-colleague': [seated, { roles: { has: 'analyst' } }],
    oversight: [{ roles: { has: 'oversight' } }],
  };
  const voters = await db().user.findMany({
    where: {
      OR: who[decidedBy],
      active: true,
      id: { notIn: [actor.id, ...coAuthorIds] },
    },
    orderBy: { name: 'asc' },
  });
  const terms = decidedBy === 'committee' ? { rule, quorum } : { rule: 'second-person' as const, quorum: 1 };
  if (decidedBy === 'oversight' && voters.length === 0)
    throw conflict('Oversight must approve this, and nobody else has that role. Ask an admin.');
  if (voters.length < terms.quorum) {
    throw conflict(
      `This needs ${plural(terms.quorum, 'approval')}, and the ${name} has ${plural(voters.length, 'member')} who did not write it. Ask an admin to seat more.`,
    );
  }
  return { ...terms, electorate: voters.map(({ id }) => id) };
}

/** Inside a change: freezes a proposal under one hash and puts it to the vote. Votes on earlier submissions stop counting. */
export async function submitProposal(submitting: Submitting): Promise<string> {
  const { actor, index, proposal, note } = submitting;
  authorize(actor, 'propose', index);
  const rules = rulesFor(proposal);
  const previous = await latestSubmission(proposal.id);
  const outdated = async (): Promise<boolean> => !!previous && (await rules.differences(proposal, previous)).length > 0;
  if (proposal.status === 'submitted' && !(await outdated()))
    throw conflict('This is submitted already. Withdraw it to change it.');
  if (isBinding(proposal.status) && !(rules.reopens && (await outdated()))) throw conflict('This is approved already.');

  const frozen = {
    proposalId: proposal.id,
    number: (previous?.number ?? 0) + 1,
    content: toJson(submitting.content),
    inputs: toJson(submitting.inputs),
    rulebookHash: index?.rulebookHash ?? null,
    marketVersion: await marketVersion(),
    note: note ?? null,
    authorId: actor.id,
  };
  const policy = await policyFor(submitting);
  const hash = hashOf({ ...frozen, policy });
  await db().submission.create({ data: { ...frozen, policy: toJson(policy), hash }, select: { id: true } });
  await moveTo('submitted', actor, proposal, { hash, reason: note });
  await notify(policy.electorate, `Waiting for you: ${proposal.title}`, await rules.path(proposal));
  return hash;
}
