import type { Listing } from '../market/listing';
import { volatility } from '../market/returns';
import type { VolatilityFilter } from '../rulebook/selection-schema';
import { decile, type Order } from './ranking';
import type { SelectionDay } from './selection-day';
import type { VolatilityCheck } from './types';

/** Ranks the universe by each window's volatility, lowest first. A company with too few returns gets no checks. */
export function volatilityChecks(
  on: SelectionDay,
  { windows, minDecile }: VolatilityFilter,
  universe: readonly Listing[],
  ties: Order,
): Map<Listing, VolatilityCheck[]> {
  const measured = universe.flatMap((listing) => {
    const returns = on.returns(listing, Math.max(...windows));
    return returns ? [{ listing, returns, checks: [] as VolatilityCheck[] }] : [];
  });
  for (const window of windows) {
    measured
      .map((entry) => ({ entry, value: volatility(entry.returns.slice(-window)) }))
      .sort((a, b) => a.value - b.value || ties(a.entry.listing, b.entry.listing))
      .forEach(({ entry, value }, i) => {
        const place = decile(i + 1, universe.length);
        entry.checks.push({ window, volatility: value, rank: i + 1, decile: place, passed: place >= minDecile });
      });
  }
  return new Map(measured.map(({ listing, checks }) => [listing, checks]));
}
