import { dec, HUNDRED } from '../../engine/decimal';
import { isCurrencyMark } from './codes';
import type { ColumnType, NumberRange } from './definitions';
import { SHEET_NUMBER, unmarked } from './sheet-marks';

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type NumberType = Extract<ColumnType, { kind: 'number' }>;

const MISSING = new Set([...'n/a #n/a na n.a. #nv nan . nd null none - -- – —'.split(' '), '', '#n/a n/a']);

/** More digits than any price or figure has. */
const MAX_DIGITS = 40;
/** A spreadsheet shows 15 digits; those after are an artefact of its binary floats. */
const SHEET_DIGITS = 15;

export const isMissing = (text: string): boolean => MISSING.has(text.toLowerCase());

/** What is written beside a number, or once for a whole column in its header. */
export interface Unit {
  percent?: boolean;
  /** Of ten. */
  power?: number;
  /** A code or a sign. */
  currency?: string;
}

const POWERS: [RegExp, number][] = [
  [/^(k|tsd\.?|'?000s?|thousands?|tausend|milliers)$/i, 3],
  [/^(m|mn|mm|mio\.?|millions?|millionen)$/i, 6],
  [/^(b|bn|mrd\.?|mds?|billions?|milliarden|milliards?)$/i, 9],
];

/** A word for a unit, such as `%`, `EUR`, `Mio.` or `USD m`. */
export function unitNamed(text: string): Unit | undefined {
  if (/^(%|percent|pct|prozent|pourcent)$/i.test(text)) return { percent: true };
  if (isCurrencyMark(text)) return { currency: text };
  const power = POWERS.find(([words]) => words.test(text))?.[1];
  if (power) return { power };
  const [first, second] = /^\S+ \S+$/.test(text) ? text.split(' ').map(unitNamed) : [];
  return first && second && !!first.power !== !!second.power ? { ...first, ...second } : undefined;
}

/** A number's digits, and what is written before and after them. None where that is no unit. */
export function splitNumber(cell: string): { digits: string; unit: Unit } | undefined {
  const text = unmarked(cell)
    .replace(/\s/g, ' ')
    .replace('−', '-')
    .replace(/^\((.*)\)$/, '-$1');
  const parts = text.length <= 2 * MAX_DIGITS && /^([+-]?)([^\d.,+-]*)([+-]?[\d.,].*?)([^\d.,]\D*)?$/.exec(text);
  if (!parts) return undefined;
  const [, sign, before, digits, after = ''] = parts;
  const [leading, trailing] = [before.trim(), after.trim()].map((word) => (word ? unitNamed(word) : {}));
  if (!leading || !trailing || leading.power || leading.percent || (leading.currency && trailing.currency))
    return undefined;
  return { digits: sign + digits, unit: { ...leading, ...trailing } };
}

const pattern = (mark: string, groups: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${groups}'’ ])(?:\\d{2,3}\\3)*\\d{3})(?:[${mark}](\\d*))?(?:[eE]([+-]?\\d\\d?))?$`,
  );
const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** Whether a column can hold what is in such a unit. */
export const fitsUnit = (type: Pick<NumberType, 'range' | 'percent'>, { percent, power, currency }: Unit): boolean =>
  type.percent || type.range === 'fraction' ? !power && (!currency || type.range === 'any') : !percent;

/**
 * A number's exact text, with a point and no separators, or nothing if it is not one with this decimal mark.
 * `stated` is its column's unit, which the cell's own overrules.
 */
export function readNumber(
  cell: string,
  mark: DecimalMark,
  type: Pick<NumberType, 'range' | 'percent'>,
  stated: Unit = {},
): string | undefined {
  const split = splitNumber(cell);
  const match = split && PATTERNS[cell.startsWith(SHEET_NUMBER) ? '.' : mark].exec(split.digits);
  if (!match) return undefined;
  const unit = { ...stated, ...split.unit };
  // A level, unlike a rate, can be in thousands. A score can be a percentage.
  if (type.range !== 'any' && !fitsUnit(type, unit)) return undefined;

  const [, sign, whole, , decimals = '', exponent = '0'] = match;
  if (whole === '' && decimals === '') return undefined;
  let value = dec(`${sign}0${whole.replace(/\D/g, '')}.${decimals}0e${Number(exponent) + (unit.power ?? 0)}`);
  if (cell.startsWith(SHEET_NUMBER)) value = value.toSignificantDigits(SHEET_DIGITS);
  if (unit.percent && !type.percent) value = value.div(HUNDRED);
  const exact = value.toFixed();
  return exact.length <= MAX_DIGITS ? exact : undefined;
}

/** Whether it is a number with either decimal mark. */
export const isNumber = (cell: string): boolean =>
  DECIMAL_MARKS.some((mark) => readNumber(cell.trim(), mark, { range: 'any' }) !== undefined);

/** What is wrong with a number for its column, if anything. */
export function outOfRange(text: string, range: NumberRange): string | undefined {
  if (range === 'any') return undefined;
  if (range === 'positive') return text[0] === '-' || !/[1-9]/.test(text) ? 'must be above 0' : undefined;
  if (text[0] === '-') return 'must not be negative';
  if (range === 'fraction' && dec(text).gt(1)) return 'must lie between 0 and 1: write 0.85 or 85%';
  return range === 'percent' && dec(text).gt(HUNDRED) ? 'must lie between 0 and 100 percent' : undefined;
}
