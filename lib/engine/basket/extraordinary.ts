import { byId, groupBy } from '../collections';
import type { Day } from '../day';
import { dec, sum, type Dec } from '../decimal';
import type { Weight } from './state';

/** A component leaves at a day's close, and hands its worth to a successor or else to all the others. */
export interface EarlyRemoval {
  kind: 'remove';
  day: Day;
  id: string;
  /** In its quote currency. That day's level uses it too, so that the level does not jump. */
  price?: string;
  successor?: string;
  /** Set where the rule on spin-offs removes it, and no committee. */
  spunOff?: boolean;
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
