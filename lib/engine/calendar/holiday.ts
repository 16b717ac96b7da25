import { addDays, dayOf, isWeekend, nthWeekday, weekdayOf, weekdayOnOrAfter, yearOf } from '../day';
import type { Day, Weekday } from '../day';
import type { Closure } from './calendar';

/** A holiday's date in a year, if it has one. */
export type DateRule = (year: number) => Day | undefined;

/** Where a holiday is kept, given the days that other holidays have taken. */
type Observance = (day: Day, taken: (day: Day) => boolean) => Day | undefined;

export interface Holiday {
  readonly name: string;
  readonly date: DateRule;
  readonly kind: Closure;
  readonly observed?: Observance;
  readonly from?: number;
  readonly until?: number;
  readonly except?: readonly number[];
}

type Terms = Omit<Holiday, 'name' | 'date' | 'kind'>;

export const closed = (name: string, date: DateRule, terms?: Terms): Holiday => ({
  name,
  date,
  kind: 'closed',
  ...terms,
});
export const early = (name: string, date: DateRule, terms?: Terms): Holiday => ({
  name,
  date,
  kind: 'early',
  ...terms,
});

export const amended = (holiday: Holiday, terms: Terms): Holiday => ({ ...holiday, ...terms });

/** Closures that follow no rule. */
export const oneOff = (name: string, days: readonly Day[], kind: Closure = 'closed'): Holiday[] =>
  days.map((day) => ({ name, kind, date: (year) => (year === yearOf(day) ? day : undefined) }));

export const on =
  (month: number, date: number): DateRule =>
  (year) =>
    dayOf(year, month, date);

export const nth =
  (n: number, weekday: Weekday, month: number): DateRule =>
  (year) =>
    nthWeekday(year, month, weekday, n);

export const firstFrom =
  (weekday: Weekday, month: number, date: number): DateRule =>
  (year) =>
    weekdayOnOrAfter(dayOf(year, month, date), weekday);

/** Days from Easter Sunday, by the Gregorian computus. */
export const easter =
  (offset: number): DateRule =>
  (year) => {
    const century = Math.floor(year / 100);
    const golden = year % 19;
    const solar = Math.floor((3 * century + 3) / 4);
    const lunar = Math.floor((8 * century + 13) / 25);
    const epact = (19 * golden + 15 + solar - lunar) % 30;
    const fullMoon = 21 + epact - Math.floor((epact + Math.floor(golden / 11)) / 29);
    return addDays(weekdayOnOrAfter(dayOf(year, 3, fullMoon + 1), 'sunday'), offset);
  };

export const sundayToMonday: Observance = (day) => (weekdayOf(day) === 'sunday' ? addDays(day, 1) : day);

export const weekendToMonday: Observance = (day) => (isWeekend(day) ? weekdayOnOrAfter(day, 'monday') : day);

/** Saturday's is kept on Friday, Sunday's on Monday. */
export const nearestWeekday: Observance = (day, taken) =>
  weekdayOf(day) === 'saturday' ? addDays(day, -1) : sundayToMonday(day, taken);

/** A weekend's is kept on the next weekday that is not a holiday already. */
export const nextFreeWeekday: Observance = (day, taken) =>
  isWeekend(day) || taken(day) ? nextFreeWeekday(addDays(day, 1), taken) : day;

/** A weekend's is kept on the Friday before. */
export const fridayBefore: Observance = (day, taken) => (isWeekend(day) ? fridayBefore(addDays(day, -1), taken) : day);

/** A year's closures. Holidays that may move go last, to see which days are taken; a closure beats an early close. */
export function closuresOf(holidays: readonly Holiday[], year: number): Map<Day, Closure> {
  const closures = new Map<Day, Closure>();
  const taken = (day: Day): boolean => closures.get(day) === 'closed';
  for (const holiday of holidays.toSorted((a, b) => Number(!!a.observed) - Number(!!b.observed))) {
    if (year < (holiday.from ?? year) || year > (holiday.until ?? year) || holiday.except?.includes(year)) continue;
    const date = holiday.date(year);
    const day = date && holiday.observed ? holiday.observed(date, taken) : date;
    if (day && !taken(day)) closures.set(day, holiday.kind);
  }
  return closures;
}
