import { exchangeCode } from '../../engine/calendar/exchanges';
import { isDay } from '../../engine/day';
import type { Question } from '../input-error';
import { LIMITS } from '../limits';
import { countryCode, currencyCode } from './codes';
import { couldBeEitherDay, DATE_ORDERS, readDate } from './dates';
import type { Column } from './definitions';
import { PLAIN, type Format } from './formats';
import { isMissing, isNumber, outOfRange, readNumber, splitNumber, type NumberType } from './numbers';
import { clean, NO_RESULT, SHEET_DATE } from './sheet-marks';

export type CellValue = string | boolean | undefined;

/** A cell that cannot be read. The message follows the value: `"x" is not a date`. */
export class BadCell {
  constructor(
    readonly message: string,
    readonly asks?: Question,
  ) {}
}

/** Thrown on a first, quick reading at a value whose format the whole column must decide. */
export class NotPlain extends Error {}

export type CellReader = (cell: string) => CellValue | BadCell;

const YES_NO = new Map([
  ...['yes', 'y', 'true', '1', 'x', 'ja', 'wahr', 'oui', 'vrai'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', '0', 'nein', 'falsch', 'non', 'faux'].map((word) => [word, false] as const),
]);

/** Unsigned, and short enough to need no check of its length. */
const PLAIN_NUMBER = /^\d{1,18}(\.\d{1,18})?$/;
const SHEET_ERROR = /^(#[A-ZÄÖÜ/0_]+[!?]|#{4,}|#N\/A .+|Err:\d{3})$/;
const BY_MAPPING = 'as the mapping for this file says. Change the mapping, or the file';

/** What a spreadsheet has left in place of a value. Only #N/A means that there is none. */
function spreadsheetFault(cell: string): BadCell | undefined {
  if (cell.startsWith(NO_RESULT))
    return new BadCell('is a formula with no saved result. Open the file in a spreadsheet program, and save it again');
  const text = cell.trim();
  return SHEET_ERROR.test(text) && !isMissing(text)
    ? new BadCell("is a spreadsheet's error. Mend its formula, or empty the cell")
    : undefined;
}

const TURNED_INTO_A_DATE = new BadCell(
  'is a date or a time, which the spreadsheet may have made of what was typed. Format the column as text, and type it again',
);

/** Remembers answers: a column repeats its few dates and ids a great many times. */
function memoised(read: CellReader): CellReader {
  const known = new Map<string, CellValue | BadCell>();
  let [lastCell, lastValue]: [string | undefined, CellValue | BadCell] = [undefined, undefined];
  return (cell) => {
    if (cell === lastCell) return lastValue;
    let value = known.get(cell);
    if (value === undefined && known.size < 100_000) known.set(cell, (value = read(cell)));
    lastCell = cell;
    return (lastValue = value ?? read(cell));
  };
}

function notANumber(text: string, type: NumberType, { decimalMark, isSet }: Format): BadCell {
  if (text.startsWith(SHEET_DATE)) return TURNED_INTO_A_DATE;
  if (!isNumber(text)) return spreadsheetFault(text) ?? new BadCell('is not a number');
  if (readNumber(text, decimalMark, { range: 'any' }) !== undefined)
    return new BadCell(
      splitNumber(text)?.unit.percent
        ? 'is a percentage, which this column cannot hold'
        : `has a unit, where this column holds ${type.percent ? 'percent' : 'a fraction'}`,
    );
  const like = `is not a number written like ${decimalMark === '.' ? '1,234.5' : '1.234,5'}`;
  return new BadCell(`${like}, ${isSet?.decimalMark ? BY_MAPPING : "as this column's are"}`);
}

function numberReader(type: NumberType, format: Format | undefined): CellReader {
  const { decimalMark, unit } = format ?? PLAIN;
  const isBare = decimalMark === '.' && !unit?.power && !unit?.percent;
  return (cell) => {
    let value: string | undefined = cell;
    if (!isBare || !PLAIN_NUMBER.test(cell)) {
      const text = cell.trim();
      if (isMissing(text)) return undefined;
      if (!format && !PLAIN_NUMBER.test(text.replace(/^-/, ''))) throw new NotPlain();
      value = text.startsWith(SHEET_DATE) ? undefined : readNumber(text, decimalMark, type, unit);
      if (value === undefined) return notANumber(text, type, format ?? PLAIN);
    }
    const fault = outOfRange(value, type.range);
    return fault ? new BadCell(fault) : value;
  };
}

/** 5% of a stock distribution is one new share for twenty. */
function ratioReader(format: Format | undefined): CellReader {
  const readPart = numberReader({ kind: 'number', range: 'positive' }, format);
  const readPercent = numberReader({ kind: 'number', range: 'any' }, format);
  return (cell) => {
    if (isMissing(cell.trim())) return undefined;
    if (cell.startsWith(SHEET_DATE)) return TURNED_INTO_A_DATE;
    const parts = /^[^-]*[1-9][^-]*%\s*$/.test(cell) ? [readPercent(cell)] : cell.split(/[:/]/).map(readPart);
    if (parts.length <= 2 && parts.every((part) => typeof part === 'string')) return parts.join(':');
    return (
      spreadsheetFault(cell) ?? new BadCell('is not a ratio above 0. Write a decimal such as 2, or new:old such as 3:2')
    );
  };
}

function notADate(text: string, { dateOrder, isSet }: Format): BadCell {
  if (couldBeEitherDay(text)) return new BadCell('could be either of two days, by the time zone', 'timeZone');
  if (!DATE_ORDERS.some((order) => readDate(text, order))) return new BadCell('is not a date. Write it as 2019-12-31');
  const first = `is not a date with its ${dateOrder === 'dmy' ? 'day' : 'month'} first`;
  return new BadCell(
    `${first}, ${isSet?.dateOrder ? BY_MAPPING : "as this column's others are. Write it as 2019-12-31"}`,
  );
}

const orElse = (text: string, value: CellValue, message: string): CellValue | BadCell =>
  value ?? (isMissing(text) ? undefined : new BadCell(message));

function textReader(column: Column, format: Format | undefined): (text: string) => CellValue | BadCell {
  switch (column.kind) {
    case 'date':
      return (text) => {
        if (isDay(text)) return text;
        if (isMissing(text)) return undefined;
        if (!format) throw new NotPlain();
        return readDate(text, format.dateOrder, format.timeZone) ?? notADate(text, format);
      };
    case 'yes-no':
      return (text) => orElse(text, YES_NO.get(text.toLowerCase()), 'must be yes or no');
    case 'currency':
      return (text) =>
        orElse(
          text,
          currencyCode(text),
          currencyCode(text.toUpperCase())
            ? `could be ${text.toUpperCase()} or its minor unit. Write a whole currency in capitals. The minor units are GBX, ZAc, ILA and KWF`
            : 'is not a known currency. Use an ISO code such as USD, or GBX for pence',
        );
    case 'country':
      return (text) => orElse(text, countryCode(text), 'is not a country that is known. Give its two-letter ISO code');
    case 'exchange':
      return exchangeCode;
    case 'code':
      return (text) => (isMissing(text) ? undefined : text.toUpperCase());
    case 'choice':
      return (text) => {
        const squeezed = (word: string): string => word.toLowerCase().replace(/[\s_-]+/g, '');
        const names = [...column.choices.map((choice) => [choice, choice]), ...Object.entries(column.aliases ?? {})];
        return (
          names.find(([name]) => squeezed(name) === squeezed(text))?.[1] ??
          new BadCell(`is not one of ${column.choices.join(', ')}`)
        );
      };
    default:
      return (text) => text;
  }
}

/** Reads one column's cells. With no format it takes only plain dates and numbers, and throws NotPlain at any other. */
export function cellReader(column: Column, format?: Format): CellReader {
  if (column.kind === 'number')
    return column.orText ? numberOrTextReader(column, format) : numberReader(column, format);
  if (column.kind === 'ratio') return ratioReader(format);
  const read = textReader(column, format);
  return memoised((cell) => {
    const text = clean(cell);
    if (text === '' || /^#(N\/A( N\/A)?|NV)$/.test(text)) return undefined;
    if (text.includes('\0')) return new BadCell('holds a character that is not text. Remove it');
    if (column.kind !== 'text' && text.length > LIMITS.nameCharacters) return TOO_LONG_FOR_A_NAME;
    if (column.kind === 'name' && cell.startsWith(SHEET_DATE)) return TURNED_INTO_A_DATE;
    return spreadsheetFault(cell) ?? read(text);
  });
}

/** Only digits make a number here, since 3M or 5G is more likely a name, and “none” is a value. A code keeps its zeros. */
function numberOrTextReader(column: Column & NumberType, format: Format | undefined): CellReader {
  const [asNumber, asText] = [numberReader(column, format), cellReader({ ...column, kind: 'name' })];
  return (cell) => {
    const text = clean(cell);
    if (
      /^\d+$/.test(text) ||
      !/^[-+−]?[\d.,'’ ]+(e[-+]?\d+)? ?%?$/i.test(text) ||
      !isNumber(cell) ||
      cell.startsWith(SHEET_DATE)
    )
      return asText(cell);
    return asNumber(cell);
  };
}

const TOO_LONG_FOR_A_NAME = new BadCell(`is longer than ${LIMITS.nameCharacters} characters. Shorten it`);

/** For rows that Quorum wrote: their words stay as they were stored, whatever would be refused of them today. */
export const storedCellReader = (column: Column, format?: Format): CellReader =>
  ['text', 'name', 'code', 'exchange', 'country', 'currency'].includes(column.kind) ||
  ('orText' in column && column.orText)
    ? memoised((cell) => clean(cell) || undefined)
    : cellReader(column, format);
