import { cached, sameItems } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { readTexts, scoresOf, type Text } from '../../../themes/corpus';
import { likenessTo, type Likeness } from '../../../themes/likeness';
import type { Theme } from '../../../themes/theme';
import { universeOn, type Described } from '../../../themes/universe';
import { processCache } from '../../base/db';
import type { StoredMarket } from '../market/market-state';

/** Every company as it was described on a day, with what has been worked out from that. */
export class Universe {
  readonly byId: ReadonlyMap<string, Described>;
  private read?: Promise<Text[]>;
  private readonly scores = new WeakMap<Theme, Promise<Float64Array>>();
  private like?: { key: string; likeness: Promise<Likeness> };

  constructor(readonly companies: readonly Described[]) {
    this.byId = new Map(companies.map((company) => [company.id, company]));
  }

  /** Read only when they are first asked for, and only those that have changed since the last reading. */
  texts(): Promise<Text[]> {
    const last = processCache('last-texts', (): { texts?: Text[] } => ({}));
    return (this.read ??= readTexts(this.companies, last.texts).then((texts) => (last.texts = texts)));
  }

  /** By their descriptions alone, the best first. Those with no match are left out. */
  async ranking(theme: Theme): Promise<{ company: Described; score: number }[]> {
    const texts = await this.texts();
    const scores = await cached(this.scores, theme, () => scoresOf(theme, texts));
    return texts
      .flatMap(({ company }, i) => (scores[i] > 0 ? { company, score: scores[i] } : []))
      .sort((a, b) => b.score - a.score);
  }

  async likenessTo(ids: readonly string[]): Promise<Likeness> {
    const [key, texts] = [[...new Set(ids)].sort().join('\n'), await this.texts()];
    if (this.like?.key !== key) this.like = { key, likeness: likenessTo(ids, texts, NEIGHBOURS) };
    return this.like.likeness;
  }
}

const NEIGHBOURS = 250;
const MOST_KEPT = 3;

/** With no day, by the latest descriptions. */
export function universeOf({ tables }: StoredMarket, day?: Day): Universe {
  const { securities, descriptions } = tables;
  const later = day ? (descriptions ?? []).filter(({ date = '' }) => date > day).length : 0;
  const kept = processCache('universes', (): { basis: unknown[]; universe: Universe }[] => []);
  const basis = [securities, descriptions, later];
  const known = kept.find((each) => sameItems(each.basis, basis));
  if (known) return known.universe;
  kept.unshift({ basis, universe: new Universe(universeOn(tables, day)) });
  kept.splice(MOST_KEPT);
  return kept[0].universe;
}
