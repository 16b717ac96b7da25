import { cached, groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { scoreCompany, type Evidence, type ThemeDocument, type ThemeScore } from '../../../themes/score';
import type { Theme } from '../../../themes/theme';
import type { Described } from '../../../themes/universe';
import { db, processCache, toDate, toDay } from '../../base/db';
import { hashOf } from '../../base/hash';
import { heavy, HEAVY_BYTES } from '../../base/heavy';
import { kept } from '../../base/kept';
import { STANDING_DOCUMENTS } from './documents';

/** What an assessor has before them for one company. */
export interface CompanyEvidence {
  /** None where the theme has no phrases, or there is no text. */
  scored?: ThemeScore;
  documents: { id: number; title: string; day: Day }[];
  /** Of the texts and the theme's version. While it stays the same, a verdict stands. */
  hash: string;
  /** What that would be under another version. */
  hashUnder(version: number | undefined): string;
}

export const scoreDocuments = heavy(
  'score',
  async ({ theme, company, day }: { theme: Theme; company: Evidence; day: Day }) => scoreCompany(theme, company, day),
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

/** The companies that have a document by a day. */
export const documentedBy = async (day: Day): Promise<string[]> =>
  (
    await db().document.groupBy({ by: ['securityId'], where: { day: { lte: toDate(day) }, ...STANDING_DOCUMENTS } })
  ).map(({ securityId }) => securityId);

const MOST_CACHED = 50_000;

/** Each company's evidence for a theme on a day. A document dated after that day does not exist here. */
export async function evidenceOn(
  { themeId, theme }: { themeId: string; theme?: Theme },
  day: Day,
  companies: readonly Pick<Described, 'id' | 'name' | 'description'>[],
): Promise<Map<string, CompanyEvidence>> {
  const rows = await db().document.findMany({
    where: { day: { lte: toDate(day) }, ...STANDING_DOCUMENTS },
    omit: { original: true, text: true },
    orderBy: [{ day: 'desc' }, { id: 'desc' }],
  });
  const bySecurity = groupBy(rows, ({ securityId }) => securityId);
  const byTheme = processCache('theme-scores', () => new WeakMap<Theme, Map<string, ThemeScore>>());
  const scores = theme && cached(byTheme, theme, () => new Map<string, ThemeScore>());
  if (scores && scores.size > MOST_CACHED) scores.clear();

  const evidence = new Map<string, CompanyEvidence>();
  for (const { id, name, description } of companies) {
    const own = bySecurity.get(id) ?? [];
    const hashUnder = (version: number | undefined): string =>
      hashOf([themeId, version, name, description, own.map(({ sha256 }) => sha256)]);
    const hash = hashUnder(theme?.version);
    const key = hash + own.map((document) => document.id).join();
    if (theme && scores && !scores.has(key) && (description || own.length > 0)) {
      const score = async (): Promise<ThemeScore> => {
        const documents = await textsOf(own.map((document) => document.id));
        return scoreDocuments({ theme, company: { name, description, documents }, day });
      };
      // A description alone is scored sooner than it is looked up.
      scores.set(key, await (own.length > 0 ? kept('theme-score-2', [key, theme], score) : score()));
    }
    evidence.set(id, {
      scored: scores?.get(key),
      hash,
      hashUnder,
      documents: own.map((each) => ({ id: each.id, title: each.title, day: toDay(each.day) })),
    });
  }
  return evidence;
}
