import { byId } from '../collections';
import { divideByFraction, type Dec } from '../decimal';
import { CalculationError, locating } from '../errors';
import type { RuledRulebook } from '../rulebook/schema';
import { withLimits } from '../rulebook/with-limits';
import { fullDayOnAll } from '../schedule';
import { selectFromList } from './committee-list';
import { applyLimits, LimitError } from './limits';
import { poolOf, type Pool } from './pool';
import { selectionDayOf, type SelectionDay, type Selector } from './selection-day';
import type { Amendments, Candidate, LimitRef, Plan, ReviewContext, Selection, Weighting } from './types';
import { rawWeights } from './weighting';

const BASIS: Record<RuledRulebook['rebalance']['method'], Plan['basis']> = {
  weights: 'weights',
  phased: 'weights',
  'fixed-shares': 'relative-shares',
  'float-shares': 'absolute-shares',
};

/** Far more than leave between two reviews. Each day's state carries the list. */
const LONGEST_RESERVE = 100;

/** A selection that the rules stopped, as far as it got. */
export interface StoppedSelection {
  error: CalculationError;
  candidates: Candidate[];
  /** Set where it is a cap that cannot hold. */
  capTooLow?: boolean;
  /** Set where it is the floor, or an entry of `limits`. */
  limit?: LimitRef;
}

/** Selects and weights on a review's selection day. Preview, what-if, back-test and live run all come here. */
export function trySelect(
  basket: Selector,
  review: ReviewContext,
  amendments: Amendments = {},
): Selection | StoppedSelection {
  const { rulebook } = basket;
  const on = selectionDayOf(basket, review.selectionDay);
  const progress: Omit<StoppedSelection, 'error'> = { candidates: [] };
  try {
    return locating({ index: rulebook.id, day: review.selectionDay }, () => {
      if (rulebook.kind === 'committee-list') return selectFromList(on, rulebook, review);
      if (review.selectionDay > review.rebalanceDay)
        throw new CalculationError(
          `the selection day lies after its rebalance day, ${review.rebalanceDay}`,
          'Choose an earlier day under schedule.selection, or give it monthsBefore',
        );
      const pool = poolOf(on, rulebook, review, amendments);
      progress.candidates = pool.candidates;
      if (pool.selected.length === 0) throw emptySelection(rulebook, pool);
      const raw = rawWeights(on, rulebook.weighting, pool.selected, amendments.capAtLeast).sort(byId);
      try {
        return weighted(
          on,
          rulebook,
          review,
          pool,
          applyLimits(on, withLimits(rulebook.weighting, amendments.limits), raw),
        );
      } catch (error) {
        if (error instanceof LimitError)
          Object.assign(progress, { capTooLow: error.entry === undefined, limit: error.entry });
        throw error;
      }
    });
  } catch (error) {
    if (error instanceof CalculationError) return { error, ...progress };
    throw error;
  }
}

/** The same, throwing where the rules cannot be met. */
export function select(basket: Selector, review: ReviewContext, amendments?: Amendments): Selection {
  const outcome = trySelect(basket, review, amendments);
  if ('error' in outcome) throw outcome.error;
  return outcome;
}

function weighted(
  on: SelectionDay,
  rulebook: RuledRulebook,
  review: ReviewContext,
  pool: Pool,
  { weights, weighting }: { weights: Dec[]; weighting: Weighting },
): Selection {
  const { candidates, tilt, leaders, others } = pool;
  const basis = BASIS[rulebook.rebalance.method];
  const reserve = rulebook.replacement && others?.slice(0, LONGEST_RESERVE).map(({ id }) => id);
  const targets = weighting.raw.map(({ id }, i) => ({
    id,
    weight: weights[i],
    shares: sharesFor(on, basis, id, weights[i]),
  }));

  const { scheduledDay, selectionDay } = review;
  const rolls = rulebook.schedule.roll === 'components' && scheduledDay !== rulebook.start.date;
  const rebalanceDay = rolls
    ? fullDayOnAll(on.calendar, on.market.calendars, exchangesOf(on, review, targets), review.rebalanceDay)
    : review.rebalanceDay;
  return {
    plan: { scheduledDay, selectionDay, rebalanceDay, targets, basis, leaders, ...(reserve && { reserve }) },
    candidates,
    weighting,
    tilt,
  };
}

/** Where the current components and the selected ones trade. */
function exchangesOf({ market }: SelectionDay, { current }: ReviewContext, targets: Plan['targets']): string[] {
  const ids = [...current, ...targets.map(({ id }) => id)];
  return [...new Set(ids.map((id) => market.listing(id).security.exchange))];
}

function sharesFor(on: SelectionDay, basis: Plan['basis'], id: string, weight: Dec): Dec | undefined {
  if (basis === 'weights') return undefined;
  const listing = on.market.listing(id);
  const { price, shares, freeFloat } = on.figures(listing);
  return basis === 'absolute-shares'
    ? shares.times(freeFloat)
    : divideByFraction(weight, on.pricing.factor(listing, on.day)).div(price);
}

/** Names the step that left nothing, and a security that fell there. */
function emptySelection({ selection }: RuledRulebook, { candidates }: Pool): CalculationError {
  const stop = (problem: string, remedy: string, security?: string): CalculationError =>
    new CalculationError(`the selection is empty: ${problem}`, remedy, { security });
  const available = candidates.filter(({ unavailable }) => !unavailable);
  if (available.length === 0) {
    const remedy = 'Add prices and share counts that reach back to this day, or move the start date';
    return stop(`none of the ${candidates.length} securities has both a share count and a recent close`, remedy);
  }
  const unweighted = candidates.filter(({ stage }) => stage === 'unweighted');
  if (unweighted.length > 0)
    return stop(
      `none of the ${unweighted.length} selected (such as ${unweighted[0].id}) has a figure above 0 to be weighted by`,
      'Check the data that weighting.of reads',
    );
  if (candidates.some(({ stage }) => stage === 'not-reviewed'))
    return stop('no current component is left to weight', 'Add a company as an exception, or end the index');
  let left = available;
  for (const [i, screen] of selection.screens.entries()) {
    const passing = left.filter(({ checks }) => checks[i].passed);
    if (passing.length === 0) {
      const fallen = left.length === 1 ? left[0].id : `${left[0].id} and ${left.length - 1} more`;
      return stop(
        `the last candidates (${fallen}) fail the ${screen.type} screen`,
        'Check the data that it reads, or relax it in the rulebook',
      );
    }
    left = passing;
  }
  return stop(
    `none of the ${left.length} that pass the screens (such as ${left[0].id}) can be ranked`,
    'Add the reports, price history or categories that the ranking needs',
  );
}
