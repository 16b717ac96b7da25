import { groupBy } from '../engine/collections';
import { dec, sum } from '../engine/decimal';
import { majorCurrency } from '../engine/market/exchange-rates';
import { countryName, plural } from './format';

export interface Weighted {
  weight: string;
  country: string;
  currency: string;
  sector?: string;
}

export interface Share {
  name: string;
  share: number;
}

const GROUPINGS: Record<string, (line: Weighted) => string> = {
  Countries: ({ country }) => countryName(country),
  Sectors: ({ sector }) => sector ?? 'No sector',
  Currencies: ({ currency }) => majorCurrency(currency),
};
const SHOWN = 8;

function sharesOf(lines: readonly Weighted[], nameOf: (line: Weighted) => string): Share[] {
  const all = [...groupBy(lines, nameOf)]
    .map(([name, group]) => ({ name, share: sum(group.map(({ weight }) => dec(weight))).toNumber() }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
  if (all.length <= SHOWN) return all;
  const rest = all.splice(SHOWN - 1);
  return [...all, { name: plural(rest.length, 'other'), share: rest.reduce((total, { share }) => total + share, 0) }];
}

/** Weights by country, sector and currency, for pages and papers alike. */
export const breakdownsOf = (lines: readonly Weighted[]): { title: string; shares: Share[] }[] =>
  Object.entries(GROUPINGS).map(([title, nameOf]) => ({ title, shares: sharesOf(lines, nameOf) }));
