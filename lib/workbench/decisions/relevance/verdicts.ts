import * as z from 'zod';
import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { ThemeRow } from '../../../engine/market/rows';
import { Timelines } from '../../../engine/market/timelines';
import { themeOf } from '../../../engine/rulebook/family';
import { exposureSchema, type Exposure } from '../../../themes/exposure';
import { db, fromJson, toDate } from '../../base/db';
import type { Prisma } from '../../generated/client';
import { signedVerdicts } from '../../record/market/decided-themes';
import type { StoredMarket } from '../../record/market/market-state';
import { latestSubmission } from '../../record/proposals/proposal';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { maybeText, text } from '../../record/shapes';
import { themeOfReview } from '../../record/themes/stored-themes';
import { universeOf } from '../../record/themes/stored-universe';
import { evidenceOn } from './evidence';

export interface Verdict {
  securityId: string;
  relevant: boolean;
  category?: string;
  reason: string;
  exposure?: Exposure;
  carriedOver: boolean;
  evidenceHash: string;
  authorId: string;
  authorName: string;
}

export const storedVerdict: z.ZodType<Verdict> = z.looseObject({
  securityId: text,
  relevant: z.boolean(),
  category: maybeText,
  reason: text,
  exposure: exposureSchema.optional(),
  carriedOver: z.boolean(),
  evidenceHash: text,
  authorId: text,
  authorName: text,
});

/** What the sign-off's proposal decides. */
export const relevanceContent = z.object({ selectionDay: text, verdicts: z.array(storedVerdict) });
export type RelevanceContent = z.output<typeof relevanceContent>;

/** What was last said of a company before this review: by a signed-off verdict, or by an imported theme row. */
export interface EarlierVerdict extends ThemeRow {
  /** None on an imported row. */
  evidenceHash?: string;
  exposure?: Exposure;
  /** The day on which it was given, where it is one of the theme's own. */
  judged?: Day;
}

export const THEME_LIST = 'theme_list';

export const verdictsOf = async (reviewId: string | undefined): Promise<Verdict[]> =>
  reviewId ? latestVerdicts({ reviewId }) : [];

/** The latest on each company, by id. */
export async function latestVerdicts(where: Prisma.AssessmentWhereInput): Promise<Verdict[]> {
  const rows = await db().assessment.findMany({ where, include: { author: true }, orderBy: { id: 'asc' } });
  return [...new Map(rows.map((row) => [row.securityId, row])).values()]
    .sort((a, b) => compareText(a.securityId, b.securityId))
    .map(({ securityId, relevant, category, reason, exposure, carriedOver, evidenceHash, author }) => ({
      exposure: exposure ? fromJson(exposureSchema, exposure) : undefined,
      securityId,
      relevant,
      category: category ?? undefined,
      reason,
      carriedOver,
      evidenceHash,
      authorId: author.id,
      authorName: author.name,
    }));
}

/** Differs whenever a verdict, a sign-off or a document is added. */
export async function relevanceVersion(indexId: string): Promise<unknown[]> {
  return [
    await db().assessment.aggregate({ where: { review: { indexId } }, _max: { id: true } }),
    await db().vote.count({ where: { submission: { proposal: { indexId, kind: 'relevance' } } } }),
    await db().document.aggregate({ _max: { id: true } }),
    await db().documentWithdrawal.count(),
  ];
}

const importedRows = (theme: string, { tables }: StoredMarket): ThemeRow[] =>
  (tables.themes ?? []).filter((row) => row.theme === theme);

const latestBy = <Row extends ThemeRow>(rows: readonly Row[], day: Day): Map<string, Row> =>
  new Map(new Timelines(rows, ({ id }) => id).allAt(day).map((row) => [row.id, row]));

export const importedBy = (stored: StoredMarket, theme: string, day: Day): Map<string, ThemeRow> =>
  latestBy(importedRows(theme, stored), day);

/** An index's sign-offs from before verdicts were the theme's own. They count for that index alone. */
async function earlierSignOffs({ index, context }: ReviewSubject, theme: string): Promise<EarlierVerdict[]> {
  const where = {
    indexId: index.id,
    kind: 'relevance',
    status: 'approved',
    review: { scheduledDay: { lt: toDate(context.scheduledDay) }, themeVersion: null },
  } as const;
  const rows: EarlierVerdict[] = [];
  for (const { id } of await db().proposal.findMany({ where })) {
    const submission = await latestSubmission(id);
    if (!submission) continue;
    const { selectionDay: date, verdicts } = fromJson(relevanceContent, submission.content);
    rows.push(
      ...verdicts.map(({ securityId, relevant, category, reason, evidenceHash }) => ({
        date,
        theme,
        id: securityId,
        relevant,
        category,
        reason,
        evidenceHash,
      })),
    );
  }
  return rows;
}

/** Each company's last word by a day. For a review, its own verdicts are not among them. */
export async function earlierVerdicts(
  stored: StoredMarket,
  theme: string,
  day: Day,
  subject?: ReviewSubject,
): Promise<Map<string, EarlierVerdict>> {
  const signed = signedVerdicts(stored.rows).filter(
    (row) => row.theme === theme && (!row.reviewId || row.reviewId !== subject?.review?.id),
  );
  return latestBy(
    [...importedRows(theme, stored), ...(subject ? await earlierSignOffs(subject, theme) : []), ...signed],
    day,
  );
}

/**
 * The market that a review selects from: each company's theme row is its verdict in this review, or else the last one.
 * Its score is the scorer's on the selection day, unless an imported row gives one.
 */
export async function marketWithVerdicts(
  subject: ReviewSubject,
  stored: StoredMarket,
  verdicts: readonly Verdict[],
): Promise<Market> {
  const { market } = stored;
  const theme = themeOf(subject.index.rulebook);
  if (!theme) return market;
  const day = subject.context.selectionDay;

  const rows: Map<string, ThemeRow> = await earlierVerdicts(stored, theme, day, subject);
  for (const { securityId: id, relevant, category, reason } of verdicts)
    rows.set(id, { date: day, theme, id, relevant, category, reason });
  const given = importedBy(stored, theme, day);
  const own = [...rows.values()].filter(({ id }) => market.find(id));
  const { byId } = universeOf(stored, day);
  const evidence = await evidenceOn(
    { themeId: theme, theme: await themeOfReview(stored, theme, subject.review) },
    day,
    own.flatMap(({ id }) => byId.get(id) ?? []),
  );
  const scored = own.map(({ date, id, relevant, category, reason }) => ({
    date,
    theme,
    id,
    relevant,
    category,
    reason,
    score: given.get(id)?.score ?? evidence.get(id)?.scored?.score.toFixed(1),
  }));
  return market.with({ themes: [...(market.data.themes ?? []).filter((row) => row.theme !== theme), ...scored] });
}
