import { groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import type { SecurityRow } from '../../../engine/market/rows';
import { shippedThemes } from '../../../files/shipped-themes';
import { scoreCompany, type Evidence, type ThemeDocument, type ThemeScore } from '../../../themes/score';
import { db, processCache, toDate, toDay } from '../../base/db';
import { hashOf } from '../../base/hash';
import { heavy, HEAVY_BYTES } from '../../base/heavy';
import { kept } from '../../base/kept';
import { STANDING_DOCUMENTS } from './documents';

/** What an assessor has before them for one company. */
export interface CompanyEvidence {
  /** None where the theme is not one that ships, or there is no text. */
  scored?: ThemeScore;
  documents: { id: number; title: string; day: Day }[];
  /** Of the texts and the theme's version. While it stays the same, a verdict can be carried over. */
  hash: string;
}

export const scoreDocuments = heavy(
  'score',
  async ({ themeId, company, day }: { themeId: string; company: Evidence; day: Day }) => {
    const theme = shippedThemes().get(themeId);
    return theme && scoreCompany(theme, company, day);
  },
  ({ company: { documents = [] } }) => documents.reduce((length, { text }) => length + text.length, 0) > HEAVY_BYTES,
);

async function textsOf(ids: number[]): Promise<ThemeDocument[]> {
  if (ids.length === 0) return [];
  const rows = await db().document.findMany({
    where: { id: { in: ids } },
    omit: { original: true },
    orderBy: { id: 'asc' },
  });
  return rows.map((each) => ({ ...each, day: toDay(each.day) }));
}

const MOST_CACHED = 50_000;

/** Each company's evidence for a theme on a day. A document dated after that day does not exist here. */
export async function evidenceOn(
  themeId: string,
  day: Day,
  securities: readonly SecurityRow[],
): Promise<Map<string, CompanyEvidence>> {
  const theme = shippedThemes().get(themeId);
  const rows = await db().document.findMany({
    where: { day: { lte: toDate(day) }, ...STANDING_DOCUMENTS },
    omit: { original: true, text: true },
    orderBy: [{ day: 'desc' }, { id: 'desc' }],
  });
  const bySecurity = groupBy(rows, ({ securityId }) => securityId);
  const scores = processCache('theme-scores', () => new Map<string, ThemeScore | undefined>());
  if (scores.size > MOST_CACHED) scores.clear();

  const evidence = new Map<string, CompanyEvidence>();
  for (const { id, name, description } of securities) {
    const own = bySecurity.get(id) ?? [];
    const hash = hashOf([themeId, theme?.version, name, description, own.map(({ sha256 }) => sha256)]);
    const key = hash + own.map((document) => document.id).join();
    if (theme && !scores.has(key) && (description || own.length > 0)) {
      const score = async (): Promise<ThemeScore | undefined> => {
        const documents = await textsOf(own.map((document) => document.id));
        return scoreDocuments({ themeId, company: { name, description, documents }, day });
      };
      // A description alone is scored sooner than it is looked up.
      scores.set(key, await (own.length > 0 ? kept('theme-score-1', [key, theme], score) : score()));
    }
    evidence.set(id, {
      scored: scores.get(key),
      hash,
      documents: own.map((each) => ({ id: each.id, title: each.title, day: toDay(each.day) })),
    });
  }
  return evidence;
}
