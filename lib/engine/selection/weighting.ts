import { compare, dec, ONE, quotient, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Listing } from '../market/listing';
import type { WeightingRules } from '../rulebook/selection-schema';
import { applyScreen } from './screens';
import type { SelectionDay } from './selection-day';
import type { Candidate, Weighting } from './types';

function sizesOf(on: SelectionDay, rules: WeightingRules, listings: readonly Listing[]): Dec[] {
  const { by } = rules;
  if (by === 'equal') return listings.map(() => ONE);
  if (rules.by === 'rank') {
    if (listings.length === rules.weights.length) return rules.weights.map((weight) => dec(weight));
    throw new CalculationError(
      `the rulebook has ${rules.weights.length} fixed weights, but ${listings.length} names are selected`,
      'Make the two agree, or check the prices and share counts of the pool',
    );
  }
  return listings.map((listing) => {
    const size = on.size(listing, by === 'market-cap' ? by : 'free-float-cap');
    if (compare(size, ZERO) > 0) return size;
    throw new CalculationError(
      `its ${by} is 0, so it has no weight`,
      'Correct its share count or free float, or screen it out',
      {
        security: listing.id,
      },
    );
  });
}

/** Weights before capping, each with the lowest cap that applies to it. `selected` is in order of rank. */
export function rawWeights(
  on: SelectionDay,
  rules: WeightingRules,
  selected: readonly Candidate[],
  capAtLeast = '0',
): Weighting['raw'] {
  const listings = selected.map(({ id }) => on.market.listing(id));
  const sizes = sizesOf(on, rules, listings);
  const total = sum(sizes);
  const caps = rules.caps
    .map(({ limit, unless }) => ({ limit: dec(dec(limit).lt(capAtLeast) ? capAtLeast : limit), unless }))
    .sort((a, b) => a.limit.cmp(b.limit));
  return selected.map(({ id, current }, i) => {
    const cap = caps.find(
      ({ unless }) => !unless?.every((screen) => applyScreen(on, screen, listings[i], current).passed),
    );
    return { id, weight: quotient(sizes[i], total), limit: cap?.limit };
  });
}
