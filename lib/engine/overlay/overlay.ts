import type { Calendar } from '../calendar/calendar';
import { daysBetween, type Day } from '../day';
import { dec, HUNDRED, round, sum, ZERO, type Dec, type Fraction } from '../decimal';
import { CalculationError } from '../errors';
import type { Market } from '../market/market';
import type { Timeline } from '../market/timeline';
import type { OverlayRulebook, Underlying } from '../rulebook/schema';
import type { Variant } from '../rulebook/variants';

/** Another index's published levels. */
export interface IndexLevels {
  readonly levels: Timeline<{ day: Day; level: Dec }>;
  /** Set once it has ended: the day of its last level. */
  readonly endedOn?: Day;
  /** Its calculation days, where some of them may have no level. */
  readonly calendar?: Calendar;
  /** Without it, that of the index on top. */
  readonly currency?: string;
}

export type LevelSource = (index: string, variant?: Variant) => IndexLevels;

/** An index on top of series or other indices: all that a day's calculation reads. */
export interface Overlay<Rules extends OverlayRulebook = OverlayRulebook> {
  readonly rulebook: Rules;
  readonly market: Market;
  readonly calendar: Calendar;
  readonly levelsOf: LevelSource;
}

export const nameOf = (underlying: Underlying): string =>
  'series' in underlying ? underlying.series : underlying.index;

export function underlyingLevel({ market, levelsOf }: Overlay, underlying: Underlying, day: Day): Dec {
  const level =
    'series' in underlying ? market.seriesValue(underlying.series, day) : indexLevel(levelsOf, underlying, day);
  if (level.gt(0)) return level;
  throw new CalculationError(
    `${nameOf(underlying)} is ${level.toFixed()} on ${day}, and must be above 0`,
    'Correct that value',
  );
}

function indexLevel(levelsOf: LevelSource, { index, variant }: { index: string; variant?: Variant }, day: Day): Dec {
  const { levels, endedOn } = levelsOf(index, variant);
  if (endedOn && day > endedOn) {
    throw new CalculationError(
      `the underlying ${index} ended on ${endedOn}`,
      'Give this index another underlying, or end it too',
    );
  }
  const row = levels.at(day);
  if (row) return row.level;
  throw new CalculationError(
    `the underlying ${index} has no level on or before ${day}`,
    'Start this index later, or that one earlier',
  );
}

/** The series of the interest rate on a day: the successor's, once the first has ended. None without a rate. */
export function rateSeriesOn({ rate }: OverlayRulebook, day: Day): string | undefined {
  return rate?.successor && day > rate.successor.after ? rate.successor.series : rate?.series;
}

/** The interest rate a year on a day, with its spreads. */
export function interestRate({ rulebook, market }: Overlay, day: Day): { series: string; rate: Dec } {
  const series = rateSeriesOn(rulebook, day);
  if (!series) return { series: '', rate: ZERO };
  const { successor, spread = '0' } = rulebook.rate ?? {};
  const added = dec(spread).plus(successor && day > successor.after ? successor.spread : 0);
  return { series, rate: market.seriesValue(series, day).div(HUNDRED).plus(added) };
}

/** The level that the next day builds on. */
export const carried = ({ decimals }: { decimals: { level: number; carry?: 'rounded' } }, level: Dec): Dec =>
  decimals.carry ? round(level, decimals.level) : level;

/** The part of a year from one calculation day to the next. */
export function yearFraction({ rulebook }: Overlay, previous: Day, day: Day): Fraction {
  const [counted, year] = rulebook.dayCount.split('/');
  return { over: dec(counted === 'business' ? 1 : daysBetween(previous, day)), under: dec(year) };
}

export const totalFees = ({ fees }: OverlayRulebook): Dec => sum(Object.values(fees).map((fee) => dec(fee)));
