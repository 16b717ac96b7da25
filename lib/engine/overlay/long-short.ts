import * as z from 'zod';
import type { Day } from '../day';
import { dec, HUNDRED, ONE, round, sum, timesFraction, ZERO, type Dec } from '../decimal';
import type { LongShortRulebook } from '../rulebook/schema';
import { resetsBetween } from '../schedule';
import { storedDecimal } from '../stored';
import { interestRate, nameOf, totalFees, underlyingLevel, yearFraction, type Overlay } from './overlay';

type LongShort = Overlay<LongShortRulebook>;

/** GIL and each leg's level at one close. */
const mark = z.object({ gross: storedDecimal, legs: z.array(storedDecimal) });

export const storedLongShortState = z.object({
  kind: z.literal('long-short'),
  day: z.string(),
  level: storedDecimal,
  cash: storedDecimal,
  /** The last closes, as far back as a reset looks; the latest last. */
  recent: z.array(mark),
  reset: mark.extend({ day: z.string(), cash: storedDecimal, quantities: z.array(storedDecimal) }),
});
export type LongShortState = z.output<typeof storedLongShortState>;

export interface LongShortDay {
  kind: 'long-short';
  day: Day;
  level: Dec;
  gross: Dec;
  cash: Dec;
  /** The reset whose quantities this level is worked out with. */
  resetDay: Day;
  /** `gain` is what the leg has added to the gross level since that reset, after financing. */
  legs: { name: string; level: Dec; quantity: Dec; gain: Dec }[];
  /** None on the start date. The fee is a part of the level. */
  move?: { series: string; rate: Dec; fee: Dec };
}

export interface LongShortStep {
  state: LongShortState;
  result: LongShortDay;
}

const legLevels = (overlay: LongShort, day: Day): Dec[] =>
  overlay.rulebook.legs.map(({ underlying }) => underlyingLevel(overlay, underlying, day));

/** Q = W × GIL / CP, as they were some days before. */
function resetOn(
  { rulebook }: LongShort,
  day: Day,
  cash: Dec,
  recent: LongShortState['recent'],
): LongShortState['reset'] {
  const [lagged, latest] = [recent[0], recent[recent.length - 1]];
  const quantities = rulebook.legs.map(({ weight }, i) => dec(weight).times(lagged.gross).div(lagged.legs[i]));
  return { ...latest, day, cash, quantities };
}

function explained(
  overlay: LongShort,
  state: LongShortState,
  used: LongShortState['reset'],
  gains: readonly Dec[],
): LongShortDay {
  const { gross, legs } = state.recent[state.recent.length - 1];
  return {
    kind: 'long-short',
    day: state.day,
    level: round(state.level, overlay.rulebook.decimals.level),
    gross,
    cash: state.cash,
    resetDay: used.day,
    legs: overlay.rulebook.legs.map(({ underlying }, i) => ({
      name: nameOf(underlying),
      level: legs[i],
      quantity: used.quantities[i],
      gain: gains[i] ?? ZERO,
    })),
  };
}

export function startLongShort(overlay: LongShort): LongShortStep {
  const { date: day, level } = overlay.rulebook.start;
  const recent = [{ gross: HUNDRED, legs: legLevels(overlay, day) }];
  const reset = resetOn(overlay, day, HUNDRED, recent);
  const state: LongShortState = { kind: 'long-short', day, level: dec(level), cash: HUNDRED, recent, reset };
  return { state, result: explained(overlay, state, reset, []) };
}

export function advanceLongShort(overlay: LongShort, previous: LongShortState, day: Day): LongShortStep {
  const { rulebook, calendar } = overlay;
  const { reset } = previous;
  const period = yearFraction(overlay, previous.day, day);
  const { series, rate } = interestRate(overlay, previous.day);
  const cash = previous.cash.times(ONE.plus(timesFraction(rate, period)));
  const legs = legLevels(overlay, day);
  const gains = legs.map((level, i) =>
    reset.quantities[i].times(level.minus(reset.legs[i].times(cash).div(reset.cash))),
  );
  const gross = reset.gross.plus(sum(gains));
  const fee = timesFraction(totalFees(rulebook), period);
  const level = previous.level
    .times(gross)
    .div(previous.recent[previous.recent.length - 1].gross)
    .times(ONE.minus(fee));

  const recent = [...previous.recent, { gross, legs }].slice(-rulebook.reset.lag - 1);
  const resets = resetsBetween(rulebook, calendar, day, day).length > 0;
  const state: LongShortState = {
    kind: 'long-short',
    day,
    level,
    cash,
    recent,
    reset: resets ? resetOn(overlay, day, cash, recent) : reset,
  };
  return { state, result: { ...explained(overlay, state, reset, gains), move: { series, rate, fee } } };
}
