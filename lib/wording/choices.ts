import { cached, compareText, groupBy } from '../engine/collections';
import type { Market } from '../engine/market/market';
import { folded } from './format';

/** Something that can be found by typing. */
export interface Choice {
  id: string;
  name: string;
  /** Shown beside its name. */
  note?: string;
  /** What else it is found by, with spaces between: tickers and an ISIN. */
  codes?: string;
}

const foldedOf = new WeakMap<Choice, { name: string; codes: string[]; all: string }>();

/** Those that have every word that was typed: a whole code first, then names that begin so, and otherwise in their order. */
export function bestMatches<Item extends Choice>(choices: readonly Item[], typed: string): readonly Item[] {
  const query = folded(typed).trim();
  if (!query) return choices;
  const words = query.split(/\s+/);
  const ranks: Item[][] = [[], [], []];
  for (const choice of choices) {
    const { name, codes, all } = cached(foldedOf, choice, () => ({
      name: folded(choice.name),
      codes: folded(choice.codes ?? '').split(' '),
      all: folded(`${choice.name} ${choice.codes ?? ''}`),
    }));
    if (words.every((word) => all.includes(word)))
      ranks[codes.includes(query) ? 0 : name.startsWith(query) ? 1 : 2].push(choice);
  }
  return ranks.flat();
}

const companies = new WeakMap<Market, Choice[]>();

/** Every company, by name. Each has the currency of its last close, for a form in which a price is typed. */
export const companyChoices = (market: Market): readonly Choice[] =>
  cached(companies, market, () => {
    const day = market.lastPriceDay ?? '';
    const changes = groupBy(market.data.tickers ?? [], ({ id }) => id);
    return market.listings
      .map((listing) => {
        const { id, name, isin, sedol, ric } = listing.security;
        const tickers = (changes.get(id) ?? []).map((row) => row.new_ticker);
        return {
          id,
          name,
          note: `${market.tickerOf(id, day)}, ${listing.quoteCurrency(day)}`,
          codes: [id, ...tickers, isin, sedol, ric].filter(Boolean).join(' '),
        };
      })
      .sort((a, b) => compareText(a.name, b.name));
  });

export function choicesAmong(market: Market, ids: Iterable<string>): Choice[] {
  const wanted = new Set(ids);
  return companyChoices(market).filter(({ id }) => wanted.has(id));
}
