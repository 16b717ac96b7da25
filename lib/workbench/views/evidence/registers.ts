import { z } from 'zod';
import { compareText } from '../../../engine/collections';
import { listed, sentence } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { entryOf } from '../../base/audit';
import { actionsThat, type Register } from '../../base/audit-actions';
import { db } from '../../base/db';
import { matterOf, pathOfProposal } from '../../deciding/kind';
import { bearingOn, verdictRecords } from '../../decisions/relevance/verdict-records';
import type { AuditEntry } from '../../generated/client';
import { kindOf, KINDS } from '../../kinds/kinds';
import { namesOfPeople } from '../../people/find-people';
import { frozenInputs, latestSubmission, type FrozenSubmission } from '../../record/proposals/proposal';
import { isBinding, statusesThat } from '../../record/proposals/status';
import { maybeText, text } from '../../record/shapes';
import { linesOf, madeBy, periodOf, type AuditFilter, type AuditLine } from './audit-trail';
import { DETAILS } from './entry-details';

export interface RegisterLine extends AuditLine {
  approvedBy?: string;
}

const approversOf = ({ votes }: FrozenSubmission): string[] =>
  votes.filter(({ choice }) => choice === 'approve').map(({ voterId }) => voterId);

/** Who approved the review with this exception in it. Nobody did, where it was taken back first. */
async function approversOfException(entry: AuditEntry): Promise<string[]> {
  const { reviewId, securityId } = DETAILS.mention(entryOf(entry));
  const proposal =
    reviewId && (await db().proposal.findUnique({ where: { reviewId_kind: { reviewId, kind: 'review' } } }));
  const submission = proposal && isBinding(proposal.status) && (await latestSubmission(proposal.id));
  if (!submission) return [];
  const { exceptions } = await frozenInputs(
    z.object({ exceptions: z.array(z.object({ securityId: maybeText, reason: text })) }),
    submission,
  );
  return exceptions.some((each) => each.securityId === securityId && each.reason === entry.reason)
    ? approversOf(submission)
    : [];
}

const verdictLines = async (filter: AuditFilter, personId: string | undefined): Promise<RegisterLine[]> =>
  (await verdictRecords({ ...(filter.indexId && (await bearingOn(filter.indexId))), at: periodOf(filter) }))
    .filter(({ authorId, signOff }) => !personId || [authorId, signOff?.personId].includes(personId))
    .map(({ id, place, path, name, verdict, reason, authorName, at, signOff }) => ({
      id: `verdict ${id}`,
      at,
      actorName: authorName,
      approvedBy: signOff?.name,
      reason,
      summary: `Judged ${name} for “${place}”: ${verdict}`,
      path,
    }));

/** Every use of discretion, or every input that was set aside, with who did it and why. Newest first. */
export async function readRegister({
  actor,
  register,
  ...filter
}: AuditFilter & { actor: Actor; register: Register }): Promise<RegisterLine[]> {
  authorize(actor, 'read the audit trail');
  const { person, indexId } = filter;
  const forIndex = indexId ? [{ indexId }, { indexId: null }] : undefined;
  const entries = await db().auditEntry.findMany({
    where: {
      action: { in: actionsThat((traits) => traits.register === register) },
      ...(await madeBy(person)),
      OR: forIndex,
      at: periodOf(filter),
    },
  });
  const proposals = await db().proposal.findMany({
    where: {
      kind: { in: KINDS.filter(({ registers }) => registers[register]).map(({ name }) => name) },
      status: { in: statusesThat(isBinding) },
      OR: forIndex,
    },
  });
  const names = await namesOfPeople();
  const personId = [...names].find((known) => known.includes(person ?? ''))?.[0] ?? person;

  const lines: RegisterLine[] = [];
  for (const [i, line] of (await linesOf(entries)).entries())
    lines.push({
      ...line,
      approvedBy: listed((await approversOfException(entries[i])).map((id) => names.get(id) ?? '')) || undefined,
    });
  if (register === 'discretion') lines.push(...(await verdictLines(filter, personId)));
  for (const proposal of proposals) {
    const submission = await latestSubmission(proposal.id);
    const kind = kindOf(proposal);
    const line = submission && (await kind.registers[register]?.(matterOf(kind, proposal, submission)));
    if (!submission || !line) continue;
    const approvers = approversOf(submission);
    const at = (submission.votes.at(-1) ?? submission).at.toISOString();
    const { from = '', to = '9999' } = filter;
    if (at < from || at.slice(0, 10) > to || (personId && ![submission.authorId, ...approvers].includes(personId)))
      continue;

    lines.push({
      id: proposal.id,
      at,
      actorName: submission.author.name,
      approvedBy: listed(approvers.map((id) => names.get(id) ?? '')),
      reason: submission.note ?? undefined,
      summary: `${sentence(proposal.title)} ${line}`,
      path: await pathOfProposal(kind, proposal),
    });
  }
  return lines.sort((a, b) => compareText(b.at, a.at));
}
