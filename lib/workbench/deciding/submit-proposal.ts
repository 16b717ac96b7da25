import { authorize, type Person } from '../base/access';
import { db, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { hashOf } from '../base/hash';
import { notify } from '../base/mail';
import { resumeHeldRuns } from '../record/indices/runs';
import type { StoredIndex } from '../record/indices/stored-index';
import { marketVersion } from '../record/market/load-market';
import { latestSubmission, moveTo, type Proposal } from '../record/proposals/proposal';
import { isBinding } from '../record/proposals/status';
import { policyFor } from './electorate';
import { differencesOf, pathOfProposal, type Kind } from './kind';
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
}

/** Inside a change: freezes a proposal under one hash and puts it to the vote. Votes on earlier submissions stop counting. */
export async function submitProposal<Content>(submitting: Submitting<Content>): Promise<string> {
  const { kind, actor, index, proposal, note, coAuthorIds = [] } = submitting;
  authorize(actor, 'propose', index);
  const previous = await latestSubmission(proposal.id);
  const outdated = async (): Promise<boolean> => (await differencesOf(kind, proposal)).length > 0;
  if (proposal.status === 'submitted' && !(await outdated()))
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
  const policy = await policyFor(kind.decidedBy, index, [actor.id, ...coAuthorIds, ...(await recusedFrom(proposal))]);
  const hash = hashOf({ ...frozen, policy });
  await db().submission.create({ data: { ...frozen, policy: toJson(policy), hash }, select: { id: true } });
  await moveTo('submitted', actor, proposal, { hash, reason: note });
  await notify(policy.electorate, `Waiting for you: ${proposal.title}`, await pathOfProposal(kind, proposal));
  // A held day lists what is still to be voted on.
  await resumeHeldRuns();
  return hash;
}
