import { byId, groupBy } from '../collections';
import type { Day } from '../day';
import { dec, round, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Basket } from './basket';
import type { Holding, Weight } from './state';

/** A component leaves at a day's close, and hands its worth to a successor or else to all the others. */
export interface EarlyRemoval {
  kind: 'remove';
  day: Day;
  id: string;
  /** In its quote currency. That day's level uses it too, so that the level does not jump. */
  price?: string;
  successor?: string;
}

/** The whole index is reweighted at a day's close. */
export interface Reweighting {
  kind: 'reweight';
  day: Day;
  targets: { id: string; weight: string }[];
}

/** A committee's change between reviews. Numbers are exact text. */
export type ExtraordinaryChange = EarlyRemoval | Reweighting;

/** The removals at the closes from one day up to, but not including, another. */
export const removalsBetween = (changes: readonly ExtraordinaryChange[] = [], from: Day, before: Day): EarlyRemoval[] =>
  changes.filter((change) => change.kind === 'remove').filter(({ day }) => from <= day && day < before);

/** Weights that were decided before some removals, with each successor in its leaver's place. */
export function withSuccessors(weights: readonly Weight[], removals: readonly EarlyRemoval[]): readonly Weight[] {
  if (!removals.some(({ successor }) => successor)) return weights;
  const heirOf = ({ id }: Weight): string =>
    removals.reduce((heir, removal) => (removal.id === heir && removal.successor ? removal.successor : heir), id);
  return [...groupBy(weights, heirOf)]
    .map(([id, group]) => ({ id, weight: sum(group.map(({ weight }) => weight)) }))
    .sort(byId);
}

/** The holdings and the divisor after a removal. */
export function removeEarly(
  { rulebook, market, valuation }: Basket,
  { holdings, divisor }: { holdings: readonly Holding[]; divisor: Dec },
  { id, day, successor }: EarlyRemoval,
): { holdings: readonly Holding[]; divisor: Dec } {
  const leaver = holdings.find((holding) => holding.id === id);
  if (!leaver) return { holdings, divisor };
  const rounded = (shares: Dec): Dec => round(shares, rulebook.decimals.shares);
  const before = valuation.worth(holdings, day);
  let kept = holdings.filter((holding) => holding.id !== id && holding.id !== successor);

  if (successor) {
    const unitValue = valuation.unitValue(market.listing(successor), day);
    if (unitValue.isZero())
      throw new CalculationError('the successor has the price 0', 'Name another', { security: successor });
    const bought = leaver.shares.times(valuation.unitValue(market.listing(id), day)).div(unitValue);
    const held = holdings.find((holding) => holding.id === successor)?.shares ?? ZERO;
    kept = [...kept, { id: successor, shares: rounded(held.plus(bought)) }].sort(byId);
  }
  const after = valuation.worth(kept, day);
  if (!after.gt(0))
    throw new CalculationError(
      'removing it leaves the index with nothing of value',
      'Name a successor, or end the index',
      { security: id },
    );
  if (rulebook.formula === 'divisor')
    return { holdings: kept, divisor: round(divisor.times(after).div(before), rulebook.decimals.divisor) };
  return {
    holdings: successor
      ? kept
      : kept.map((holding) => ({ ...holding, shares: rounded(holding.shares.times(before).div(after)) })),
    divisor,
  };
}

/** The prices that the committee has stated, by day and security. */
export function statedPrices(changes: readonly ExtraordinaryChange[] = []): Map<Day, Map<string, Dec>> {
  const stated = changes.flatMap((change) =>
    change.kind === 'remove' && change.price !== undefined ? { ...change, price: dec(change.price) } : [],
  );
  return new Map(
    [...groupBy(stated, ({ day }) => day)].map(([day, list]) => [
      day,
      new Map(list.map(({ id, price }) => [id, price])),
    ]),
  );
}
