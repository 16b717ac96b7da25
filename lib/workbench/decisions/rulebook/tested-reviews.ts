import { z } from 'zod';
import type { Basket } from '../../../engine/basket/basket';
import type { Day } from '../../../engine/day';
import { fixed } from '../../../engine/decimal';
import { selectionDayOf } from '../../../engine/selection/selection-day';
import type { Plan } from '../../../engine/selection/types';
import { statistic, text } from '../../record/shapes';

/** A fund takes this part of a stock's daily trading, for so many days. */
export const CAPACITY = { participation: 0.2, days: 5 };

/** One selection of a back-test. */
export interface TestedReview {
  selectionDay: Day;
  rebalanceDay: Day;
  /** Largest first. */
  components: [id: string, name: string, weight: string][];
  /** One way. None at the start. */
  turnover?: number;
  /** The largest fund that could buy every position, and the company that it fails at. None where one has no volumes. */
  capacity?: { amount: number; name: string };
}

export const storedReviews: z.ZodType<TestedReview[]> = z.array(
  z.looseObject({
    selectionDay: text,
    rebalanceDay: text,
    components: z.array(z.tuple([text, text, text])),
    turnover: statistic.optional(),
    capacity: z.object({ amount: statistic, name: text }).optional(),
  }),
);

export function testedReview(basket: Basket, { selectionDay, rebalanceDay, targets }: Plan): TestedReview {
  const on = selectionDayOf(basket, selectionDay);
  const lines = targets
    .map(({ id, weight }) => {
      const listing = basket.market.listing(id);
      const traded = on.adv(listing, { months: 3 }).toNumber() * CAPACITY.participation * CAPACITY.days;
      return { id, name: listing.security.name, weight, amount: traded / weight.toNumber() };
    })
    .sort((a, b) => b.weight.cmp(a.weight));
  const { amount, name } = lines.reduce((least, each) => (each.amount < least.amount ? each : least));
  return {
    selectionDay,
    rebalanceDay,
    components: lines.map((line) => [line.id, line.name, fixed(line.weight, 8)]),
    capacity: amount > 0 ? { amount, name } : undefined,
  };
}
