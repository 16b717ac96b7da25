import { Decimal } from 'decimal.js';

/** An exact decimal. A division that does not end keeps 40 significant digits. */
export type Dec = Decimal;

const Exact = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -9e15, toExpPos: 9e15 });

/** Digits past this one are left over from divisions that do not end, and must not decide a tie. */
const TRUSTED_DIGITS = 34;
/** Few enough decimals that weights add up with no rounding at all. */
const WEIGHT_DECIMALS = 38;

/** A decimal from its text, or from a whole number such as a count of days. */
export function dec(value: string | number): Dec {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new TypeError(`${value} is a binary float: pass its text instead`);
  }
  return new Exact(value);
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

export const toScaled = (value: Dec, scale: number): bigint => BigInt(value.toFixed(scale).replace('.', ''));

/** Makes weights that sum to 1 but for their last digits sum to exactly 1. */
export function settleWeights(weights: readonly Dec[]): Dec[] {
  const settled = weights.map((weight) => weight.toDecimalPlaces(WEIGHT_DECIMALS));
  const residue = ONE.minus(sum(settled));
  if (residue.isZero()) return settled;
  // The smallest weight takes it: a larger one may sit exactly on its cap.
  const smallest = settled.reduce((best, weight, i) => (weight.lt(settled[best]) ? i : best), 0);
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
