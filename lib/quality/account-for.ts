import { rebalancedAt } from '../engine/basket/next-open';
import type { Calculator, IndexState } from '../engine/calculator';
import type { Market } from '../engine/market/market';
import { isBasket } from '../engine/rulebook/kind';
import type { Rulebook } from '../engine/rulebook/schema';
import { formatMoney } from '../wording/actions';
import { isFarOff, type Account, type TypedPrice } from './guard/account';
import { basketAccount } from './guard/basket-account';
import { overlayAccount } from './guard/overlay-account';

/** Hands one of the engine's steps to the guard, which accounts for the level's move. */
export function accountFor(calculator: Calculator, before: IndexState, after: IndexState): Account {
  const { basket, rulebook, market, levelsOf } = calculator.on(after.day);
  if (basket && before.kind === 'basket' && after.kind === 'basket') {
    const { afterClose, rebalance, changes } = rebalancedAt(basket, before);
    const reweighted = !!rebalance || changes.some(({ kind }) => kind === 'reweight');
    const decided = basket.decisions?.changes ?? [];
    return basketAccount({
      rulebook: basket.rulebook,
      variant: basket.variant,
      market: basket.market,
      changes: decided,
      before,
      afterClose,
      reweighted,
      after,
    });
  }
  if (!isBasket(rulebook) && before.kind !== 'basket')
    return overlayAccount({ rulebook, market, levelsOf, before, after });
  throw new TypeError(`The state is not one of a ${rulebook.kind} index`);
}

/** The typed prices in an account that a person should look at. */
export const farOffIn = ({ lines }: Account, rulebook: Rulebook): { typed: TypedPrice; points: number }[] =>
  lines.flatMap((line) => (line.kind === 'typed' && isFarOff(line.typed, rulebook) ? line : []));

/** A typed price beside the market's, in a sentence. */
export function describeTyped(market: Market, { id, currency, price, market: own }: TypedPrice): string {
  const [typed, traded] = [price, own].map((value) => formatMoney(currency, Number(value.toPrecision(8))));
  return `${market.listing(id).security.name} is valued at ${typed}, where its market price is ${traded}.`;
}
