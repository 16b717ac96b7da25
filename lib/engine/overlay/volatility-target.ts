import * as z from 'zod';
import type { Day } from '../day';
import { dec, fromStatistic, ONE, round, timesFraction, type Dec } from '../decimal';
import { volatility } from '../market/returns';
import type { VolatilityTargetRulebook } from '../rulebook/schema';
import { storedDecimal } from '../stored';
import { carried, interestRate, totalFees, underlyingLevel, yearFraction, type Overlay } from './overlay';

type VolatilityTarget = Overlay<VolatilityTargetRulebook>;

export const storedVolatilityTargetState = z.object({
  kind: z.literal('volatility-target'),
  day: z.string(),
  level: storedDecimal,
  underlying: storedDecimal,
  /** Exp(t), which earns the next day's return. */
  exposure: storedDecimal,
  /** vol(t), which sets the next day's exposure. */
  volatility: z.number(),
});
export type VolatilityTargetState = z.output<typeof storedVolatilityTargetState>;

export interface VolatilityTargetDay extends VolatilityTargetState {
  volatilities: { window: number; volatility: number }[];
  /** What moved the level, none on the start date. Each is a part of the previous level. */
  move?: { exposure: Dec; underlyingReturn: Dec; series: string; rate: Dec; financing: Dec; fee: Dec };
}

export interface VolatilityTargetStep {
  state: VolatilityTargetState;
  result: VolatilityTargetDay;
}

export const USUAL_LAG = 2;

function volatilitiesOn(overlay: VolatilityTarget, day: Day): VolatilityTargetDay['volatilities'] {
  const { calendar, rulebook } = overlay;
  const days = calendar.openDays(calendar.shift(day, -Math.max(...rulebook.windows)), day);
  const levels = days.map((each) => underlyingLevel(overlay, rulebook.underlying, each).toNumber());
  const returns = levels.slice(1).map((level, i) => Math.log(level / levels[i]));
  return rulebook.windows.map((window) => ({ window, volatility: volatility(returns.slice(-window), 0) }));
}

const largest = (all: VolatilityTargetDay['volatilities']): number => Math.max(...all.map((each) => each.volatility));

function closing(
  overlay: VolatilityTarget,
  day: Day,
  level: Dec,
  known: number | undefined,
  move?: VolatilityTargetDay['move'],
): VolatilityTargetStep {
  const { rulebook } = overlay;
  const limit = dec(rulebook.maxExposure);
  const { lag = USUAL_LAG } = rulebook;
  // Under the usual lag it is the day before's, which the state has.
  const lagged =
    (lag === USUAL_LAG ? known : undefined) ?? largest(volatilitiesOn(overlay, overlay.calendar.shift(day, 1 - lag)));
  const wanted = lagged > 0 ? dec(rulebook.target).div(fromStatistic(lagged)) : limit;
  const volatilities = volatilitiesOn(overlay, day);
  const state: VolatilityTargetState = {
    kind: 'volatility-target',
    day,
    level: carried(rulebook, level),
    underlying: underlyingLevel(overlay, rulebook.underlying, day),
    exposure: wanted.lt(limit) ? wanted : limit,
    volatility: largest(volatilities),
  };
  return { state, result: { ...state, level: round(level, rulebook.decimals.level), volatilities, move } };
}

export function startVolatilityTarget(overlay: VolatilityTarget): VolatilityTargetStep {
  const { date, level } = overlay.rulebook.start;
  return closing(overlay, date, dec(level), undefined);
}

export function advanceVolatilityTarget(
  overlay: VolatilityTarget,
  previous: VolatilityTargetState,
  day: Day,
): VolatilityTargetStep {
  const { exposure } = previous;
  const period = yearFraction(overlay, previous.day, day);
  const { series, rate } = interestRate(overlay, previous.day);
  const underlyingReturn = underlyingLevel(overlay, overlay.rulebook.underlying, day)
    .div(previous.underlying)
    .minus(ONE);
  const financing = timesFraction(
    (overlay.rulebook.return === 'total' ? exposure.minus(ONE) : exposure).times(rate),
    period,
  );
  const fee = timesFraction(totalFees(overlay.rulebook), period);
  const level = previous.level.times(ONE.plus(exposure.times(underlyingReturn)).minus(financing).minus(fee));
  return closing(overlay, day, level, previous.volatility, {
    exposure,
    underlyingReturn,
    series,
    rate,
    financing,
    fee,
  });
}
