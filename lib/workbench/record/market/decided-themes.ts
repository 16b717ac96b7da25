import { z } from 'zod';
import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import type { FieldRow, MarketTables, ThemeRow } from '../../../engine/market/rows';
import { shippedVersions } from '../../../files/shipped-themes';
import { exposureFields, exposureSchema } from '../../../themes/exposure';
import { themeSchema, type Theme } from '../../../themes/theme';
import { maybeText, text } from '../shapes';
import { THEME_VERDICTS, THEME_VERSIONS, type DecidedTables } from './decided-rows';

// A theme's versions and its signed-off verdicts are decisions on the market, so any version of the market has its own.

/** Before any index's start. */
export const ALWAYS: Day = '1900-01-01';

export const themeVersionRow = z.object({ theme: themeSchema, date: maybeText });

/** What a signed-off verdict has beside its theme row. */
export const verdictParticulars = z.object({
  /** The day on which it was given. It lies after the row's date where the verdict reaches back. */
  judged: text,
  evidenceHash: text,
  exposure: exposureSchema.optional(),
  /** Where it was given in a review. */
  reviewId: maybeText,
  /** Where it was not: the last assessment that its sign-off covered. */
  upTo: z.int().optional(),
});

export type SignedVerdict = ThemeRow & z.output<typeof verdictParticulars>;

/** Those that the workspace has approved, oldest first. */
export const approvedThemes = (tables: DecidedTables): Theme[] =>
  (tables.get(THEME_VERSIONS)?.rows ?? [])
    .map(({ values }) => (values as { theme: Theme }).theme)
    .sort((a, b) => a.version - b.version);

/** Oldest first: the shipped ones that the workspace's own follow, and then those. */
export function themeVersions(tables: DecidedTables, id: string): Theme[] {
  const own = approvedThemes(tables).filter((theme) => theme.id === id);
  return [...shippedVersions(id).filter(({ version }) => version < (own.at(0)?.version ?? Infinity)), ...own];
}

/** By date, and on one date in the order of their sign-offs. */
export const signedVerdicts = (tables: DecidedTables): SignedVerdict[] =>
  (tables.get(THEME_VERDICTS)?.rows ?? [])
    .toSorted((a, b) => a.importId - b.importId)
    .map(({ values }) => values as SignedVerdict)
    .sort((a, b) => compareText(a.date, b.date));

const laidOver = <Row>(
  rows: readonly Row[] | undefined,
  top: readonly Row[],
  keyOf: (row: Row) => string,
): readonly Row[] | undefined =>
  top.length === 0 ? rows : [...new Map([...(rows ?? []), ...top].map((row) => [keyOf(row), row])).values()];

/** The imported theme rows and fields, with the verdicts on securities on top. */
export function withVerdicts(
  tables: DecidedTables,
  { securities = [], themes, fields }: MarketTables,
): Pick<MarketTables, 'themes' | 'fields'> {
  const ids = new Set(securities.map(({ id }) => id));
  const verdicts = signedVerdicts(tables).filter(({ id }) => ids.has(id));
  const stated = new Set<string>();
  const exposures = verdicts.flatMap(({ date, theme, id, exposure }) =>
    (['share', 'tier'] as const).flatMap((part): FieldRow[] => {
      const [field, value] = [exposureFields(theme)[part], exposure?.[part]];
      if (value) stated.add(`${field}\n${id}`);
      // A later verdict that is silent takes the earlier figure away.
      return stated.has(`${field}\n${id}`) ? [{ date, id, field, value: value ?? 'none' }] : [];
    }),
  );
  const rows = verdicts.map(({ date, theme, id, relevant, category, score, reason }) => ({
    date,
    theme,
    id,
    relevant,
    category,
    score,
    reason,
  }));
  return {
    themes: laidOver<ThemeRow>(themes, rows, ({ date, theme, id }) => `${date}\n${theme}\n${id}`),
    fields: laidOver(fields, exposures, ({ date, id, field }) => `${date}\n${id}\n${field}`),
  };
}
