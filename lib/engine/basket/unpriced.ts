import type { Day } from '../day';
import { CalculationError } from '../errors';
import { describeAction } from '../market/action-terms';
import type { Basket } from './basket';
import type { Holding } from './state';

/** Stops before a spun-off company is sold for nothing, only because it has not traded yet and nobody has said what it is worth. */
export function checkPriced({ market, valuation }: Basket, sold: readonly Holding[], day: Day): void {
  for (const { id } of market.edition < 2 ? [] : sold) {
    const spinOff = market.spinOffOf(id);
    if (!spinOff || spinOff.price !== undefined || market.listing(id).lastCloseDay(day) || valuation.isStated(id, day))
      continue;
    throw new CalculationError(
      `it was spun off from ${spinOff.id} and has no close yet, so it would be sold for nothing`,
      `Give its expected price in the ${describeAction(spinOff)}`,
      { security: id },
    );
  }
}
