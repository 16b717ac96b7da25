import { dec, HUNDRED } from '../../engine/decimal';
import type { ColumnType, NumberRange } from './definitions';
import { SHEET_NUMBER } from './sheet-number';

export const DECIMAL_MARKS = ['.', ','] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type NumberType = Extract<ColumnType, { kind: 'number' }>;

const MISSING = new Set([
  '',
  'n/a',
  '#n/a',
  'na',
  'n.a.',
  '#nv',
  'nan',
  '.',
  'nd',
  'null',
  'none',
  '-',
  '--',
  '–',
  '—',
]);
/** More digits than any price or figure has. */
const MAX_DIGITS = 40;
/** A spreadsheet shows 15 digits; those after are an artefact of its binary floats. */
const SHEET_DIGITS = 15;

export const isMissing = (text: string): boolean => MISSING.has(text.toLowerCase());

const pattern = (mark: string, groups: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${groups}'’ ])(?:\\d{2,3}\\3)*\\d{3})(?:[${mark}](\\d*))?(?:[eE]([+-]?\\d\\d?))?$`,
  );
const PATTERNS = { '.': pattern('.', ','), ',': pattern(',', '.') };

/** A number's exact text, with a point and no separators, or nothing if it is not one with this decimal mark. */
export function readNumber(
  cell: string,
  mark: DecimalMark,
  type: Pick<NumberType, 'range' | 'percent'>,
): string | undefined {
  const fromSheet = cell.startsWith(SHEET_NUMBER);
  let text = cell
    .replace(SHEET_NUMBER, '')
    .replace(/\s/g, ' ')
    .replace('−', '-')
    .replace(/^\((.*)\)$/, '-$1');
  const percent = text.endsWith('%');
  if (percent) text = text.slice(0, -1).trimEnd();
  const match = text.length <= 2 * MAX_DIGITS ? PATTERNS[fromSheet ? '.' : mark].exec(text) : null;
  if (!match || (percent && !type.percent && type.range !== 'fraction')) return undefined;
  const [, sign, whole, , decimals = '', exponent = '0'] = match;
  if (whole === '' && decimals === '') return undefined;

  let value = dec(`${sign}0${whole.replace(/\D/g, '')}.${decimals}0e${exponent}`);
  if (fromSheet) value = value.toSignificantDigits(SHEET_DIGITS);
  if (percent && type.range === 'fraction') value = value.div(HUNDRED);
  const exact = value.toFixed();
  return exact.length <= MAX_DIGITS ? exact : undefined;
}

/** What is wrong with a number for its column, if anything. */
export function outOfRange(text: string, range: NumberRange): string | undefined {
  if (range === 'any') return undefined;
  if (range === 'positive') return text[0] === '-' || !/[1-9]/.test(text) ? 'must be above 0' : undefined;
  if (text[0] === '-') return 'must not be negative';
  if (range === 'fraction' && dec(text).gt(1)) return 'must lie between 0 and 1: write 0.85 or 85%';
  return range === 'percent' && dec(text).gt(HUNDRED) ? 'must lie between 0 and 100 percent' : undefined;
}
