import { fractionValue } from '../decimal';
import type { Basket } from './basket';
import { nextOpen, openingPrice } from './next-open';
import type { BasketState } from './state';

/**
 * The index points that each component adds on the day after a state's: its move from the open's theoretical price,
 * less any cash that the variant does not count. Costs and rounding belong to no component. These are statistics.
 */
export function contributions(basket: Basket, previous: BasketState): Map<string, number> {
  const { market, pricing, valuation } = basket;
  const open = nextOpen(basket, previous);
  const divisor = open.divisor.toNumber();
  const rate = (id: string, day: string): number => fractionValue(pricing.factor(market.listing(id), day)).toNumber();
  const points = new Map<string, number>();
  const add = (id: string, value: number): void => void points.set(id, (points.get(id) ?? 0) + value);

  for (const holding of open.holdings) {
    const { id, shares } = holding;
    const close = valuation.priceOf(holding, open.day).toNumber() * rate(id, open.day);
    add(
      id,
      (shares.toNumber() * (close - openingPrice(basket, open, holding).toNumber() * rate(id, previous.day))) / divisor,
    );
  }
  for (const { action, shares, price, countedCash } of open.adjustments) {
    if (action.type === 'spin_off') continue;
    const counted = basket.rulebook.formula === 'divisor' ? shares.before.times(countedCash) : 0;
    const lost = shares.before.times(price.before).minus(shares.after.times(price.after)).minus(counted);
    add(action.id, (-lost.toNumber() * rate(action.id, previous.day)) / divisor);
  }
  for (const { exit, shares, price } of open.removals) {
    const last =
      open.adjustments.findLast(({ action }) => action.id === exit.id)?.price.after ??
      valuation.price(market.listing(exit.id), previous.day);
    add(
      exit.id,
      (shares.times(price.minus(last)).toNumber() * rate(exit.id, previous.day)) / open.afterClose.divisor.toNumber(),
    );
  }
  return points;
}
