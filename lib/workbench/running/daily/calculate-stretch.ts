import { isExpected } from '../../base/errors';
import type { Steps } from '../../record/indices/calculated';
import type { DayFlag } from '../../record/indices/day-flag';
import { isSuspendedOn } from '../../record/indices/decisions';
import { resume } from '../../record/indices/replay';
import { flagFinder } from './flags';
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

/** Calculates from the last checkpoint. A stretch ends at the live date, where a review opens, and before a flagged day. */
export async function calculateStretch(basis: RunBasis): Promise<Stretch> {
  const { index, stored, upTo } = basis;
  const { variants, decisions } = await resume(index, stored.market);
  const { calculator } = variants[0];
  const flagsAfter = await flagFinder(basis, calculator, decisions);
  const stretch: Stretch = {
    variants: variants.map(({ variant }) => variant),
    calculator,
    decisions,
    days: [],
    flags: [],
  };
  let states = variants.map(({ state }) => state);

  const backTesting = calculator.dayAfter(states[0]) < index.liveDate;
  try {
    while (stretch.days.length < LONGEST_STRETCH) {
      const [previous] = states;
      const day = calculator.dayAfter(previous);
      if (calculator.hasEnded(previous)) return { ...stretch, ended: 'by-rule' };
      if (day > (decisions.endsOn ?? day)) return { ...stretch, ended: 'by-decision' };
      if (day > upTo || (backTesting && day >= index.liveDate)) break;
      const flags = previous && !backTesting && !isSuspendedOn(decisions, day) ? flagsAfter(previous) : [];
      if (flags.length > 0) return { ...stretch, flags };

      const steps = variants.map((variant, i) => variant.calculator.step(states[i]));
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
