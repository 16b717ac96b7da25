import type { Calendar } from '../calendar/calendar';
import { byId } from '../collections';
import { divideByFraction, type Dec } from '../decimal';
import { CalculationError, locating } from '../errors';
import type { Pricing } from '../market/pricing';
import type { BasketRulebook, RuledRulebook } from '../rulebook/schema';
import { fullDayOnAll } from '../schedule';
import { applyCaps, capsCanHold } from './capping';
import { selectFromList } from './committee-list';
import { poolOf, type Pool } from './pool';
import { SelectionDay } from './selection-day';
import type { Amendments, Candidate, Plan, ReviewContext, Selection, Weighting } from './types';
import { rawWeights } from './weighting';

const BASIS: Record<RuledRulebook['rebalance']['method'], Plan['basis']> = {
  weights: 'weights',
  phased: 'weights',
  'fixed-shares': 'relative-shares',
  'float-shares': 'absolute-shares',
};

/** What a selection reads of a basket. */
interface Selector {
  readonly rulebook: BasketRulebook;
  readonly pricing: Pricing;
  readonly calendar: Calendar;
}

/** A selection that the rules stopped, as far as it got. */
export interface StoppedSelection {
  error: CalculationError;
  candidates: Candidate[];
  /** Set where it is a cap that cannot hold. */
  capTooLow?: boolean;
}

/** Selects and weights on a review's selection day. Preview, what-if, back-test and live run all come here. */
export function trySelect(
  basket: Selector,
  review: ReviewContext,
  amendments: Amendments = {},
): Selection | StoppedSelection {
  const { rulebook, pricing, calendar } = basket;
  const on = new SelectionDay(pricing, calendar, review.selectionDay);
  const progress: Omit<StoppedSelection, 'error'> = { candidates: [] };
  try {
    return locating({ index: rulebook.id, day: review.selectionDay }, () => {
      if (rulebook.kind === 'committee-list') return selectFromList(on, rulebook, review);
      const pool = poolOf(on, rulebook, review, amendments);
      progress.candidates = pool.candidates;
      if (pool.selected.length === 0) throw emptySelection(rulebook, pool);
      const raw = rawWeights(on, rulebook.weighting, pool.selected, amendments.capAtLeast).sort(byId);
      progress.capTooLow = !capsCanHold(raw);
      return weighted(on, rulebook, review, pool, raw);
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
  raw: Weighting['raw'],
): Selection {
  const { candidates, tilt, leaders } = pool;
  const { weights, passes } = applyCaps(raw, rulebook.weighting.excess);
  const basis = BASIS[rulebook.rebalance.method];
  const targets = raw.map(({ id }, i) => ({ id, weight: weights[i], shares: sharesFor(on, basis, id, weights[i]) }));

  const { scheduledDay, selectionDay } = review;
  const rolls = rulebook.schedule.roll === 'components' && scheduledDay !== rulebook.start.date;
  const rebalanceDay = rolls
    ? fullDayOnAll(on.calendar, on.market.calendars, exchangesOf(on, review, targets), review.rebalanceDay)
    : review.rebalanceDay;
  return {
    plan: { scheduledDay, selectionDay, rebalanceDay, targets, basis, leaders },
    candidates,
    weighting: { raw, passes },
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
