import { isDay } from '../../engine/day';
import { isMinorUnit } from '../../engine/market/exchange-rates';
import { readDate } from './dates';
import type { Column } from './definitions';
import { PLAIN, type Format } from './formats';
import { isMissing, outOfRange, readNumber, type NumberType } from './numbers';
import { SHEET_NUMBER } from './sheet-number';

export type CellValue = string | boolean | undefined;

/** A cell that cannot be read. The message follows the value: `"x" is not a date`. */
export class BadCell {
  constructor(readonly message: string) {}
}

/** Thrown on a first, quick reading at a value whose format the whole column must decide. */
export class NotPlain extends Error {}

export type CellReader = (cell: string) => CellValue | BadCell;

const YES_NO = new Map([
  ...['yes', 'y', 'true', '1', 'x', 'ja', 'wahr'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', '0', 'nein', 'falsch'].map((word) => [word, false] as const),
]);

/** The runtime's list lacks some that are in use, and may lack those since replaced that the ECB's history has. */
const CURRENCIES = new Set([
  ...Intl.supportedValuesOf('currency'),
  'CYP',
  'EEK',
  'HRK',
  'LTL',
  'LVL',
  'MTL',
  'ROL',
  'SIT',
  'SKK',
  'TRL',
  'CNH',
  'SLE',
  'VED',
  'XCG',
  'ZWG',
]);

/** Unsigned, and short enough to need no check of its length. */
const PLAIN_NUMBER = /^\d{1,18}(\.\d{1,18})?$/;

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

function numberReader(type: NumberType, format: Format | undefined): CellReader {
  const mark = (format ?? PLAIN).decimalMark;
  return (cell) => {
    let value: string | undefined = cell;
    if (mark !== '.' || !PLAIN_NUMBER.test(cell)) {
      const text = cell.trim();
      if (isMissing(text)) return undefined;
      if (!format && !PLAIN_NUMBER.test(text.replace(/^-/, ''))) throw new NotPlain();
      value = readNumber(text, mark, type);
    }
    if (value === undefined)
      return new BadCell(`is not a number written like ${mark === '.' ? '1,234.5' : '1.234,5'}, as this column's are`);
    const fault = outOfRange(value, type.range);
    return fault ? new BadCell(fault) : value;
  };
}

function ratioReader(format: Format | undefined): CellReader {
  const readPart = numberReader({ kind: 'number', range: 'positive' }, format);
  return (cell) => {
    if (isMissing(cell.trim())) return undefined;
    const parts = cell.split(':').map(readPart);
    const valid = parts.length <= 2 && parts.every((part) => typeof part === 'string');
    return valid
      ? parts.join(':')
      : new BadCell('is not a ratio above 0. Write a decimal such as 2, or new:old such as 3:2');
  };
}

function textReader(column: Column, format: Format | undefined): (text: string) => CellValue | BadCell {
  switch (column.kind) {
    case 'date':
      return (text) => {
        if (isDay(text)) return text;
        if (isMissing(text)) return undefined;
        if (!format) throw new NotPlain();
        return (
          readDate(text, format.dateOrder) ??
          new BadCell("is not a date like this column's others. Write it as 2019-12-31")
        );
      };
    case 'yes-no':
      return (text) =>
        YES_NO.get(text.toLowerCase()) ?? (isMissing(text) ? undefined : new BadCell('must be yes or no'));
    case 'currency':
      return (text) => {
        // Case tells pence from pounds, so a minor unit is taken as it is.
        const code = isMinorUnit(text) ? text : text.toUpperCase() === 'ZAC' ? 'ZAc' : text.toUpperCase();
        if (isMinorUnit(code) || CURRENCIES.has(code)) return code;
        return isMissing(text)
          ? undefined
          : new BadCell('is not a known currency. Use an ISO code such as USD, or GBX for pence');
      };
    case 'country':
      return (text) => {
        if (/^[a-z]{2}$/i.test(text)) return text.toUpperCase();
        return isMissing(text) ? undefined : new BadCell('is not a two-letter country code such as DE');
      };
    case 'code':
      return (text) => text.toUpperCase();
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
      return (text) => (text.includes('\0') ? new BadCell('holds a character that is not text. Remove it') : text);
  }
}

/** Reads one column's cells. With no format it takes only plain dates and numbers, and throws NotPlain at any other. */
export function cellReader(column: Column, format?: Format): CellReader {
  if (column.kind === 'number') return numberReader(column, format);
  if (column.kind === 'ratio') return ratioReader(format);
  const read = textReader(column, format);
  return memoised((cell) => {
    const text = cell.replace(SHEET_NUMBER, '').trim().normalize('NFC');
    return text === '' ? undefined : read(text);
  });
}
