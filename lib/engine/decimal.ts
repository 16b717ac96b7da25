import { Decimal } from 'decimal.js';
import { isWorkable, setProduct, setQuotient, setRounded, setScaled, setScaledText, setSum } from './digit-groups';

/** An exact decimal. A division that does not end keeps 40 significant digits. */
export type Dec = Decimal;

const PRECISION = 40;
const Exact = Decimal.clone({ precision: PRECISION, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -9e15, toExpPos: 9e15 });

/** Digits past this one are left over from divisions that do not end, and must not decide a tie. */
const TRUSTED_DIGITS = 34;
/** Few enough decimals that weights add up with no rounding at all. */
const WEIGHT_DECIMALS = 38;
const ALL_DIGITS = 1_000_000;

const SAFE_INTEGER = BigInt(Number.MAX_SAFE_INTEGER);

const NO_GROUPS = [0];

/** A new decimal, whose digits are still to be set: what `new Exact` makes, without its look at what it was given. */
function Blank(this: Record<string, unknown>, sign: number): void {
  (this as { constructor: unknown }).constructor = Exact;
  this.s = sign;
  this.e = 0;
  this.d = NO_GROUPS;
}
Blank.prototype = Exact.prototype;
const blank = (sign: number): Dec => new (Blank as unknown as new (sign: number) => Dec)(sign);

/** The same share counts, rates and report figures are read again and again, and a decimal never changes. */
const parsed = new Map<string | number, Dec>();
const MOST_PARSED = 30_000;

/** A decimal from its text, or from a whole number such as a count of days. */
export function dec(value: string | number): Dec {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new TypeError(`${value} is a binary float: pass its text instead`);
  }
  return parsed.get(value) ?? parse(value);
}

function parse(value: string | number): Dec {
  if (parsed.size >= MOST_PARSED) parsed.clear();
  const made = (typeof value === 'string' && fromShortText(value)) || new Exact(value);
  parsed.set(value, made);
  return made;
}

/** Most figures are a few plain digits, which make a safe integer without their point. */
function fromShortText(text: string): Dec | undefined {
  if (text.length > 15 || !/^\d+(\.\d+)?$/.test(text)) return undefined;
  const point = text.indexOf('.');
  return fromScaled(BigInt(text.replace('.', '')), point < 0 ? 0 : text.length - point - 1);
}

/** Orders two decimals. It reads their sign, exponent and digits, where `cmp` would first copy one. */
export function compare(a: Dec, b: Dec): number {
  if (!a.d || !b.d || a.s !== b.s) return a.cmp(b);
  if (!a.d[0] || !b.d[0]) return a.d[0] ? a.s : b.d[0] ? -b.s : 0;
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

function roundTwice(value: Dec, digits: number, decimals: number): Dec {
  if (!isWorkable(value) || value.e < -decimals) return value.toSignificantDigits(digits).toDecimalPlaces(decimals);
  const rounded = blank(value.s);
  setRounded(rounded, value, digits, decimals);
  return rounded;
}

/** Rounds half away from zero. With no decimals given, the value stays as it is. */
export const round = (value: Dec, decimals: number | undefined): Dec =>
  decimals === undefined || value.decimalPlaces() <= decimals ? value : roundTwice(value, TRUSTED_DIGITS, decimals);

/** The rounded value as text, padded with zeros. */
export function fixed(value: Dec, decimals: number | undefined): string {
  const text = round(value, decimals).toFixed();
  if (!decimals || !value.isFinite()) return text;
  const point = text.indexOf('.');
  return point < 0 ? `${text}.${'0'.repeat(decimals)}` : text.padEnd(point + 1 + decimals, '0');
}

/** `units` / 10^scale. Every close comes this way, and parsing text is slow. */
export function fromScaled(units: bigint, scale: number): Dec {
  if (units <= 0n) return new Exact(`${units}e${-scale}`);
  const value = blank(1);
  if (units > SAFE_INTEGER) setScaledText(value, units.toString(), scale);
  else setScaled(value, Number(units), scale);
  return value;
}

/** The same digits as `times`, and quicker: for what is multiplied once for each component or each day. */
export function product(a: Dec, b: Dec): Dec {
  if (!isWorkable(a) || !isWorkable(b)) return a.times(b);
  const value = blank(a.s * b.s);
  setProduct(value, a, b, PRECISION);
  return value;
}

/** The same digits as `div`, and quicker. */
export function quotient(a: Dec, b: Dec): Dec {
  if (!isWorkable(a) || !isWorkable(b)) return a.div(b);
  const value = blank(a.s * b.s);
  setQuotient(value, a, b, PRECISION);
  return value;
}

const Unrounded = Exact.clone({ precision: ALL_DIGITS });

/** Rounded once, at the end. */
export function sum(values: readonly Dec[]): Dec {
  if (values.length === 0) return ZERO;
  const value = blank(1);
  if (setSum(value, values, PRECISION)) return value;
  return new Exact(values.reduce((total, each) => total.plus(each), new Unrounded(0))).toSignificantDigits();
}

/** The same digits as `minus`, and quicker. */
export function difference(a: Dec, b: Dec): Dec {
  const negated: { e: number; d: number[] } = blank(-b.s);
  negated.e = b.e;
  negated.d = b.d;
  return sum([a, negated as Dec]);
}

const POWERS: bigint[] = [];

export const powerOfTen = (exponent: number): bigint => (POWERS[exponent] ??= 10n ** BigInt(exponent));

/** Makes weights that sum to 1 but for their last digits sum to exactly 1. */
export function settleWeights(weights: readonly Dec[]): Dec[] {
  const settled = weights.map((weight) => roundTwice(weight, ALL_DIGITS, WEIGHT_DECIMALS));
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
  a === UNITY ? b : b === UNITY ? a : { over: product(a.over, b.over), under: product(a.under, b.under) };

export const timesFraction = (value: Dec, by: Fraction): Dec =>
  by === UNITY ? value : quotient(product(value, by.over), by.under);

export const divideByFraction = (value: Dec, by: Fraction): Dec => timesFraction(value, invert(by));

export const fractionValue = (of: Fraction): Dec => timesFraction(ONE, of);
