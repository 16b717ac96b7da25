// The guard works in binary floats and with formulas of its own, so that it shares no fault with the engine that it
// checks. Nothing in it reaches a level.
import type { Day } from '../../engine/day';
import type { PriceAction } from '../../engine/market/rows';
import type { Rulebook } from '../../engine/rulebook/schema';

/** A price that someone has typed, or that a rule puts in the place of the market's. */
export interface TypedPrice {
  id: string;
  /** The day of the event that states it. */
  day: Day;
  currency: string;
  price: number;
  market: number;
}

/** One part of a level's move, in index points. */
export type AccountLine = { points: number } & (
  | {
      kind:
        | 'prices'
        | 'rates'
        | 'cost'
        | 'revalued'
        | 'financing'
        | 'fees'
        | 'decrement'
        | 'wipeout'
        | 'rounding'
        | 'unexplained';
    }
  | { kind: 'underlying'; name: string }
  /** Cash that a component pays out, and that the variant does not count. */
  | { kind: 'cash'; action: PriceAction }
  | { kind: 'typed'; typed: TypedPrice }
);

/** Its lines add up to the move from one unrounded level to the next. */
export interface Account {
  from: number;
  to: number;
  lines: AccountLine[];
}

/** A hundredth of a basis point: far above a float's noise, and below any level's last digit. */
const NOTHING = 1e-6;

/** Closes an account with what is left. Up to `rounding` points of that can come from the rulebook's own rounding. */
export function balanced(from: number, to: number, lines: readonly AccountLine[], rounding = 0): Account {
  const left = lines.reduce((rest, { points }) => rest - points, to - from);
  const kind = Math.abs(left) <= rounding + from * NOTHING ? 'rounding' : 'unexplained';
  const all: AccountLine[] = [...lines, { kind, points: left }];
  const isShown = ({ kind, points }: AccountLine): boolean =>
    kind === 'prices' || kind === 'unexplained' || Math.abs(points) > from * (kind === 'revalued' ? NOTHING : 1e-10);
  return { from, to, lines: all.filter(isShown) };
}

/** Whether a typed price is further from the market's than a rulebook lets a price move unseen. */
export const isFarOff = ({ price, market }: TypedPrice, { checks }: Rulebook): boolean =>
  Math.abs(price - market) > market * Number(checks.move);
