import { linesOf } from '../../../themes/lines';
import { scoreCompany, scoreOfLines, type Passage } from '../../../themes/score';
import type { Theme } from '../../../themes/theme';
import type { Described } from '../../../themes/universe';
import { formsOf } from '../../../themes/words';
import { authorize, type Actor } from '../../base/access';
import { LATEST_TEXTS } from '../../decisions/relevance/desks';
import { earlierVerdicts } from '../../decisions/relevance/verdicts';
import { themeFrom } from '../../decisions/theme/theme-draft';
import { loadMarket } from '../../record/market/load-market';
import { themeInForce } from '../../record/themes/stored-themes';
import { universeOf } from '../../record/themes/stored-universe';
import { companiesFor } from './find-companies';

export interface RankedCompany {
  id: string;
  name: string;
  score: number;
  isSecurity: boolean;
  /** By its last signed-off verdict or imported row. */
  relevant?: boolean;
}

/** What a theme would make of the universe's descriptions. */
export interface ThemePreview {
  described: number;
  /** All who reach the threshold, the best first. */
  queue: [id: string, name: string][];
  /** Against the version in force. */
  against?: { version: number; enter: string[]; leave: string[] };
  ranking: (RankedCompany & { passage?: Passage })[];
  /** Of those with any match. */
  matching: number;
  examples: (RankedCompany & { isDescribed: boolean })[];
  /** How many companies the likeness goes by: the examples, and those judged relevant. */
  members: number;
  neighbours: (RankedCompany & { likeness: number; terms: string[] })[];
  /** Those that the theme does not match yet. */
  phrases: string[];
  found: RankedCompany[];
}

const MOST_FOUND = 6;
const MOST_PHRASES = 14;

export async function previewTheme({
  actor,
  themeId,
  draft,
  find = '',
  shown,
}: {
  actor: Actor;
  themeId?: string;
  draft(): Promise<string>;
  find?: string;
  shown: number;
}): Promise<ThemePreview> {
  authorize(actor, 'see what is not yet public');
  const stored = await loadMarket();
  const [theme, universe] = [themeFrom(await draft(), themeId ?? '', 1), universeOf(stored)];
  const verdicts = await earlierVerdicts(stored, theme.id, LATEST_TEXTS);
  const ranking = await universe.ranking(theme);
  const scores = new Map(ranking.map(({ company, score }) => [company.id, score]));
  const ranked = ({ id, name, isSecurity }: Described): RankedCompany => ({
    id,
    name,
    isSecurity,
    score: scores.get(id) ?? 0,
    relevant: verdicts.get(id)?.relevant,
  });
  const queued = (all: typeof ranking, { threshold }: Theme): Map<string, string> =>
    new Map(all.flatMap(({ company, score }) => (score >= threshold ? [[company.id, company.name]] : [])));
  const inForce = themeId ? await themeInForce(stored, themeId) : undefined;
  const [queue, before] = [queued(ranking, theme), inForce && queued(await universe.ranking(inForce), inForce)];
  const only = (some: Map<string, string>, others: Map<string, string>): string[] =>
    [...some].flatMap(([id, name]) => (others.has(id) ? [] : name));

  const { examples = [] } = theme;
  const members = new Set([...examples, ...[...verdicts.values()].flatMap(({ id, relevant }) => (relevant ? id : []))]);
  const { neighbours, phrases } = await universe.likenessTo([...members]);
  const used = new Set(
    theme.subThemes.flatMap((part) => part.phrases.flatMap(({ any }) => any.flatMap(formsOf))).map(({ stem }) => stem),
  );
  const isNew = (phrase: string): boolean => formsOf(phrase).some(({ stem }) => !used.has(stem));
  return {
    described: (await universe.texts()).length,
    queue: [...queue],
    against: inForce && before && { version: inForce.version, enter: only(queue, before), leave: only(before, queue) },
    ranking: ranking.slice(0, shown).map(({ company }) => ({
      ...ranked(company),
      passage: scoreCompany(theme, company, LATEST_TEXTS).passages.at(0),
    })),
    matching: ranking.length,
    examples: examples
      .map((id) => universe.byId.get(id) ?? { id, name: id, isSecurity: false })
      .map((company: Described) => ({ ...ranked(company), isDescribed: !!company.description })),
    members: members.size,
    neighbours: neighbours
      .filter(({ score }) => score > 0)
      .slice(0, shown)
      .map(({ company, score, terms }) => ({ ...ranked(company), likeness: score, terms })),
    phrases: phrases
      .filter((phrase) => isNew(phrase) && scoreOfLines(theme, linesOf(phrase)) === 0)
      .slice(0, MOST_PHRASES),
    found: companiesFor(universe, find, MOST_FOUND, new Set(examples)).map(ranked),
  };
}
