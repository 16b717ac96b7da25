import { earlier, type Day } from '../day';
import { quotient, sum, timesFraction, ZERO } from '../decimal';
import type { Plan } from '../selection/types';
import type { Basket } from './basket';
import type { Weight } from './state';

/**
 * The weights that a plan in shares will arrive with, on one day's prices. Its shares follow each action up to the
 * rebalance day, and so do the prices: a rights issue raises a weight. A plan in weights arrives as it is.
 */
export function arrivingWeights({ market, pricing }: Basket, plan: Plan, day: Day): Weight[] {
  const { selectionDay, rebalanceDay, basis } = plan;
  const priceDay = earlier(day, rebalanceDay);
  const values = plan.targets
    .filter(({ id }) => !market.listing(id).exitBy(rebalanceDay))
    .map(({ id, weight, shares }) => {
      if (basis === 'weights' || !shares) return { id, weight };
      const listing = market.listing(id);
      const price = pricing.moved(
        pricing.price(listing, priceDay) ?? ZERO,
        listing.actions.between(priceDay, rebalanceDay),
      );
      const carried = timesFraction(shares, pricing.countFactor(listing, selectionDay, rebalanceDay));
      return { id, weight: timesFraction(carried.times(price), pricing.factor(listing, priceDay)) };
    });
  const total = sum(values.map(({ weight }) => weight));
  return total.isZero() ? [] : values.map(({ id, weight }) => ({ id, weight: quotient(weight, total) }));
}
