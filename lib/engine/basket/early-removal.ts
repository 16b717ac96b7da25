import { byId } from '../collections';
import { round, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Basket } from './basket';
import type { EarlyRemoval } from './extraordinary';
import type { Holding } from './state';
import { checkPriced } from './unpriced';

/** The holdings and the divisor after a removal. */
export function removeEarly(
  basket: Basket,
  { holdings, divisor }: { holdings: readonly Holding[]; divisor: Dec },
  { id, day, successor }: EarlyRemoval,
): { holdings: readonly Holding[]; divisor: Dec } {
  const leaver = holdings.find((holding) => holding.id === id);
  if (!leaver) return { holdings, divisor };
  const { rulebook, market, valuation } = basket;
  checkPriced(basket, [leaver], day);
  const rounded = (shares: Dec): Dec => round(shares, rulebook.decimals.shares);
  const before = valuation.worth(holdings, day);
  let kept = holdings.filter((holding) => holding.id !== id && holding.id !== successor);

  if (successor) {
    const unitValue = valuation.unitValue(market.listing(successor), day);
    if (unitValue.isZero())
      throw new CalculationError('the successor has the price 0', 'Name another', { security: successor });
    const bought = leaver.shares.times(valuation.unitValue(market.listing(id), day, leaver.frozenOn)).div(unitValue);
    const held = holdings.find((holding) => holding.id === successor)?.shares ?? ZERO;
    kept = [...kept, { id: successor, shares: rounded(held.plus(bought)) }].sort(byId);
  }
  const after = valuation.worth(kept, day);
  if (!after.gt(0))
    throw new CalculationError(
      'removing it leaves the index with nothing of value',
      'Name a successor, or end the index',
      { security: id },
    );
  if (rulebook.formula === 'divisor')
    return { holdings: kept, divisor: round(divisor.times(after).div(before), rulebook.decimals.divisor) };
  return {
    holdings: successor
      ? kept
      : kept.map((holding) => ({ ...holding, shares: rounded(holding.shares.times(before).div(after)) })),
    divisor,
  };
}
