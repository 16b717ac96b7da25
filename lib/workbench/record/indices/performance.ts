import { lastAtMost } from '../../../engine/collections';
import { addMonths, dayOf, daysBetween, yearOf, type Day } from '../../../engine/day';
import { volatility } from '../../../engine/market/returns';

export interface LevelPoint {
  day: Day;
  level: string;
  /** The level as first published, where that was another number. */
  restated?: string;
}

/** Statistics, in floats. `backTested` marks a figure whose period reaches back before the live date. */
export interface Measure {
  label: string;
  value?: number;
  backTested: boolean;
}

export interface Performance {
  returns: Measure[];
  volatility: Measure;
  drawdown: Measure & { from?: Day; to?: Day };
}

export function performanceOf(points: readonly LevelPoint[], liveDate: Day): Performance {
  const days = points.map(({ day }) => day);
  const levels = points.map(({ level }) => Number(level));
  const last = days.length - 1;
  const since = (label: string, day: Day, yearly = false): Measure => {
    const from = lastAtMost(days, day);
    if (from < 0 || from === last) return { label, backTested: false };
    const years = yearly ? daysBetween(days[from], days[last]) / 365.25 : 1;
    return { label, value: (levels[last] / levels[from]) ** (1 / years) - 1, backTested: days[from + 1] < liveDate };
  };
  const monthsAgo = (months: number): Day => addMonths(days[last], -months);

  const yearStart = Math.max(lastAtMost(days, monthsAgo(12)), 0);
  const returns = levels.slice(yearStart + 1).map((level, i) => Math.log(level / levels[yearStart + i]));
  let [peak, worst] = [0, { value: 0, from: days[0], to: days[0] }];
  levels.forEach((level, i) => {
    if (level > levels[peak]) peak = i;
    if (level / levels[peak] - 1 < worst.value)
      worst = { value: level / levels[peak] - 1, from: days[peak], to: days[i] };
  });

  return {
    returns: [
      since('1 day', days[Math.max(last - 1, 0)]),
      since('1 month', monthsAgo(1)),
      since('Year to date', dayOf(yearOf(days[last]), 1, 0)),
      since('1 year', monthsAgo(12)),
      since('3 years, a year', monthsAgo(36), true),
      since('Since the start', days[0]),
    ],
    volatility: {
      label: 'Volatility, 1 year',
      value: returns.length > 1 ? volatility(returns) : undefined,
      backTested: days[yearStart] < liveDate,
    },
    drawdown: { label: 'Largest drawdown', ...worst, backTested: worst.from < liveDate },
  };
}
