import { compare, dec, ONE, quotient, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Listing } from '../market/listing';
import { weightedBy } from '../rulebook/measures-used';
import type { WeightingRules } from '../rulebook/weighting-schema';
import { measureOf } from './measures';
import { applyScreen } from './screens';
import type { SelectionDay } from './selection-day';
import type { Candidate, Weighting } from './types';

function sizesOf(on: SelectionDay, rules: WeightingRules, listings: readonly Listing[]): Dec[] {
  const measure = weightedBy(rules);
  if (rules.by === 'rank') {
    if (listings.length === rules.weights.length) return rules.weights.map((weight) => dec(weight));
    throw new CalculationError(
      `the rulebook has ${rules.weights.length} fixed weights, but ${listings.length} names are selected`,
      'Make the two agree, or check the prices and share counts of the pool',
    );
  }
  return listings.map((listing) => {
    const size = measure ? (measureOf(on, measure, listing) ?? ZERO) : ONE;
    if (compare(size, ZERO) > 0) return size;
    throw new CalculationError(
      rules.by === 'measure'
        ? 'it has no figure above 0 to be weighted by'
        : `its ${rules.by} is 0, so it has no weight`,
      rules.by === 'measure'
        ? 'Add the data that weighting.of reads, or leave it out'
        : 'Correct its share count or free float, or screen it out',
      {
        security: listing.id,
      },
    );
  });
}

/** The lowest of the plain caps that applies to each company. */
export function capsOf(
  on: SelectionDay,
  rules: WeightingRules,
  companies: readonly Pick<Candidate, 'id' | 'current'>[],
  capAtLeast = '0',
): (Dec | undefined)[] {
  const caps = rules.caps
    .map(({ limit, unless }) => ({ limit: dec(dec(limit).lt(capAtLeast) ? capAtLeast : limit), unless }))
    .sort((a, b) => a.limit.cmp(b.limit));
  return companies.map(
    ({ id, current }) =>
      caps.find(
        ({ unless }) => !unless?.every((screen) => applyScreen(on, screen, on.market.listing(id), current).passed),
      )?.limit,
  );
}

/** Weights before any limit, each with its cap. `selected` is in order of rank. */
export function rawWeights(
  on: SelectionDay,
  rules: WeightingRules,
  selected: readonly Pick<Candidate, 'id' | 'current'>[],
  capAtLeast?: string,
): Weighting['raw'] {
  const sizes = sizesOf(
    on,
    rules,
    selected.map(({ id }) => on.market.listing(id)),
  );
  const [total, caps] = [sum(sizes), capsOf(on, rules, selected, capAtLeast)];
  return selected.map(({ id }, i) => ({ id, weight: quotient(sizes[i], total), limit: caps[i] }));
}
