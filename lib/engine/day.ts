/** A calendar date as `YYYY-MM-DD`. It has no time zone, and days compare as text does. */
export type Day = string;

export const WEEKDAY_NAMES = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'] as const;
export type Weekday = (typeof WEEKDAY_NAMES)[number];

const DAY_MS = 86_400_000;
const numbers = new Map<Day, number>();
const days = new Map<number, Day>();

/** Days since 1970-01-01. */
export function dayNumber(day: Day): number {
  let number = numbers.get(day);
  if (number === undefined) numbers.set(day, (number = Math.round(Date.parse(`${day}T00:00:00Z`) / DAY_MS)));
  return number;
}

export function dayFromNumber(number: number): Day {
  let day = days.get(number);
  if (day === undefined) days.set(number, (day = written(new Date(number * DAY_MS))));
  return day;
}

const padded = (value: number, digits: number): string => String(value).padStart(digits, '0');
const written = (date: Date): Day =>
  [padded(date.getUTCFullYear(), 4), padded(date.getUTCMonth() + 1, 2), padded(date.getUTCDate(), 2)].join('-');

/** Months count from 1. A month or date out of range carries over, so date 0 is the month before's last. */
export const dayOf = (year: number, month: number, date: number): Day =>
  dayFromNumber(Date.UTC(year, month - 1, date) / DAY_MS);

export const yearOf = (day: Day): number => Number(day.slice(0, 4));
export const monthOf = (day: Day): number => Number(day.slice(5, 7));
export const dateOf = (day: Day): number => Number(day.slice(8));

/** Whether the text is a real date from 1900 to 2199. */
export const isDay = (text: string): boolean =>
  /^(19|20|21)\d\d-\d\d-\d\d$/.test(text) && dayOf(yearOf(text), monthOf(text), dateOf(text)) === text;

export const addDays = (day: Day, count: number): Day => dayFromNumber(dayNumber(day) + count);

export const daysBetween = (from: Day, to: Day): number => dayNumber(to) - dayNumber(from);

/** The same date some months away, or that month's last day. */
export function addMonths(day: Day, count: number): Day {
  const [year, month] = [yearOf(day), monthOf(day) + count];
  return earlier(dayOf(year, month, dateOf(day)), dayOf(year, month + 1, 0));
}

export const earlier = (a: Day, b: Day): Day => (a < b ? a : b);
export const later = (a: Day, b: Day): Day => (a > b ? a : b);

export const weekdayOf = (day: Day): Weekday => WEEKDAY_NAMES[((dayNumber(day) % 7) + 11) % 7];

export const isWeekend = (day: Day): boolean => weekdayOf(day) === 'saturday' || weekdayOf(day) === 'sunday';

export const weekdayOnOrAfter = (day: Day, weekday: Weekday): Day =>
  addDays(day, (WEEKDAY_NAMES.indexOf(weekday) - WEEKDAY_NAMES.indexOf(weekdayOf(day)) + 7) % 7);

/** The third Friday is `nth` 3; the last is −1. */
export const nthWeekday = (year: number, month: number, weekday: Weekday, nth: number): Day =>
  weekdayOnOrAfter(nth > 0 ? dayOf(year, month, nth * 7 - 6) : dayOf(year, month + 1, nth * 7 + 1), weekday);
