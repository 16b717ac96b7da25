import type { IndexState, Step } from '../../../engine/calculator';
import { earlier } from '../../../engine/day';
import { isExpected } from '../../base/errors';
import { hasNoLevelOn, type Steps } from '../../record/indices/calculated';
import type { DayFlag } from '../../record/indices/day-flag';
import type { Resumed } from '../../record/indices/replay';
import { dayChecks, type DayChecks } from './flags';
import type { RunBasis } from './run-basis';

/** Some days in a row, calculated but not yet stored. */
export interface Stretch extends Steps {
  /** Set once the last level is among them, or before them. */
  ended?: 'by-rule' | 'by-decision';
  /** What holds back the day after these. */
  flags: DayFlag[];
  /** What stopped the rules, after these days. */
  problem?: string;
}

/** About a year: short enough for a smooth progress bar, and for explaining any day from the checkpoint before it. */
const LONGEST_STRETCH = 250;

/** A live day's steps, unless something holds it back. Flags that can be accepted are all shown at once. */
async function checkedSteps(
  variants: readonly Resumed[],
  states: readonly IndexState[],
  checks: DayChecks,
): Promise<{ steps?: Step[]; flags: DayFlag[] }> {
  const flags = checks.before(states[0]);
  if (flags.some(({ blocking, awaited }) => blocking ?? awaited)) return { flags };
  try {
    const steps = variants.map(({ calculator }, i) => calculator.step(states[i]));
    flags.push(
      ...(await checks.after(
        states,
        steps.map(({ state }) => state),
      )),
    );
    return flags.length > 0 ? { flags } : { steps, flags };
  } catch (error) {
    if (flags.length > 0 && isExpected(error)) return { flags };
    throw error;
  }
}

/** Calculates from the last checkpoint. A stretch ends at the live date, where a review opens, and before a flagged day. */
export async function calculateStretch(basis: RunBasis): Promise<Stretch> {
  const {
    index,
    upTo,
    endsOn,
    resumed: { variants, decisions },
  } = basis;
  const { calculator } = variants[0];
  const stretch: Stretch = {
    variants: variants.map(({ variant }) => variant),
    calculator,
    decisions,
    days: [],
    flags: [],
  };
  let states = variants.flatMap(({ state }) => state ?? []);
  const backTesting = calculator.dayAfter(states[0]) < index.liveDate;
  let checks: DayChecks | undefined;
  try {
    while (stretch.days.length < LONGEST_STRETCH) {
      const day = calculator.dayAfter(states[0]);
      if (calculator.hasEnded(states[0])) return { ...stretch, ended: 'by-rule' };
      if (day > (endsOn ?? day)) return { ...stretch, ended: 'by-decision' };
      if (day > earlier(upTo, decisions.endsOn ?? upTo) || (backTesting && day >= index.liveDate)) break;
      const { steps, flags } =
        backTesting || hasNoLevelOn(day, stretch)
          ? { steps: variants.map((variant, i) => variant.calculator.step(states[i])), flags: [] }
          : await checkedSteps(variants, states, (checks ??= await dayChecks(basis)));
      if (!steps) return { ...stretch, flags };
      stretch.days.push(steps);
      states = steps.map(({ state }) => state);
      if (steps[0].result.kind === 'basket' && steps[0].result.reviews.length > 0) break;
    }
  } catch (error) {
    if (!isExpected(error)) throw error;
    return { ...stretch, problem: error.message };
  }
  return stretch;
}
