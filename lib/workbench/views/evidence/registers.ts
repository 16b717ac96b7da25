import { compareText } from '../../../engine/collections';
import { listed } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { actionsThat, type Register } from '../../base/audit-actions';
import { db } from '../../base/db';
import type { ActionContent } from '../../decisions/action/content';
import type { CorrectionContent } from '../../decisions/correction/kind';
import { rulesFor } from '../../kinds/kinds';
import { latestSubmission } from '../../record/proposals/proposal';
import type { ReviewContent } from '../../record/proposals/review-content';
import { isBinding, statusesThat } from '../../record/proposals/status';
import { frozenSheet } from '../../record/proposals/stored-sheet';
import { lineOf, periodOf, type AuditFilter, type AuditLine } from './audit-trail';

export interface RegisterLine extends AuditLine {
  approvedBy?: string;
}

/** Whether an approved proposal belongs in a register. Decisions for the whole market count for every index. */
const DECISIONS: Record<Register, Partial<Record<string, (content: never) => boolean>>> = {
  discretion: {
    extraordinary: () => true,
    price_override: () => true,
    correction: () => true,
    disruption: () => true,
    resumption: () => true,
    termination: () => true,
    rulebook: () => true,
    review: ({ moved }: ReviewContent) => !!moved,
  },
  disregarded: {
    price_override: () => true,
    correction: ({ restate }: CorrectionContent) => !restate,
    action: ({ cancel, replaces }: ActionContent) => cancel.length > 0 || !!replaces,
  },
};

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
      kind: { in: Object.keys(DECISIONS[register]) as string[] },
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
    if (!submission || !DECISIONS[register][proposal.kind]?.(submission.content as never)) continue;
    const approvers = submission.votes
      .filter(({ choice }) => choice === 'approve')
      .map(({ voterId }) => names.get(voterId) ?? '');
    const at = (submission.votes.at(-1) ?? submission).at.toISOString();
    const { from = '', to = '9999' } = filter;
    if (at < from || at.slice(0, 10) > to || (person && ![submission.author.name, ...approvers].includes(person)))
      continue;
    const sheet = await frozenSheet(submission);
    lines.push({
      id: proposal.id,
      at,
      actorName: submission.author.name,
      approvedBy: listed(approvers),
      reason: submission.note ?? undefined,
      summary: `${proposal.title}. ${sheet?.summary ?? 'Its rebalance was moved to a later day.'}`,
      path: await rulesFor(proposal).path(proposal),
    });
  }
  return lines.sort((a, b) => compareText(b.at, a.at));
}
