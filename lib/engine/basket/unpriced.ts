import { addDays, type Day } from '../day';
import { round } from '../decimal';
import { CalculationError } from '../errors';
import { describeAction } from '../market/action-terms';
import type { Listing } from '../market/listing';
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

/** Stops before a selected company is dropped, only because the rulebook's decimals make its close 0. */
export function checkNotRoundedAway({ market, rulebook }: Basket, listing: Listing, day: Day): void {
  const close = listing.closeBefore(addDays(day, 1));
  if (market.edition < 2 || !close || !round(close, rulebook.decimals.price).isZero()) return;
  throw new CalculationError(
    `its close of ${close.toFixed()} rounds to 0, so it cannot be bought`,
    'Give prices more decimals in the rulebook',
    { security: listing.id },
  );
}
