import { dec, settleWeights, sum, timesFraction, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { CompositionRow } from '../market/rows';
import type { ListRulebook } from '../rulebook/schema';
import type { SelectionDay } from './selection-day';
import type { Candidate, ReviewContext, Selection } from './types';

/** Weights typed to a few decimals, such as three times 0.3333, are meant to sum to 1. */
const WEIGHT_TOLERANCE = dec('0.001');

function worthOf(on: SelectionDay, { id, shares }: CompositionRow): Dec {
  const listing = on.market.listing(id);
  const price = on.pricing.price(listing, on.day);
  if (price) return timesFraction(dec(shares ?? 0).times(price), on.pricing.factor(listing, on.day));
  throw new CalculationError(
    "it is on the committee's list but has no close yet",
    'Add its close to the prices table',
    { security: id },
  );
}

/** The committee's latest list on or before the day, as a selection. */
export function selectFromList(on: SelectionDay, rulebook: ListRulebook, review: ReviewContext): Selection {
  const name = rulebook.compositions;
  const list = on.market.listsOf(name)?.at(on.day);
  if (!list)
    throw new CalculationError(
      `the selection is empty: there is no list for ${name} yet`,
      'Add one to the compositions table',
    );

  const byShares = list.rows.every(({ shares, weight }) => shares !== undefined && weight === undefined);
  if (!byShares && list.rows.some(({ weight }) => weight === undefined)) {
    throw new CalculationError(
      `the list of ${list.date} mixes weights and shares`,
      'Give one or the other for all of its rows',
    );
  }
  const sizes = list.rows.map((row) => (byShares ? worthOf(on, row) : dec(row.weight ?? 0)));
  const total = sum(sizes);
  if (!byShares && total.minus(1).abs().gt(WEIGHT_TOLERANCE)) {
    throw new CalculationError(
      `the weights of ${list.date} sum to ${total.toFixed()}`,
      'Make them sum to 1 in the compositions table',
    );
  }

  const weights = settleWeights(sizes.map((size) => size.div(total)));
  const targets = list.rows.map(({ id, shares }, i) => ({
    id,
    weight: weights[i],
    shares: byShares ? dec(shares ?? 0) : undefined,
  }));
  const listed = new Set(targets.map(({ id }) => id));
  const candidates = [...new Set([...listed, ...review.current])].sort().map((id): Candidate => {
    const common = { id, current: review.current.includes(id), checks: [] };
    return listed.has(id) ? { ...common, stage: 'selected', pickedBy: 'committee' } : { ...common, stage: 'left-out' };
  });
  const exact = rulebook.formula === 'divisor' && rulebook.rebalance.method === 'weights';
  const { scheduledDay, selectionDay, rebalanceDay } = review;
  return {
    plan: {
      scheduledDay,
      selectionDay,
      rebalanceDay,
      targets,
      basis: byShares && exact ? 'absolute-shares' : 'weights',
    },
    candidates,
    weighting: { raw: targets.map(({ id, weight }) => ({ id, weight })), passes: [] },
  };
}
