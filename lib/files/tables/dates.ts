import { cached } from '../../engine/collections';
import { addDays, isDay, type Day } from '../../engine/day';
import { unmarked } from './sheet-marks';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = [
  'jan january januar jän janv janvier',
  'feb february februar févr fév février',
  'mar march mär mrz märz mars',
  'apr april avr avril',
  'may mai',
  'jun june juni juin',
  'jul july juli juil juillet',
  'aug august août',
  'sep sept september septembre',
  'oct october okt oktober octobre',
  'nov november novembre',
  'dec december dez dezember déc décembre',
].map((names) => names.split(' '));

const TIME = /[T ]\s*(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*(AM|PM)?\s*(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;
/** No market closes this late, so a time with no zone is probably the next midnight, seen from UTC. */
const LATE_HOUR = 23;
const LONGEST_DATE = 80;
const SPREADSHEET_EPOCH = '1899-12-30';

function dayFrom(year: string, month: string | number, date: string): Day | undefined {
  // Two digits are read as spreadsheets read them.
  const century = year.length > 2 ? '' : Number(year) < 50 ? '20' : '19';
  const day = `${century}${year}-${String(month).padStart(2, '0')}-${date.padStart(2, '0')}`;
  return isDay(day) ? day : undefined;
}

const monthNamed = (name: string): number => MONTHS.findIndex((names) => names.includes(name.toLowerCase())) + 1;

/** A cell's time of day, in minutes. Its date stands as written where that is midnight, or the time of some place. */
function timeOf(cell: string): { minutes: number; isUniversal: boolean } | undefined {
  const match = cell.length <= LONGEST_DATE && TIME.exec(cell);
  if (!match) return undefined;
  const [, hours, minutes, , half, zone] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const total = hour * 60 + Number(minutes);
  return { minutes: total, isUniversal: total > 0 && (zone ? !/[1-9]/.test(zone) : hour >= LATE_HOUR) };
}

export const hasTime = (cell: string): boolean => !!timeOf(cell)?.minutes;

/** A time in UTC can be on another date where the market is. */
export const couldBeEitherDay = (cell: string): boolean => !!timeOf(cell)?.isUniversal;

const zones = new Map<string, Intl.DateTimeFormat>();

const daysIn = (timeZone: string): Intl.DateTimeFormat =>
  cached(
    zones,
    timeZone.toLowerCase(),
    () => new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' }),
  );

export function isTimeZone(name: string): boolean {
  try {
    return !!daysIn(name);
  } catch {
    return false;
  }
}

/** Reads a date. The order matters only where day and month are both numbers and the year comes last, and the zone for a time in UTC. */
export function readDate(cell: string, order: DateOrder, timeZone?: string): Day | undefined {
  if (cell.length > LONGEST_DATE) return undefined;
  const time = timeOf(cell);
  const day = readDay(unmarked(cell).replace(TIME, '').trim(), order);
  if (!day || !time?.isUniversal) return day;
  if (!timeZone) return undefined;
  const parts = daysIn(timeZone).formatToParts(Date.parse(day) + time.minutes * 60_000);
  const [year, month, date] = ['year', 'month', 'day'].map(
    (type) => parts.find((part) => part.type === type)?.value ?? '',
  );
  return dayFrom(year, month, date);
}

/** Whether it is a date in some order and zone. */
export const isDate = (cell: string): boolean => DATE_ORDERS.some((order) => readDate(cell.trim(), order, 'UTC'));

function readDay(text: string, order: DateOrder): Day | undefined {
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
