import { dayFromNumber, type Day } from '../engine/day';
import type { PriceColumn } from '../engine/market/price-columns';

// A vendor that adjusts closes multiplies them by a factor, and so they come to lie between the ticks of any exchange.

/** Vendors pass closes through single floats, and print six decimals of those. */
const isNear = (close: number, other: number): boolean => Math.abs(close - other) <= Math.max(close * 1.2e-7, 6e-7);

/** A cent, a price of five digits, or one of the fractions that American exchanges once quoted in. */
const isOnTick = (close: number): boolean =>
  isNear(close, Math.round(close * 100) / 100) ||
  isNear(close, Number(close.toPrecision(5))) ||
  isNear(close, Math.round(close * 64) / 64) ||
  isNear(close, Number((Math.round(close * 16) / 16).toFixed(3)));

const SAMPLE = 20;
const FEWEST = 5;
const MOST = 0.7;

/** The last of a security's closes that lie off any tick, where its oldest do. The newest are as traded until the next action. */
export function offTickUpTo({ days, closes: { units, scale } }: PriceColumn): Day | undefined {
  if (scale <= 2 || days.length < FEWEST) return undefined;
  const isOff = (i: number): boolean => !isOnTick(Number(units[i]) / 10 ** scale);
  const areOff = (from: number, count: number): boolean =>
    Array.from({ length: count }, (_, i) => from + i).filter(isOff).length >= MOST * count;
  if (!areOff(0, Math.min(SAMPLE, days.length))) return undefined;
  let last = days.length - 1;
  while (last >= FEWEST && !(isOff(last) && areOff(last + 1 - FEWEST, FEWEST))) last--;
  return dayFromNumber(days[last]);
}

/** As logarithms: an action that should move the price by less is lost in a day's noise. */
const VISIBLE_ACTION = Math.log(1.15);

export const isVisible = (from: number, expected: number): boolean =>
  Math.abs(Math.log(expected / from)) > VISIBLE_ACTION;

/** The close is much nearer to the one before than to what the actions should have made of it. */
export const isUnmoved = ({ from, to, expected = 0 }: { from: number; to: number; expected?: number }): boolean =>
  isVisible(from, expected) && Math.abs(Math.log(to / from)) < Math.abs(Math.log(to / expected)) / 2;
