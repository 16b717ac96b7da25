import type { Day } from '../../engine/day';
import { db, toDate } from '../base/db';
import { ownIndexOf } from '../record/indices/stored-index';
import { isAnnounced, isBinding, statusesThat } from '../record/proposals/status';
import type { Kind, Matter } from './kind';

/** Why a decision cannot be revoked now, if it cannot. */
export async function revocationRefusal({ revocation }: Kind, matter: Matter): Promise<string | undefined> {
  const { proposal } = matter;
  if (!isBinding(proposal.status)) return 'Only an approved decision can be revoked.';
  if ('instead' in revocation) return revocation.instead;
  const { workingDay, run } = await ownIndexOf(proposal);
  // Until it is announced the index waits for it, so it has had no effect, whatever its day.
  const hasActed =
    isAnnounced(proposal.status) && (run.status === 'ended' || (await revocation.dayOf(proposal)) < workingDay);
  if (proposal.status === 'in_effect' || hasActed)
    return 'This has taken effect. Only a new decision can change what it did.';
  return revocation.obstacle?.(matter);
}

/** A change that was decided later, for the same close or a later one, was worked out on top of this decision. */
export async function laterChangeOn({ proposal, submission }: Matter, day: Day): Promise<string | undefined> {
  const later = await db().proposal.findFirst({
    where: {
      indexId: proposal.indexId,
      kind: 'extraordinary',
      id: { not: proposal.id },
      status: { in: statusesThat(isBinding) },
      day: { gte: toDate(day) },
      submissions: { some: { at: { gt: (submission.votes.at(-1) ?? submission).at } } },
    },
    orderBy: { createdAt: 'desc' },
  });
  return later ? `“${later.title}” was worked out on top of this. Revoke that first.` : undefined;
}
