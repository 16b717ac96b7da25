// Sums, long multiplication, long division and rounding on decimal.js's own groups of digits. They give the digits that its
// methods give, without the copies that those make. Every figure that is kept is a whole number below 2⁵³, and so exact.

/** decimal.js keeps its digits in groups of seven, aligned to the point. */
export const GROUP = 7;
const BASE = 10_000_000;
const TENS = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];
/** A column of this many products of two groups is still a safe integer. */
const MOST_GROUPS = 20;

/** A decimal without its sign: the exponent of its first digit, and its groups. */
export interface Digits {
  e: number;
  d: number[];
}

/** The place of a decimal's first group: 0 for units, −1 for the first seven decimals. */
export const placeOf = (value: Digits): number => Math.floor(value.e / GROUP);

/** Finite, not 0, and short enough for the work below. */
export const isWorkable = ({ d }: Digits): boolean => d !== null && d[0] > 0 && d.length <= MOST_GROUPS;

/** The figure being worked on. Each operation leaves its first group 0, as room for rounding up. */
const work = new Float64Array(2 * MOST_GROUPS + 8);
const remainder = new Float64Array(work.length);
/** An array of each length, to copy. They are of the kind that decimal.js makes, so that compiled code meets only one. */
const BLANKS: number[][] = [[]];
while (BLANKS.length <= work.length) BLANKS.push([...BLANKS[BLANKS.length - 1], 0]);

/** Brings each group below the base. Returns what is left over at the top, which is below 0 for a negative figure. */
function carry(length: number): number {
  let over = 0;
  for (let i = length - 1; i >= 0; i--) {
    const total = work[i] + over;
    over = Math.floor(total / BASE);
    work[i] = total - over * BASE;
  }
  return over;
}

/** The exponent of the first digit, where the first group has the place `top`. */
function exponentOf(top: number): number {
  let first = 0;
  while (work[first] === 0) first++;
  let digit = 1;
  while (digit < GROUP && work[first] >= TENS[digit]) digit++;
  return GROUP * (top - first) + digit - 1;
}

/** Rounds half up, so that the last digit has the exponent `last`. Returns the new length. */
function roundAt(length: number, top: number, last: number): number {
  const place = Math.floor(last / GROUP);
  const at = top - place;
  if (at >= length) return length;
  const unit = TENS[last - GROUP * place];
  const dropped = (work[at] | 0) % unit;
  work[at] -= dropped;
  if (unit === 1 ? at + 1 < length && work[at + 1] >= BASE / 2 : 2 * dropped >= unit) {
    work[at] += unit;
    for (let i = at; work[i] === BASE; work[--i]++) work[i] = 0;
  }
  return at + 1;
}

const toDigits = (length: number, top: number, digits: number): number =>
  roundAt(length, top, exponentOf(top) - digits + 1);

function store(into: Digits, length: number, top: number): void {
  const exponent = exponentOf(top);
  const first = top - Math.floor(exponent / GROUP);
  let end = length;
  while (work[end - 1] === 0) end--;
  const groups = BLANKS[end - first].slice();
  for (let i = first; i < end; i++) groups[i - first] = work[i] | 0;
  into.e = exponent | 0;
  into.d = groups;
}

/** `whole` / 10^scale, for a safe integer above 0. */
export function setScaled(into: Digits, whole: number, scale: number): void {
  const places = Math.ceil(scale / GROUP);
  work[0] = work[1] = work[2] = 0;
  work[3] = whole;
  carry(4);
  for (let i = 1; i < 4; i++) work[i] *= TENS[GROUP * places - scale];
  carry(4);
  store(into, 4, 3 - places);
}

/** The same from the digits of a whole number of any length. */
export function setScaledText(into: Digits, text: string, scale: number): void {
  const exponent = text.length - scale - 1;
  const groups: number[] = [];
  let group = 0;
  let left = exponent - GROUP * Math.floor(exponent / GROUP) + 1;
  for (let i = 0; i < text.length || left < GROUP; i++) {
    group = group * 10 + (i < text.length ? text.charCodeAt(i) - 0x30 : 0);
    if (--left > 0) continue;
    groups.push(group | 0);
    group = 0;
    left = GROUP;
  }
  while (groups[groups.length - 1] === 0) groups.pop();
  into.e = exponent | 0;
  into.d = groups;
}

