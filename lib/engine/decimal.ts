import { Decimal } from 'decimal.js';
import { cached } from './collections';

/** An exact decimal. A division that does not end keeps 40 significant digits. */
export type Dec = Decimal;

const PRECISION = 40;
const Exact = Decimal.clone({ precision: PRECISION, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -9e15, toExpPos: 9e15 });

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

/** decimal.js keeps its digits in groups of seven, aligned to the point. */
export const GROUP = 7;

/** `units` / 10^scale. It sets the groups itself, since every close comes this way and parsing text is slow. */
export function fromScaled(units: bigint, scale: number): Dec {
  if (units <= 0n) return new Exact(`${units}e${-scale}`);
  const text = units.toString();
  const exponent = text.length - scale - 1;
  const groups: number[] = [];
  let group = 0;
  let left = exponent - GROUP * Math.floor(exponent / GROUP) + 1;
  for (let i = 0; i < text.length || left < GROUP; i++) {
    group = group * 10 + (i < text.length ? text.charCodeAt(i) - 0x30 : 0);
    if (--left > 0) continue;
    groups.push(group);
    group = 0;
    left = GROUP;
  }
  while (groups[groups.length - 1] === 0) groups.pop();
  const value: { e: number; d: number[] } = new Exact(0);
  value.e = exponent;
  value.d = groups;
  return value as Dec;
}

/** The place of a decimal's first group: 0 for units, −1 for the first seven decimals. */
export const placeOf = (value: Dec): number => Math.floor(value.e / GROUP);

/** Rounded once, at the end. It adds the groups place by place, since `plus` copies both sides at each step. */
export function sum(values: readonly Dec[]): Dec {
  if (values.length < 3 || !values.every((value) => value.isFinite()))
    return values.reduce((total, value) => total.plus(value), ZERO);
  let top = 0;
  for (const value of values) top = Math.max(top, placeOf(value));
  // Whole numbers, which stay safe integers for up to 900 million values.
  const totals: number[] = [];
  for (const value of values) {
    const first = top - placeOf(value);
    while (totals.length < first + value.d.length) totals.push(0);
    for (let k = 0; k < value.d.length; k++) totals[first + k] += value.s * value.d[k];
  }
  const units = totals.reduce((higher, total) => higher * 10_000_000n + BigInt(total), 0n);
  return fromScaled(units, GROUP * (totals.length - 1 - top)).toSignificantDigits();
}

const POWERS: bigint[] = [];

export const powerOfTen = (exponent: number): bigint => (POWERS[exponent] ??= 10n ** BigInt(exponent));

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

export const multiply = (value: Dec, by: Fraction): Dec =>
  by === UNITY ? value : divided(value.times(by.over), by.under);

export const divide = (value: Dec, by: Fraction): Dec => multiply(value, invert(by));

export const quotient = (of: Fraction): Dec => multiply(ONE, of);

export function digitsOf(groups: readonly number[]): bigint {
  let digits = 0n;
  for (const group of groups) digits = digits * 10_000_000n + BigInt(group);
  return digits;
}

/** The same digits as `div`, and quicker: for what is divided once for each component or each day. */
export function divided(a: Dec, b: Dec): Dec {
  if (!a.d?.[0] || !b.d?.[0] || a.s < 0 || b.s < 0) return a.div(b);
  // Enough decimals for a quotient of one or two digits more than are kept.
  const scale = PRECISION + 1 - (a.e - b.e);
  const shift = scale + GROUP * (placeOf(a) - a.d.length - placeOf(b) + b.d.length);
  const whole =
    shift < 0
      ? digitsOf(a.d) / (digitsOf(b.d) * powerOfTen(-shift))
      : (digitsOf(a.d) * powerOfTen(shift)) / digitsOf(b.d);
  return whole < powerOfTen(PRECISION + 1)
    ? fromScaled((whole + 5n) / 10n, scale - 1)
    : fromScaled((whole + 50n) / 100n, scale - 2);
}
