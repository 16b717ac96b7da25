import type { ReactNode } from 'react';
import { groupBy } from '@/lib/engine/collections';
import { dec, sum } from '@/lib/engine/decimal';
import { majorCurrency } from '@/lib/engine/market/exchange-rates';
import { countryName, formatPercent, plural } from '@/lib/wording/format';
import { Card } from '../ui/card';

interface Weighted {
  weight: string;
  country: string;
  currency: string;
  sector?: string;
}

const GROUPINGS: Record<string, (line: Weighted) => string> = {
  Countries: ({ country }) => countryName(country),
  Sectors: ({ sector }) => sector ?? 'No sector',
  Currencies: ({ currency }) => majorCurrency(currency),
};
const SHOWN = 8;

function sharesOf(lines: readonly Weighted[], nameOf: (line: Weighted) => string): { name: string; share: number }[] {
  const all = [...groupBy(lines, nameOf)]
    .map(([name, group]) => ({ name, share: sum(group.map(({ weight }) => dec(weight))).toNumber() }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share);
  if (all.length <= SHOWN) return all;
  const rest = all.splice(SHOWN - 1);
  return [...all, { name: plural(rest.length, 'other'), share: rest.reduce((total, { share }) => total + share, 0) }];
}

/** Weights by country, sector and currency. */
export function Breakdowns({ lines }: { lines: readonly Weighted[] }): ReactNode {
  return (
    <div className="grid gap-4 md:grid-cols-3">
      {Object.entries(GROUPINGS).map(([title, nameOf]) => (
        <Card key={title} title={title}>
          <ul className="space-y-1.5">
            {sharesOf(lines, nameOf).map(({ name, share }) => (
              <li key={name} className="grid grid-cols-[minmax(0,5fr)_3fr_3.25rem] items-center gap-2 text-[0.8125rem]">
                <span className="truncate" title={name}>
                  {name}
                </span>
                <span aria-hidden className="h-1.5 rounded-full bg-sunken">
                  <span className="block h-full rounded-full bg-accent" style={{ width: `${share * 100}%` }} />
                </span>
                <span className="text-right tabular-nums">{formatPercent(share, 1)}</span>
              </li>
            ))}
          </ul>
        </Card>
      ))}
    </div>
  );
}
