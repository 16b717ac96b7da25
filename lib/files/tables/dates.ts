import { addDays, isDay, type Day } from '../../engine/day';
import { SHEET_NUMBER } from './sheet-number';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = [
  'jan january januar',
  'feb february februar',
  'mar march mär mrz märz',
  'apr april',
  'may mai',
  'jun june juni',
  'jul july juli',
  'aug august',
  'sep sept september',
  'oct october okt oktober',
  'nov november',
  'dec december dez dezember',
].map((names) => names.split(' '));

/** Only midnight is dropped: any other time of day could belong to another date in another zone. */
const MIDNIGHT = /[T ]\s*(0?0:00(:00(\.0+)?)?|12:00(:00)?\s*AM)\s*(Z|UTC|[+-]\d\d(:?\d\d)?)?$/i;
const LONGEST_DATE = 80;
const SPREADSHEET_EPOCH = '1899-12-30';

function dayFrom(year: string, month: string | number, date: string): Day | undefined {
  // Two digits are read as spreadsheets read them.
  const century = year.length > 2 ? '' : Number(year) < 50 ? '20' : '19';
  const day = `${century}${year}-${String(month).padStart(2, '0')}-${date.padStart(2, '0')}`;
  return isDay(day) ? day : undefined;
}

const monthNamed = (name: string): number => MONTHS.findIndex((names) => names.includes(name.toLowerCase())) + 1;

/** Reads a date. The order matters only where day and month are both numbers and the year comes last. */
export function readDate(cell: string, order: DateOrder): Day | undefined {
  if (cell.length > LONGEST_DATE) return undefined;
  const text = cell.replace(SHEET_NUMBER, '').replace(MIDNIGHT, '').trim();
  let match: RegExpExecArray | null;
  if ((match = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text))) {
    return dayFrom(match[1], match[2], match[3]);
  }
  if ((match = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text))) {
    // Nobody puts the month first between dots.
    return order === 'dmy' || match[2] === '.'
      ? dayFrom(match[4], match[3], match[1])
      : dayFrom(match[4], match[1], match[3]);
  }
  if ((match = /^(\d\d?)[-/. ]*(\p{L}+)[-/., ]*(\d{4}|\d\d)$/u.exec(text)))
    return dayFrom(match[3], monthNamed(match[2]), match[1]);
  if ((match = /^(\p{L}+)[-. ]+(\d\d?)[-, ]+(\d{4})$/u.exec(text)))
    return dayFrom(match[3], monthNamed(match[1]), match[2]);
  if ((match = /^([1-9]\d{4})(?:[.,]0+)?$/.exec(text))) return addDays(SPREADSHEET_EPOCH, Number(match[1]));
  return undefined;
}

/** What a typed date can mean: nothing, one day, or two where its day and month could be swapped. */
export const readingsOfDate = (typed: string): Day[] => [
  ...new Set(DATE_ORDERS.flatMap((order) => readDate(typed.trim(), order) ?? [])),
];
