import { db, fromJson } from '../base/db';
import { isEditable, isOpen, statusesThat, type ProposalStatus } from '../record/proposals/status';
import type { Kind, Pending } from './kind';

/** Those of a kind that wait for someone: to submit, to vote or to announce. */
export const isWaiting = ({ staysOpen }: Kind, status: ProposalStatus): boolean =>
  isOpen(status) || (!!staysOpen && isEditable(status));

/** Each kind's proposals for some indices and for the market that are waiting, or published and not yet in effect. */
export async function pendingOf(kinds: readonly Kind[], indexIds: readonly string[]): Promise<[Kind, Pending[]][]> {
  const wanted = kinds.flatMap((kind) =>
    statusesThat((status) => isWaiting(kind, status) || status === 'published').map(
      (status) => `${kind.name} ${status}`,
    ),
  );
  const rows = await db().$queryRaw<Pending[]>`
    SELECT p.*, (SELECT content FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1)
    FROM "Proposal" AS p
    WHERE (p."indexId" = ANY(${indexIds}::text[]) OR p."indexId" IS NULL) AND p.kind || ' ' || p.status = ANY(${wanted}::text[])
    ORDER BY p."createdAt"`;
  return kinds.map((kind) => [
    kind,
    rows
      .filter((row) => row.kind === kind.name)
      .map(({ content, ...proposal }) => ({
        ...proposal,
        content: content ? fromJson(kind.content, content) : undefined,
      })),
  ]);
}
