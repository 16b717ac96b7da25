// Statistics, in floats, as in performance.ts.
import { groupBy } from '../../../engine/collections';
import { dayOf, daysBetween, type Day } from '../../../engine/day';
import { formatDay, MONTH_NAMES } from '../../../wording/format';
import type { LevelPoint } from './performance';

type Points = readonly Pick<LevelPoint, 'day' | 'level'>[];

export interface PeriodReturn {
  value: number;
  /** Some of its days lie before the live date. */
  backTested: boolean;
}

export interface YearOfReturns extends PeriodReturn {
  year: number;
  /** With the part of the year that has levels, where that is not all: "2020 from 16 Nov". */
  label: string;
  /** From January on. */
  months: (PeriodReturn | undefined)[];
}

/** Each period's return from the last level before it, by the letters of its days that name it. */
function returnsBy(
  letters: number,
  points: Points,
  liveDate: Day,
): Map<string, PeriodReturn & { base: Day; last: Day }> {
  let base = points[0];
  return new Map(
    [...groupBy(points.slice(1), ({ day }) => day.slice(0, letters))].map(([period, own]) => {
      const [from, last] = [base, (base = own[own.length - 1])];
      return [
        period,
        {
          value: Number(last.level) / Number(from.level) - 1,
          backTested: own[0].day < liveDate,
          base: from.day,
          last: last.day,
        },
      ];
    }),
  );
}

/** No exchange closes its year earlier. */
const YEAR_END = '12-29';

const dayAndMonth = (day: Day): string => formatDay(day).slice(0, -5);

/** Newest first. */
export function calendarReturns(points: Points, liveDate: Day): YearOfReturns[] {
  const months = returnsBy(7, points, liveDate);
  return [...returnsBy(4, points, liveDate)].toReversed().map(([year, { value, backTested, base, last }], i) => ({
    year: Number(year),
    value,
    backTested,
    label: [
      year,
      ...(base.startsWith(year) ? ['from', dayAndMonth(base)] : []),
      ...(i === 0 && last.slice(5) <= YEAR_END ? ['to', dayAndMonth(last)] : []),
    ].join(' '),
    months: MONTH_NAMES.map((_, month) => {
      const found = months.get(dayOf(Number(year), month + 1, 1).slice(0, 7));
      return found && { value: found.value, backTested: found.backTested };
    }),
  }));
}

/** Two histories on the days that both have. */
export function inCommon(one: Points, other: Points): [Points, Points] {
  const [first, second] = [one, other].map((points) => new Set(points.map(({ day }) => day)));
  return [one.filter(({ day }) => second.has(day)), other.filter(({ day }) => first.has(day))];
}

/** Of the returns of two histories with the same days. The tracking error is for a year. */
export function likeness(one: Points, other: Points): { correlation?: number; trackingError?: number } {
  if (one.length < 21) return {};
  const mean = (values: number[]): number => values.reduce((total, value) => total + value, 0) / values.length;
  const [a, b] = [one, other].map((points) => {
    const returns = points.slice(1).map(({ level }, i) => Math.log(Number(level) / Number(points[i].level)));
    const middle = mean(returns);
    return returns.map((value) => value - middle);
  });
  const product = (x: number[], y: number[]): number => mean(x.map((value, i) => value * y[i]));
  const [spread, apart] = [Math.sqrt(product(a, a) * product(b, b)), a.map((value, i) => value - b[i])];
  // Counted, since a series may be weekly or monthly.
  const perYear = (a.length * 365.25) / daysBetween(one[0].day, one[a.length].day);
  return {
    correlation: spread > 0 ? product(a, b) / spread : undefined,
    trackingError: Math.sqrt(product(apart, apart) * perYear),
  };
}
