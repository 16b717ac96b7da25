import { actionsThat, type AuditAction } from '../../base/audit-actions';
import { db } from '../../base/db';
import { Prisma, type AuditEntry } from '../../generated/client';
import { submissionsOf, type FrozenSubmission, type Proposal } from './proposal';
import { isBinding, isOpen, statusesThat } from './status';
/** One version of what is proposed: a submission, with the proposal that it belongs to. */
export interface Version {
  proposal: Proposal;
  submission: FrozenSubmission;
}

/** Newest first: a proposal's own submissions, and then those of the proposals that it has followed. */
export async function versionsOf(proposal: Proposal): Promise<Version[]> {
  const { id, kind, matterId, createdAt } = proposal;
  const earlier = { matterId, kind, id: { not: id }, createdAt: { lte: createdAt } };
  // What led up to one that passed are versions of that one, and not of its erratum.
  const passed = await db().proposal.findFirst({
    where: { ...earlier, status: { in: statusesThat(isBinding) } },
    orderBy: { createdAt: 'desc' },
  });
  const followed = await db().proposal.findMany({
    where: {
      ...earlier,
      createdAt: { lte: createdAt, gt: passed?.createdAt },
      status: { in: ['superseded', 'revoked'] },
    },
    orderBy: { createdAt: 'desc' },
  });
  const versions: Version[] = [];
  for (const each of [proposal, ...followed])
    for (const submission of await submissionsOf(each.id)) versions.push({ proposal: each, submission });
  return versions;
}

/** The proposal that has taken another's place. */
export const successorOf = async ({
  id,
  kind,
  matterId,
  createdAt,
  indexId,
}: Proposal): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({
    where: { matterId, kind, id: { not: id }, createdAt: { gte: createdAt }, OR: [{ indexId }, { indexId: null }] },
    orderBy: { createdAt: 'desc' },
  })) ?? undefined;

/** The revocation of a decision that is under a vote, or approved and still to be announced. */
export const openRevocationOf = async ({ id, matterId }: Proposal): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({ where: { matterId, revokesId: id, status: { in: statusesThat(isOpen) } } })) ??
  undefined;

/** Oldest first: all that the audit trail has of a matter, apart from each verdict, and what belongs to another index. */
export function storyOf({ matterId, indexId }: Proposal): Promise<AuditEntry[]> {
  return db().$queryRaw`
    WITH own AS (SELECT id FROM "Proposal" WHERE "matterId" = ${matterId})
    SELECT * FROM "AuditEntry"
    WHERE ${indexId ? Prisma.sql`"indexId" = ${indexId}` : Prisma.sql`"indexId" IS NULL`}
      AND action = ANY(${actionsThat(({ topic }) => topic !== 'relevance' && topic !== 'data' && topic !== 'access')})
      AND (details ->> 'proposalId' IN (SELECT id FROM own) OR details ->> 'reviewId' = ${matterId}
        OR details ->> 'hash' IN (SELECT hash FROM "Submission" WHERE "proposalId" IN (SELECT id FROM own))
        OR details ->> 'slug' IN (SELECT slug FROM "Announcement" WHERE "proposalId" IN (SELECT id FROM own)))
    ORDER BY number`;
}

/** Why a proposal has the status that it has, where that was given. */
export async function reasonOfStatus({ id, indexId, status }: Proposal): Promise<string | undefined> {
  const entry = await db().auditEntry.findFirst({
    where: {
      indexId,
      action: `proposal.${status}` satisfies AuditAction,
      details: { path: ['proposalId'], equals: id },
    },
    orderBy: { number: 'desc' },
  });
  return entry?.reason ?? undefined;
}
