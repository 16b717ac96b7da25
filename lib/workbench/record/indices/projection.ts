import type { Basket } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import type { BasketState } from '../../../engine/basket/state';
import type { Calculator } from '../../../engine/calculator';
import { addDays, addMonths, earlier, type Day } from '../../../engine/day';
import { isBasket } from '../../../engine/rulebook/kind';
import type { StoredMarket } from '../market/market-state';
import { decisionsOf } from './decisions';
import { resume, stepsUpTo } from './replay';
import { latestStates, type StoredIndex } from './stored-index';

/** One variant of a basket at the close before a day. */
export interface Projected {
  calculator: Calculator;
  /** Under the rules of that day. */
  basket: Basket;
  state: BasketState;
}

/** A preview that lies further ahead is tried as if it came then. */
export const FURTHEST_MONTHS = 12;

/**
 * Each variant at the close before a day, with all that is approved until then. Beyond the data it stands on the last
 * prices. None for an overlay, or for a day before the start.
 */
export async function projectedTo(
  index: StoredIndex,
  stored: StoredMarket,
  day: Day,
  trying?: ExtraordinaryChange,
): Promise<Projected[]> {
  if (!isBasket(index.rulebook)) return [];
  const last = addDays(earlier(day, addMonths(index.workingDay, FURTHEST_MONTHS)), -1);
  return (await resume(index, stored, { before: day, rolled: true, trying })).variants.flatMap((resumed) => {
    let { state } = resumed;
    for (const step of stepsUpTo(resumed, last)) ({ state } = step);
    const { calculator } = resumed;
    const { basket } = calculator.on(calculator.dayAfter(state));
    return basket && state?.kind === 'basket' ? { calculator, basket, state } : [];
  });
}

/** Whether an index holds a security at some time from a day on, or may. It spares a preview the indices that cannot be touched. */
export async function mayHold(index: StoredIndex, { market }: StoredMarket, id: string, day: Day): Promise<boolean> {
  if (!isBasket(index.rulebook)) return false;
  if (day < index.workingDay || index.workingDay < index.liveDate || market.spinOffOf(id)) return true;
  const [state] = (await latestStates(index.id)).values();
  const { approved, changes } = (await decisionsOf(index, index.lastDay)).engine;
  const lists = [
    ...(state?.kind === 'basket'
      ? [state.holdings, state.phase?.plan.targets ?? [], ...state.plans.map(({ targets }) => targets)]
      : []),
    ...approved.map(({ targets }) => targets),
    ...changes.map((change) => (change.kind === 'reweight' ? change.targets : [{ id: change.successor }])),
  ];
  return lists.some((list) => list.some((each) => each.id === id));
}
