import { groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { themeOf } from '../../../engine/rulebook/family';
import { exposureSchema } from '../../../themes/exposure';
import { reviewPath, verdictsPath } from '../../../wording/paths';
import { describeVerdict } from '../../../wording/themes';
import { db, fromJson, toDay } from '../../base/db';
import type { Prisma } from '../../generated/client';
import { namesOfPeople } from '../../people/find-people';
import { findIndices } from '../../record/indices/stored-index';
import { themeVersions } from '../../record/market/decided-themes';
import { loadMarket } from '../../record/market/load-market';
import { universeOf } from '../../record/themes/stored-universe';
import { THEME_LIST } from './verdicts';

/** A verdict as the record has it. */
export interface VerdictRecord {
  id: number;
  /** That of its review. None where it was given on a theme's own page. */
  scheduledDay?: Day;
  /** The review's title, or the theme. */
  place: string;
  path: string;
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

/** For a query: the verdicts of an index's reviews, and those given on its theme's own page. */
export async function bearingOn(indexId: string): Promise<Prisma.AssessmentWhereInput> {
  const [index] = await findIndices({ id: indexId });
  const themes = (index?.versions ?? []).flatMap(({ rulebook }) => themeOf(rulebook) ?? []);
  return { OR: [{ review: { indexId } }, { theme: { in: themes } }] };
}

/** Oldest first, each with the first sign-off that covered it. */
export async function verdictRecords(where: Prisma.AssessmentWhereInput): Promise<VerdictRecord[]> {
  const stored = await loadMarket();
  const { byId } = universeOf(stored);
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
  const reviewIds = [...new Set(wanted.flatMap(({ reviewId }) => reviewId ?? []))];
  const themes = [...new Set(wanted.flatMap(({ theme }) => theme ?? []))];
  const keyOf = ({
    reviewId,
    theme,
    securityId,
  }: Pick<(typeof wanted)[number], 'reviewId' | 'theme' | 'securityId'>): string =>
    `${reviewId ?? theme} ${securityId}`;
  const given = groupBy(
    await db().assessment.findMany({
      where: { OR: [{ reviewId: { in: reviewIds } }, { theme: { in: themes } }] },
      select: { id: true, reviewId: true, theme: true, securityId: true, at: true },
      orderBy: { id: 'asc' },
    }),
    keyOf,
  );
  const signOffs = await db().$queryRaw<
    { voterId: string; at: Date; submitted: Date; place: string; upTo: number | null }[]
  >`
    SELECT v."voterId", v.at, s.at AS submitted, coalesce(p."reviewId", s.content ->> 'themeId') AS place, (s.content ->> 'upTo')::int AS "upTo"
    FROM "Vote" AS v JOIN "Submission" AS s ON s.id = v."submissionId" JOIN "Proposal" AS p ON p.id = s."proposalId"
    WHERE v.choice = 'approve' AND (p.kind = 'relevance' AND p."reviewId" = ANY(${reviewIds}) OR p.kind = ${THEME_LIST}) ORDER BY v.at`;

  return wanted.map((row) => {
    const { id, review, theme, securityId, reason, authorId, carriedOver } = row;
    const signed = signOffs.find(
      ({ place, submitted, upTo }) =>
        place === (review?.id ?? theme) &&
        given.get(keyOf(row))?.findLast((each) => (upTo ? each.id <= upTo : each.at <= submitted))?.id === id,
    );
    return {
      id,
      scheduledDay: review ? toDay(review.scheduledDay) : undefined,
      place: review ? review.proposals[0].title : (themeVersions(stored.rows, theme ?? '').at(-1)?.name ?? theme ?? ''),
      path: review ? reviewPath(review.indexId, toDay(review.scheduledDay), 'relevance') : verdictsPath(theme ?? ''),
      securityId,
      name: byId.get(securityId)?.name ?? securityId,
      verdict: `${describeVerdict({ ...row, category: row.category ?? undefined, exposure: row.exposure ? fromJson(exposureSchema, row.exposure) : undefined })}${carriedOver ? ', carried over' : ''}`,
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
