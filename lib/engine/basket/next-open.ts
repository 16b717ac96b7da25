import type { Day } from '../day';
import { dec, product, round, sum, timesFraction, type Dec } from '../decimal';
import { locating } from '../errors';
import { ExchangeRates } from '../market/exchange-rates';
import type { FxRow } from '../market/rows';
import type { Basket } from './basket';
import { removeEarly } from './early-removal';
import type { ExtraordinaryChange } from './extraordinary';
import { openDay, type Opening } from './open';
import { rebalanceAtClose, rebalanceStep, type Rebalance } from './rebalance';
import type { BasketState } from './state';

/** Everything between one close's level and the next day's trading. */
export interface NextOpen extends Opening {
  day: Day;
  /** The previous close, after its rebalance and its extraordinary changes. */
  afterClose: BasketState;
  rebalance?: Rebalance;
  changes: ExtraordinaryChange[];
}

function applyChange(basket: Basket, state: BasketState, change: ExtraordinaryChange): BasketState {
  if (change.kind === 'remove') return { ...state, ...removeEarly(basket, state, change) };
  const { day } = change;
  const targets = change.targets.map(({ id, weight }) => ({ id, weight: dec(weight) }));
  const plan = { scheduledDay: day, selectionDay: day, rebalanceDay: day, targets, basis: 'weights' as const };
  const { holdings, divisor } = rebalanceStep(basket, state, { plan, from: [], stepsDone: 0 }, 1);
  return { ...state, holdings, divisor, phase: undefined };
}

/** A close after its rebalance and its extraordinary changes. */
export function rebalancedAt(
  basket: Basket,
  close: BasketState,
): Pick<NextOpen, 'afterClose' | 'rebalance' | 'changes'> {
  const changes = (basket.decisions?.changes ?? []).filter((change) => change.day === close.day);
  return locating({ index: basket.rulebook.id, day: close.day }, () => {
    const { state, rebalance } = rebalanceAtClose(basket, close);
    return {
      afterClose: changes.reduce((each, change) => applyChange(basket, each, change), state),
      rebalance,
      changes,
    };
  });
}

export function nextOpen(basket: Basket, previous: BasketState): NextOpen {
  const index = basket.rulebook.id;
  const day = basket.calendar.shift(previous.day, 1);
  const { afterClose, rebalance, changes } = rebalancedAt(basket, previous);
  const { holdings, divisor, adjustments, removals, prices } = locating({ index, day }, () =>
    openDay(basket, afterClose, day),
  );
  return { holdings, divisor, adjustments, removals, prices, day, afterClose, rebalance, changes };
}

/** A component's theoretical price at the open. */
export const openingPrice = ({ valuation, market }: Basket, open: NextOpen, id: string): Dec =>
  open.prices.get(id) ?? valuation.price(market.listing(id), open.afterClose.day);

export interface LiveQuotes {
  /** By security, as exact text. */
  prices: ReadonlyMap<string, string>;
  rates: readonly Omit<FxRow, 'date'>[];
}

/** The level during a day, from its opening shares and divisor. What has no quote yet stands at its opening price and the last rate. */
export function indicativeLevel(basket: Basket, open: NextOpen, quotes: LiveQuotes): { level: Dec; quoted: number } {
  const { rulebook, market } = basket;
  const { currency, decimals } = rulebook;
  const known = market.rates.latestRows(open.afterClose.day);
  const rates = new ExchangeRates([...known, ...quotes.rates.map((rate) => ({ ...rate, date: open.day }))]);
  let quoted = 0;
  const values = open.holdings.map(({ id, shares }) => {
    const listing = market.listing(id);
    const frozen = listing.exitBy(open.day) && listing.exit?.type !== 'insolvency';
    const quote = frozen ? undefined : quotes.prices.get(id);
    if (quote) quoted++;
    const stated = frozen ? basket.valuation.price(listing, open.day) : undefined;
    const price = quote ? round(dec(quote), decimals.price) : (stated ?? openingPrice(basket, open, id));
    const own = quote
      ? listing.quoteCurrency(open.day)
      : listing.priceCurrency(stated ? open.day : open.afterClose.day);
    return timesFraction(product(shares, price), rates.factor(own, currency, open.day, decimals.fx));
  });
  return { level: sum(values).div(open.divisor), quoted };
}
