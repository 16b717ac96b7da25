import { Calculator, type IndexState, type Step } from '../../engine/calculator';
import { ONLY_VARIANT, variantsOf, type LevelKind } from '../../engine/rulebook/family';
import { isExpected } from '../errors';
import { underlyingLevels, type RunBasis } from './run-basis';
import { latestStates } from './stored-index';

/** Some days in a row, calculated but not yet stored. */
export interface Stretch {
  variants: LevelKind[];
  /** The default variant's. */
  calculator: Calculator;
  /** For each day, each variant's step. */
  days: Step[][];
  ended: boolean;
  /** What stopped the rules, after these days. */
  problem?: string;
}

/** About a year: short enough for a smooth progress bar, and for explaining any day from the checkpoint before it. */
const LONGEST_STRETCH = 250;

/** Calculates from the last checkpoint. A stretch ends at the live date and where a review opens, so that each is seen. */
export async function calculateStretch({ index, market, approved, upTo }: RunBasis): Promise<Stretch> {
  const { rulebook, liveDate } = index;
  const variants = variantsOf(rulebook);
  const options = { decisions: { liveDate, approved }, levelsOf: await underlyingLevels(index) };
  const calculators = variants.map(
    (variant) =>
      new Calculator(rulebook, market, { ...options, variant: variant === ONLY_VARIANT ? undefined : variant }),
  );
  const [calculator] = calculators;
  const stored = await latestStates(index.id);
  let states: (IndexState | undefined)[] = variants.map((variant) => stored.get(variant));

  const days: Step[][] = [];
  const backTesting = calculator.dayAfter(states[0]) < liveDate;
  try {
    while (days.length < LONGEST_STRETCH && !calculator.hasEnded(states[0])) {
      const day = calculator.dayAfter(states[0]);
      if (day > upTo || (backTesting && day >= liveDate)) break;
      const steps = calculators.map((each, i) => each.step(states[i]));
      days.push(steps);
      states = steps.map(({ state }) => state);
      if (steps[0].result.kind === 'basket' && steps[0].result.reviews.length > 0) break;
    }
  } catch (error) {
    if (!isExpected(error)) throw error;
    return { variants, calculator, days, ended: false, problem: error.message };
  }
  return { variants, calculator, days, ended: calculator.hasEnded(states[0]) };
}
