import { groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { total } from '../../../engine/market/returns';
import { rulebookSchema } from '../../../engine/rulebook/schema';
import { FIRST_LINK, hashOfEntry, type Entry } from '../../base/audit';
import { traitsOf } from '../../base/audit-actions';
import { canonical, hashOf } from '../../base/hash';
import { tally } from '../../deciding/tally';
import { revokedBy } from '../../decisions/revocation/kind';
import { announcementContent } from '../../record/announcements/stored-announcement';
import type { Decided } from '../../record/indices/decisions';
import type { RulebookVersion } from '../../record/indices/stored-index';
import { attachmentIn } from '../../record/proposals/attachment';
import { isBinding } from '../../record/proposals/status';
import { DETAILS } from './entry-details';
import { discrepancy, isStep, isVote, type Evidence, type ProposalRecord, type SubmissionRecord } from './evidence';

/** Each entry is as it was written, and follows from the one before wherever that is there too. */
export function checkEntries(entries: Entry[]): void {
  for (const [i, entry] of entries.entries()) {
    const { number, summary, hash, previousHash } = entry;
    if (hash !== hashOfEntry(entry))
      throw discrepancy(`Audit entry ${number} (“${summary}”) is not as it was written.`);
    const before =
      number === 1 ? FIRST_LINK : entries[i - 1]?.number === number - 1 ? entries[i - 1].hash : previousHash;
    if (previousHash !== before) throw discrepancy(`Audit entry ${number} does not follow from the one before it.`);
  }
}

export function checkRulebooks({ entries, indices }: Evidence): void {
  const recorded = groupBy(
    entries.filter((entry) => traitsOf(entry).stores === 'rulebook'),
    ({ indexId }) => indexId,
  );
  for (const id of new Set([...recorded.keys(), ...indices.map((index) => index.id)])) {
    const index = indices.find((each) => each.id === id);
    const own = (recorded.get(id) ?? []).map(DETAILS.rulebook);
    if (!index || own.length !== index.versions.length)
      throw discrepancy(`The versions of the rulebook of ${id} are not those in the audit trail.`);
    if (own[0].liveDate !== index.liveDate)
      throw discrepancy(`The live date of ${id} is not the one in the audit trail, ${own[0].liveDate}.`);
    for (const [i, { version, rulebook, hash, effectiveFrom }] of index.versions.entries()) {
      if (hash !== own[i].rulebookHash || effectiveFrom !== (own[i].effectiveFrom ?? rulebook.start.date))
        throw discrepancy(`Version ${version} of the rulebook of ${id} is not as it was stored.`);
    }
  }
}

/** The hash is of the rulebook as it was stored, before a later release fills in any default of its own. */
export const versionOf = (version: number, effectiveFrom: Day, content: unknown): RulebookVersion => {
  const parsed = rulebookSchema.safeParse(content);
  if (!parsed.success)
    throw discrepancy(`Version ${version} of a rulebook, from ${effectiveFrom}, is no longer a rulebook.`);
  return { version, effectiveFrom, hash: hashOf(content), rulebook: parsed.data };
};

/** An approval, as the calculation needs it. */
export interface Approved extends Decided {
  title: string;
  indexId: string | null;
  marketVersion: number;
  /** The audit entry of its submission. */
  entry: number;
  /** It was binding after one audit entry and before the other. */
  from: number;
  until: number;
}

/** Each time that a proposal was approved, which its votes must bear out. */
function approvalsOf({ id, kind, title, indexId, submissions }: ProposalRecord, steps: Entry[]): Approved[] {
  const approvals: Approved[] = [];
  const submitted: Entry[] = [];
  let binding: Approved | undefined;
  for (const step of steps) {
    const { status = 'draft' } = traitsOf(step);
    if (status === 'submitted') submitted.push(step);
    if (binding && !isBinding(status)) [binding.until, binding] = [step.number, undefined];
    if (binding || !isBinding(status)) continue;
    const submission = submissions.at(submitted.length - 1);
    if (!submission || tally(submission.policy, submission.votes).outcome !== 'approved')
      throw discrepancy(`“${title}” counts as approved without the votes for it.`);
    const { content, marketVersion } = submission;
    const entry = submitted[submitted.length - 1].number;
    approvals.push(
      (binding = { id, kind, title, indexId, content, marketVersion, entry, from: step.number, until: Infinity }),
    );
  }
  return approvals;
}

function checkVotes({ title }: ProposalRecord, { votes }: SubmissionRecord, recorded: Entry[]): void {
  const cast = new Map(votes.map(({ voterId, choice, reason }) => [voterId, canonical([choice, reason])]));
  const changed = recorded.find(
    (entry) => cast.get(entry.actorId ?? '') !== canonical([traitsOf(entry).choice, entry.reason]),
  );
  if (changed)
    throw discrepancy(
      `The vote of ${changed.actorName} on “${title}” is not the one in audit entry ${changed.number}.`,
    );
  if (votes.length !== recorded.length) throw discrepancy(`“${title}” has a vote that is not in the audit trail.`);
}

function checkPublication({ title, kind, status, publication, submissions }: ProposalRecord, steps: Entry[]): void {
  if (!publication && (kind !== 'announcement' || status !== 'published')) return;
  const [latest, published] = [submissions.at(-1), steps.find((step) => traitsOf(step).status === 'published')];
  if (
    !publication ||
    canonical([publication.texts, publication.facts]) !==
      canonical([announcementContent.safeParse(latest?.content).data?.texts, latest?.inputs])
  )
    throw discrepancy(`What is published as “${title}” is not what was approved.`);
  if (publication.chainNumber !== published?.number || publication.chainHead !== published.hash)
    throw discrepancy(`The head of the chain that “${title}” carries is not in the audit trail.`);
}

/** No decision counts as revoked without an approved revocation of that very submission. */
function checkRevocations(entries: readonly Entry[], approved: readonly Approved[]): void {
  for (const step of entries.filter((entry) => traitsOf(entry).status === 'revoked'))
    if (!approved.some((each) => each.from < step.number && revokedBy(each) === (DETAILS.step(step).hash ?? '')))
      throw discrepancy(`Audit entry ${step.number} (“${step.summary}”) has no approved revocation behind it.`);
}

/** Each submission, vote and announcement against the audit trail, and each approval against its votes. */
export async function checkDecisions(evidence: Evidence): Promise<{ approved: Approved[]; votes: number }> {
  const idOf = DETAILS.step;
  const steps = groupBy(evidence.entries.filter(isStep), (entry) => idOf(entry).proposalId);
  const votes = groupBy(evidence.entries.filter(isVote), (entry) => DETAILS.vote(entry).hash);
  const approved: Approved[] = [];

  for await (const proposal of evidence.proposals()) {
    const { id, kind, status, title, submissions } = proposal;
    const own = steps.get(id) ?? [];
    steps.delete(id);
    const last = own.at(-1);
    if (!last || traitsOf(last).status !== status || idOf(last).kind !== kind || last.indexId !== proposal.indexId)
      throw discrepancy(`“${title}” does not stand as the audit trail left it.`);
    const submitted = own.filter((step) => traitsOf(step).status === 'submitted');
    if (submitted.length !== submissions.length)
      throw discrepancy(`The submissions of “${title}” are not those in the audit trail.`);
    for (const [i, submission] of submissions.entries()) {
      const { hash, votes: _votes, ...frozen } = submission;
      if (hash !== hashOf(frozen) || hash !== idOf(submitted[i]).hash)
        throw discrepancy(`Submission ${i + 1} of “${title}” is not as it was frozen.`);
      const attachment = attachmentIn(submission.inputs);
      if (attachment && !(await evidence.attached(attachment)))
        throw discrepancy(`${attachment.name}, which is attached to “${title}”, is missing or altered.`);
      checkVotes(proposal, submission, votes.get(hash) ?? []);
    }
    checkPublication(proposal, own);
    approved.push(...approvalsOf(proposal, own));
  }
  for (const [{ summary, number }] of steps.values())
    throw discrepancy(`The proposal of audit entry ${number} (“${summary}”) is missing.`);
  checkRevocations(evidence.entries, approved);
  return {
    approved: approved.sort((a, b) => a.entry - b.entry),
    votes: total([...votes.values()].map(({ length }) => length)),
  };
}
