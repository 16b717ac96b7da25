import type { Basket } from '../../../engine/basket/basket';
import { removalsBetween, withSuccessors, type Reweighting } from '../../../engine/basket/extraordinary';
import { rebalancedAt } from '../../../engine/basket/next-open';
import type { BasketState, Holding } from '../../../engine/basket/state';
import { addDays, addMonths, type Day } from '../../../engine/day';
import type { Discretion, RuledRulebook } from '../../../engine/rulebook/schema';
import { unavailability } from '../../../engine/selection/availability';
import { applyLimits } from '../../../engine/selection/limits';
import type { SelectionDay } from '../../../engine/selection/selection-day';
import { rawWeights } from '../../../engine/selection/weighting';
import { ACTION_NAMES } from '../../../wording/actions';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { formatDay } from '../../../wording/format';
import { conflict, forbidden, invalid } from '../../base/errors';
import { FURTHEST_MONTHS, projectedTo, type Projected } from '../../record/indices/projection';
import type { StoredIndex } from '../../record/indices/stored-index';
import type { StoredMarket } from '../../record/market/market-state';

export const NEEDED_DISCRETION: Record<ExtraordinaryFigures['event'], Discretion> = {
  recompose: 'recompose',
  remove: 'act-on-exits',
  succeed: 'name-successor',
  relist: 'change-listing',
  admit: 'admit-ipo',
};

export function checkDiscretion({ rulebook }: StoredIndex, event: ExtraordinaryFigures['event']): void {
  if (!rulebook.committee.discretion.includes(NEEDED_DISCRETION[event]))
    throw forbidden(`The rulebook of the ${rulebook.name} does not allow this change.`);
}

/** The index up to the day of a change, without it. */
export async function projectedFor(index: StoredIndex, stored: StoredMarket, day: Day): Promise<Projected[]> {
  if (day > addMonths(index.workingDay, FURTHEST_MONTHS))
    throw invalid(`Choose a day within ${FURTHEST_MONTHS} months.`);
  const projected = await projectedTo(index, stored, day);
  if (projected.length === 0) throw conflict('This index has no components.');
  return projected;
}

export function checkAvailable({ market }: Basket, id: string, lastClose: Day, day: Day): void {
  const listing = market.listing(id);
  const [{ name }, exit] = [listing.security, listing.exitBy(day)];
  if (exit)
    throw invalid(
      `${name} cannot be bought after its ${ACTION_NAMES[exit.type].toLowerCase()} of ${formatDay(exit.ex_date)}. Leave it out.`,
    );
  // An insolvency that ends by then is no obstacle.
  const lack = unavailability(lastClose, listing);
  if (lack && lack !== 'exited')
    throw invalid(
      `${name} has no ${lack === 'no-share-count' ? 'share count' : 'recent close'} by ${formatDay(lastClose)}. Upload one, or leave it out.`,
    );
}

/** As a review would weight them, on one day's data. */
export function weightedByRules(
  on: SelectionDay,
  { weighting }: RuledRulebook,
  companies: readonly string[],
  held: readonly string[],
): Reweighting['targets'] {
  const ids = companies.toSorted();
  const raw = rawWeights(
    on,
    weighting,
    ids.map((id) => ({ id, current: held.includes(id) })),
  );
  const { weights } = applyLimits(on, weighting, raw);
  return ids.map((id, i) => ({ id, weight: weights[i].toFixed() }));
}

/** The holdings once all that is due at the next close has been carried out. `staying` leaves out what is being phased out. */
export function afterNextClose({ calculator, state }: Projected): {
  basket: Basket;
  day: Day;
  holdings: readonly Holding[];
  staying: string[];
} {
  const close = calculator.step(state).state as BasketState;
  const basket = calculator.on(calculator.dayAfter(close)).basket as Basket;
  const { holdings, phase } = rebalancedAt(basket, close).afterClose;
  const targets =
    phase &&
    withSuccessors(
      phase.plan.targets,
      removalsBetween(basket.decisions?.changes, phase.plan.selectionDay, addDays(close.day, 1)),
    );
  const staying = holdings.map(({ id }) => id).filter((id) => targets?.some((target) => target.id === id) ?? true);
  return { basket, day: close.day, holdings, staying };
}

/** The weights after its close, without the change and with it. */
export function weightsOf(without: Projected, withIt: Projected): ExtraordinaryFigures['weights'] {
  const [before, after] = [without, withIt]
    .map(afterNextClose)
    .map(
      ({ basket, holdings, day }) =>
        new Map(basket.valuation.positions(holdings, day).map(({ id, weight }) => [id, weight.toFixed()])),
    );
  const moves = (id: string): number => Number(before.has(id) !== after.has(id));
  return [...new Set([...before.keys(), ...after.keys()])]
    .sort((a, b) => moves(b) - moves(a))
    .map((id) => ({
      name: without.basket.market.listing(id).security.name,
      id,
      before: before.get(id),
      after: after.get(id),
    }));
}
