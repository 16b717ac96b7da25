import { compareText } from '../../../engine/collections';
import { listed } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { actionsThat, type Register } from '../../base/audit-actions';
import { db } from '../../base/db';
import { matterOf, pathOfProposal } from '../../deciding/kind';
import { kindOf, KINDS } from '../../kinds/kinds';
import { latestSubmission } from '../../record/proposals/proposal';
import { isBinding, statusesThat } from '../../record/proposals/status';
import { lineOf, periodOf, type AuditFilter, type AuditLine } from './audit-trail';

export interface RegisterLine extends AuditLine {
  approvedBy?: string;
}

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
      actorName: person,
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
  const names = new Map(
    (await db().user.findMany({ select: { id: true, name: true } })).map(({ id, name }) => [id, name]),
  );

  const lines: RegisterLine[] = entries.map(lineOf);
  for (const proposal of proposals) {
    const submission = await latestSubmission(proposal.id);
    const kind = kindOf(proposal);
    const line = submission && (await kind.registers[register]?.(matterOf(kind, proposal, submission)));
    if (!submission || !line) continue;
    const approvers = submission.votes
      .filter(({ choice }) => choice === 'approve')
      .map(({ voterId }) => names.get(voterId) ?? '');
    const at = (submission.votes.at(-1) ?? submission).at.toISOString();
    const { from = '', to = '9999' } = filter;
    if (at < from || at.slice(0, 10) > to || (person && ![submission.author.name, ...approvers].includes(person)))
      continue;

    lines.push({
      id: proposal.id,
      at,
      actorName: submission.author.name,
      approvedBy: listed(approvers),
      reason: submission.note ?? undefined,
      summary: `${proposal.title}. ${line}`,
      path: await pathOfProposal(kind, proposal),
    });
  }
  return lines.sort((a, b) => compareText(b.at, a.at));
}
