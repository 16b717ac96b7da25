import { z } from 'zod';
import type { Day } from '../day';
import { dec, ONE, round, timesFraction, ZERO, type Dec } from '../decimal';
import type { FixedExposureRulebook } from '../rulebook/schema';
import { storedDecimal } from '../stored';
import { carried, interestRate, totalFees, underlyingLevel, yearFraction, type Overlay } from './overlay';

type FixedExposure = Overlay<FixedExposureRulebook>;

export const storedFixedExposureState = z.object({
  kind: z.literal('fixed-exposure'),
  day: z.string(),
  level: storedDecimal,
  /** B, in the overlay's currency. A cash index has none. */
  underlying: storedDecimal.optional(),
});

export type FixedExposureState = z.output<typeof storedFixedExposureState>;

export interface FixedExposureDay extends FixedExposureState {
  /** What moved the level, none on the start date. `interest` and `fee` are parts of the previous level, and `points` index points. */
  move?: { exposure: Dec; underlyingReturn: Dec; series: string; rate: Dec; interest: Dec; fee: Dec; points: Dec };
}

export interface FixedExposureStep {
  state: FixedExposureState;
  result: FixedExposureDay;
}

/** The currency that its underlying comes in, where that is known. */
export function underlyingCurrency({
  rulebook: { underlying },
  levelsOf,
}: Pick<FixedExposure, 'rulebook' | 'levelsOf'>): string | undefined {
  return (
    underlying &&
    ('series' in underlying ? underlying.currency : levelsOf(underlying.index, underlying.variant).currency)
  );
}

function converted(overlay: FixedExposure, day: Day): Dec | undefined {
  const { underlying, currency } = overlay.rulebook;
  return (
    underlying &&
    timesFraction(
      underlyingLevel(overlay, underlying, day),
      overlay.market.rates.factor(underlyingCurrency(overlay) ?? currency, currency, day),
    )
  );
}

function closing(
  { rulebook }: FixedExposure,
  day: Day,
  level: Dec,
  underlying?: Dec,
  move?: FixedExposureDay['move'],
): FixedExposureStep {
  // It cannot lose more than everything: its last level is 0.
  const state: FixedExposureState = {
    kind: 'fixed-exposure',
    day,
    level: level.gt(0) ? carried(rulebook, level) : ZERO,
    underlying,
  };
  return { state, result: { ...state, level: round(state.level, rulebook.decimals.level), move } };
}

export function startFixedExposure(overlay: FixedExposure): FixedExposureStep {
  const { date, level } = overlay.rulebook.start;
  return closing(overlay, date, dec(level), converted(overlay, date));
}

export function advanceFixedExposure(
  overlay: FixedExposure,
  previous: FixedExposureState,
  day: Day,
): FixedExposureStep {
  const { rulebook } = overlay;
  const exposure = dec(rulebook.exposure);
  const period = yearFraction(overlay, previous.day, day);
  const { series, rate } = interestRate(overlay, previous.day);
  const underlying = converted(overlay, day);
  const before = previous.underlying ?? converted(overlay, previous.day);
  const underlyingReturn = underlying && before ? underlying.div(before).minus(ONE) : ZERO;
  const interest = timesFraction(ONE.minus(exposure).times(rate), period);
  const fee = timesFraction(totalFees(rulebook), period);
  const points = timesFraction(dec(rulebook.points ?? 0), period);
  const level = previous.level
    .times(ONE.plus(exposure.times(underlyingReturn)).plus(interest).minus(fee))
    .minus(points);
  return closing(overlay, day, level, underlying, { exposure, underlyingReturn, series, rate, interest, fee, points });
}
