import { byId } from '../collections';
import { compare, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { RankRule } from '../rulebook/selection-schema';
import { measureOf } from './measures';
import type { SelectionDay } from './selection-day';

export type Order = (a: Listing, b: Listing) => number;

/** The rulebook's tie-breaks, larger first and those with no value last, and then the id. */
export function tieBreak(on: SelectionDay, ties: RankRule['ties'] = []): Order {
  return (a, b) => {
    for (const tie of ties) {
      const [first, second] = [measureOf(on, tie, a), measureOf(on, tie, b)];
      const order = first && second ? compare(second, first) : Number(!first) - Number(!second);
      if (order !== 0) return order;
    }
    return byId(a, b);
  };
}

export const highestFirst = (scores: ReadonlyMap<Listing, Dec>, ties: Order): Listing[] =>
  [...scores].sort((a, b) => compare(b[1], a[1]) || ties(a[0], b[0])).map(([listing]) => listing);

/** 10 for the first places, down to 0 for the very last. */
export const decile = (place: number, of: number): number => 10 - Math.floor((10 * place) / of);
