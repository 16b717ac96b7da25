import { authorize, type Person } from '../base/access';
import { now } from '../base/clock';
import { db, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { hashOf } from '../base/hash';
import { notify } from '../base/mail';
import { resumeHeldRuns } from '../record/indices/runs';
import type { StoredIndex } from '../record/indices/stored-index';
import { marketVersion } from '../record/market/load-market';
import { versionsOf } from '../record/proposals/matter';
import { moveTo, type Policy, type Proposal } from '../record/proposals/proposal';
import { isBinding } from '../record/proposals/status';
import { lacksQuorum, policyFor, type Deciders } from './electorate';
import { decidersOf, differencesOf, pathOfProposal, type Kind } from './kind';
import { recusedFrom } from './recusal';

export interface Submitting<Content> {
  kind: Kind<Content>;
  actor: Person;
  index: StoredIndex | undefined;
  proposal: Proposal;
  /** What is decided. */
  content: NoInfer<Content>;
  /** What it was worked out from. */
  inputs: object;
  /** Others who wrote part of it, and so cannot approve it either. */
  coAuthorIds?: readonly string[];
  note?: string;
  /** In place of its kind's. */
  deciders?: Deciders;
}

/** Inside a change: freezes a proposal under one hash and puts it to the vote. Votes on earlier submissions stop counting. */
export async function submitProposal<Content>(submitting: Submitting<Content>): Promise<string> {
  const { kind, actor, index, proposal, note, deciders, coAuthorIds = [] } = submitting;
  authorize(actor, 'propose', index);
  const versions = await versionsOf(proposal);
  const previous = versions.find((each) => each.proposal.id === proposal.id)?.submission;
  const outdated = async (): Promise<boolean> => (await differencesOf(kind, proposal)).length > 0;
  const undecidable = previous && (await lacksQuorum(decidersOf(kind, previous), index, previous));
  if (proposal.status === 'submitted' && !undecidable && !(await outdated()))
    throw conflict('This is submitted already. Withdraw it to change it.');
  if (isBinding(proposal.status) && !(await outdated())) throw conflict('This is approved already.');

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
  // What an earlier version's author wrote may still be in this one.
  const authorIds = [actor.id, ...coAuthorIds, ...versions.map(({ submission }) => submission.authorId)];
  const terms = await policyFor(deciders ?? kind.decidedBy, index, [...authorIds, ...(await recusedFrom(proposal))]);
  const policy: Policy = deciders ? { ...terms, deciders } : terms;
  const hash = hashOf({ ...frozen, policy });
  await db().submission.create({ data: { ...frozen, policy: toJson(policy), hash, at: now() }, select: { id: true } });
  await moveTo('submitted', actor, proposal, { hash, reason: note });
  await notify(policy.electorate, `Waiting for you: ${proposal.title}`, await pathOfProposal(kind, proposal));
  // A held day lists what is still to be voted on.
  await resumeHeldRuns();
  return hash;
}
