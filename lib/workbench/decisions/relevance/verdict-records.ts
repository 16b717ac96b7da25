import { groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { verdictName } from '../../../wording/decision';
import { db, toDay } from '../../base/db';
import type { Prisma } from '../../generated/client';
import { namesOfPeople } from '../../people/find-people';
import { loadMarket } from '../../record/market/load-market';

/** A verdict as the record has it. */
export interface VerdictRecord {
  id: number;
  indexId: string;
  scheduledDay: Day;
  /** Its title. */
  review: string;
  securityId: string;
  name: string;
  verdict: string;
  reason: string;
  authorId: string;
  authorName: string;
  at: string;
  /** None where it was replaced before a sign-off, or still waits for one. */
  signOff?: { personId: string; name: string; at: string };
}

/** Oldest first, each with the first sign-off that covered it. */
export async function verdictRecords(where: Prisma.AssessmentWhereInput): Promise<VerdictRecord[]> {
  const { market } = await loadMarket();
  const names = await namesOfPeople();
  const wanted = await db().assessment.findMany({
    where,
    include: {
      review: {
        omit: { context: true },
        include: { proposals: { where: { kind: 'review' }, select: { title: true } } },
      },
    },
    orderBy: { id: 'asc' },
  });
  const reviewIds = [...new Set(wanted.map(({ reviewId }) => reviewId))];
  const keyOf = ({ reviewId, securityId }: { reviewId: string; securityId: string }): string =>
    `${reviewId} ${securityId}`;
  const given = groupBy(
    await db().assessment.findMany({
      where: { reviewId: { in: reviewIds } },
      select: { id: true, reviewId: true, securityId: true, at: true },
      orderBy: { id: 'asc' },
    }),
    keyOf,
  );
  const signOffs = await db().vote.findMany({
    where: { choice: 'approve', submission: { proposal: { kind: 'relevance', reviewId: { in: reviewIds } } } },
    select: { voterId: true, at: true, submission: { select: { at: true, proposal: { select: { reviewId: true } } } } },
    orderBy: { at: 'asc' },
  });

  return wanted.map((row) => {
    const { id, review, securityId, reason, authorId, carriedOver } = row;
    const signed = signOffs.find(
      ({ submission }) =>
        submission.proposal.reviewId === review.id &&
        given.get(keyOf(row))?.findLast(({ at }) => at <= submission.at)?.id === id,
    );
    return {
      id,
      indexId: review.indexId,
      scheduledDay: toDay(review.scheduledDay),
      review: review.proposals[0].title,
      securityId,
      name: market.find(securityId)?.security.name ?? securityId,
      verdict: `${verdictName({ ...row, category: row.category ?? undefined })}${carriedOver ? ', carried over' : ''}`,
      reason,
      authorId,
      authorName: names.get(authorId) ?? '',
      at: row.at.toISOString(),
      signOff: signed && {
        personId: signed.voterId,
        name: names.get(signed.voterId) ?? '',
        at: signed.at.toISOString(),
      },
    };
  });
}
