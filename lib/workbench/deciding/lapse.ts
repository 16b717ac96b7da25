import { SYSTEM } from '../base/access';
import type { AuditAction } from '../base/audit-actions';
import { db } from '../base/db';
import { moveTo, type Proposal } from '../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../record/proposals/status';

/** Inside a change: closes an announcement that is not out yet, and its schedule with it. */
export async function lapseAnnouncement(
  { slug, proposal }: { slug: string; proposal: Proposal },
  reason: string,
): Promise<void> {
  await db().schedule.deleteMany({ where: { slug } });
  await moveTo('lapsed', SYSTEM, proposal, { reason });
}

/** The same for all those of a decision. */
export async function lapseAnnouncementsOf(decision: Proposal, reason: string): Promise<void> {
  const unpublished = await db().announcement.findMany({
    where: { decisionId: decision.id, proposal: { status: { in: statusesThat(isUnsettled) } } },
    include: { proposal: true },
  });
  for (const announcement of unpublished) await lapseAnnouncement(announcement, reason);
}

/** Inside a change: closes a proposal that has nothing left to decide or to do. */
export async function lapse(proposal: Proposal, reason: string): Promise<void> {
  await lapseAnnouncementsOf(proposal, reason);
  await moveTo('lapsed', SYSTEM, proposal, { reason });
}

export async function lapseReason({ id, indexId }: Proposal): Promise<string | undefined> {
  const entry = await db().auditEntry.findFirst({
    where: { indexId, action: 'proposal.lapsed' satisfies AuditAction, details: { path: ['proposalId'], equals: id } },
  });
  return entry?.reason ?? undefined;
}
