import { Decimal } from 'decimal.js';
import { cached } from './collections';

/** An exact decimal. A division that does not end keeps 40 significant digits. */
export type Dec = Decimal;

const Exact = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -9e15, toExpPos: 9e15 });

/** Digits past this one are left over from divisions that do not end, and must not decide a tie. */
const TRUSTED_DIGITS = 34;
/** Few enough decimals that weights add up with no rounding at all. */
const WEIGHT_DECIMALS = 38;

/** The same share counts, rates and report figures are read again and again, and a decimal never changes. */
const parsed = new Map<string | number, Dec>();
const MOST_PARSED = 30_000;

/** A decimal from its text, or from a whole number such as a count of days. */
export function dec(value: string | number): Dec {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new TypeError(`${value} is a binary float: pass its text instead`);
  }
  if (parsed.size >= MOST_PARSED) parsed.clear();
  return cached(parsed, value, () => new Exact(value));
}

/** Orders two decimals. It reads their sign, exponent and digits, where `cmp` would first copy one. */
export function compare(a: Dec, b: Dec): number {
  if (!a.d?.[0] || !b.d?.[0] || a.s !== b.s) return a.cmp(b);
  let order = a.e - b.e;
  for (let i = 0; order === 0 && (i < a.d.length || i < b.d.length); i++) order = (a.d[i] ?? 0) - (b.d[i] ?? 0);
  return order && Math.sign(order) * a.s;
}

/** The one door for a float: a statistic, such as a volatility, that a formula then uses. */
export const fromStatistic = (value: number): Dec => new Exact(value);

export const isDec = (value: unknown): value is Dec => Decimal.isDecimal(value);

export const ZERO = dec(0);
export const ONE = dec(1);
export const HUNDRED = dec(100);

/** Rounds half away from zero. With no decimals given, the value stays as it is. */
export function round(value: Dec, decimals: number | undefined): Dec {
  if (decimals === undefined || value.decimalPlaces() <= decimals) return value;
  return value.toSignificantDigits(TRUSTED_DIGITS).toDecimalPlaces(decimals);
}

/** The rounded value as text, padded with zeros. */
export const fixed = (value: Dec, decimals: number | undefined): string =>
  decimals === undefined ? value.toFixed() : round(value, decimals).toFixed(decimals);

export const sum = (values: readonly Dec[]): Dec => values.reduce((total, value) => total.plus(value), ZERO);

export const fromScaled = (units: bigint, scale: number): Dec => new Exact(`${units}e-${scale}`);

/** decimal.js keeps its digits in groups of seven, aligned to the point. */
const GROUP = 7;
const POWERS: bigint[] = [];

export const powerOfTen = (exponent: number): bigint => (POWERS[exponent] ??= 10n ** BigInt(exponent));

export function toScaled(value: Dec, scale: number): bigint {
  const shift = scale + GROUP * (Math.floor(value.e / GROUP) + 1 - value.d.length);
  if (shift < 0) return BigInt(value.toFixed(scale).replace('.', ''));
  let units = 0n;
  for (const group of value.d) units = units * 10_000_000n + BigInt(group);
  return (value.s < 0 ? -units : units) * powerOfTen(shift);
}

/** Makes weights that sum to 1 but for their last digits sum to exactly 1. */
export function settleWeights(weights: readonly Dec[]): Dec[] {
  const settled = weights.map((weight) => weight.toDecimalPlaces(WEIGHT_DECIMALS));
  const residue = ONE.minus(sum(settled));
  if (residue.isZero()) return settled;
  // The smallest weight takes it: a larger one may sit exactly on its cap.
  const smallest = settled.reduce((best, weight, i) => (compare(weight, settled[best]) < 0 ? i : best), 0);
  settled[smallest] = settled[smallest].plus(residue);
  return settled;
}

/** A quotient kept undivided, so that 1:3 of 300 shares is exactly 100. */
export interface Fraction {
  readonly over: Dec;
  readonly under: Dec;
}

export const UNITY: Fraction = { over: ONE, under: ONE };

/** Reads `2`, `0.5` or `3:2`. */
export function fraction(text: string): Fraction {
  const [over, under = '1'] = text.split(':');
  return { over: dec(over), under: dec(under) };
}

export const invert = (by: Fraction): Fraction => (by === UNITY ? by : { over: by.under, under: by.over });

export const compose = (a: Fraction, b: Fraction): Fraction =>
  a === UNITY ? b : b === UNITY ? a : { over: a.over.times(b.over), under: a.under.times(b.under) };

export const multiply = (value: Dec, by: Fraction): Dec => (by === UNITY ? value : value.times(by.over).div(by.under));

export const divide = (value: Dec, by: Fraction): Dec => multiply(value, invert(by));

export const quotient = (of: Fraction): Dec => multiply(ONE, of);

/** The same digits as `div`. By a whole number of up to seven digits, as most prices are in cents, it is three times as quick. */
export function overPrice(value: Dec, price: Dec): Dec {
  const shift = dec(`1e${price.decimalPlaces()}`);
  return value.div(price.times(shift)).times(shift);
}