type Signed = Digits & { s: number };

/** A sum, to so many significant digits. Says whether it could be set: it must not be 0, and its terms be of like size. */
export function setSum(into: Signed, terms: readonly Signed[], digits: number): boolean {
  let top = -Infinity;
  let bottom = Infinity;
  for (let i = 0; i < terms.length; i++) {
    if (terms[i].d === null) return false;
    // With room for what 900 million terms carry over.
    top = Math.max(top, placeOf(terms[i]) + 3);
    bottom = Math.min(bottom, placeOf(terms[i]) - terms[i].d.length + 1);
  }
  const length = top - bottom + 1;
  if (!(length > 0 && length <= work.length)) return false;
  for (let i = 0; i < length; i++) work[i] = 0;
  for (let i = 0; i < terms.length; i++) {
    const { s, d } = terms[i];
    const first = top - placeOf(terms[i]);
    for (let k = 0; k < d.length; k++) work[first + k] += s * d[k];
  }
  into.s = carry(length) < 0 ? -1 : 1;
  if (into.s < 0) {
    for (let i = 0; i < length; i++) work[i] = -work[i];
    carry(length);
  }
  let first = 0;
  while (first < length && work[first] === 0) first++;
  if (first < length) store(into, toDigits(length, top, digits), top);
  return first < length;
}

/** a × b, to so many significant digits. */
export function setProduct(into: Digits, a: Digits, b: Digits, digits: number): void {
  const x = a.d;
  const y = b.d;
  const length = x.length + y.length + 1;
  for (let i = 0; i < length; i++) work[i] = 0;
  for (let i = 0; i < x.length; i++) for (let k = 0; k < y.length; k++) work[i + k + 2] += x[i] * y[k];
  carry(length);
  const top = placeOf(a) + placeOf(b) + 2;
  store(into, toDigits(length, top, digits), top);
}

/** a / b, to so many significant digits. */
export function setQuotient(into: Digits, a: Digits, b: Digits, digits: number): void {
  const x = a.d;
  const y = b.d;
  // Of the quotient's groups the first may be 0 and the second have one digit. Half up looks at one digit past the last.
  const count = Math.ceil(digits / GROUP) + 2;
  remainder.fill(0);
  for (let i = 0; i < x.length; i++) remainder[i + 1] = x[i];
  const head = y[0] + ((y.length > 1 ? y[1] : 0) + (y.length > 2 ? y[2] : 0) / BASE) / BASE;
  work[0] = 0;
  for (let i = 0; i < count; i++) {
    // Only a guess, from the first groups: right, or 1 too high, which the exact subtraction then shows.
    const left = remainder[i] * BASE + remainder[i + 1] + (remainder[i + 2] + remainder[i + 3] / BASE) / BASE;
    let times = Math.floor(left / head + 1e-6);
    if (takeAway(i, y, times) < 0) {
      takeAway(i, y, -1);
      times--;
    }
    work[i + 1] = times;
  }
  const top = placeOf(a) - placeOf(b) + 1;
  store(into, toDigits(count + 1, top, digits), top);
}

/** Subtracts a multiple of `groups` from the remainder's groups after `at`, and returns what is left at `at`. */
function takeAway(at: number, groups: readonly number[], times: number): number {
  let over = 0;
  for (let k = groups.length; k > 0; k--) {
    const total = remainder[at + k] - times * groups[k - 1] + over;
    over = Math.floor(total / BASE);
    remainder[at + k] = total - over * BASE;
  }
  return (remainder[at] += over);
}

/** Rounded to so many significant digits, and then to so many decimals, which must reach its first digit. */
export function setRounded(into: Digits, value: Digits, digits: number, decimals: number): void {
  const { d } = value;
  work[0] = 0;
  for (let i = 0; i < d.length; i++) work[i + 1] = d[i];
  const top = placeOf(value) + 1;
  store(into, roundAt(toDigits(d.length + 1, top, digits), top, -decimals), top);
}
