import { dayNumber, type Day } from '../day';
import { dec, product, round, sum, timesFraction, type Dec } from '../decimal';
import { locating } from '../errors';
import { ExchangeRates } from '../market/exchange-rates';
import type { FxRow } from '../market/rows';
import type { Basket } from './basket';
import { versionLevel } from './currency-version';
import { removeEarly } from './early-removal';
import type { EarlyRemoval, ExtraordinaryChange } from './extraordinary';
import { cashAtClose, openDay, type Opening } from './open';
import { rebalanceAtClose, rebalanceStep, type Rebalance } from './rebalance';
import type { BasketState, Holding } from './state';

/** Everything between one close's level and the next day's trading. */
export interface NextOpen extends Opening {
  day: Day;
  /** The previous close, after its rebalance and its extraordinary changes. */
  afterClose: BasketState;
  rebalance?: Rebalance;
  changes: ExtraordinaryChange[];
}

export function applyChange(basket: Basket, state: BasketState, change: ExtraordinaryChange): BasketState {
  if (change.kind === 'remove') {
    // A decision's removal is known to every later step of a phase. One by the rules is not, so it leaves the phase here.
    const { phase } = state;
    const isRuled = change.spunOff && phase;
    return {
      ...state,
      ...removeEarly(basket, state, change),
      phase: isRuled ? { ...phase, from: phase.from.filter(({ id }) => id !== change.id) } : phase,
    };
  }
  const { day } = change;
  const targets = change.targets.map(({ id, weight }) => ({ id, weight: dec(weight) }));
  const plan = { scheduledDay: day, selectionDay: day, rebalanceDay: day, targets, basis: 'weights' as const };
  const { holdings, divisor } = rebalanceStep(basket, state, { plan, from: [], stepsDone: 0 }, 1);
  return { ...state, holdings, divisor, phase: undefined };
}

/** The spun-off companies that have had as many closes as the rules keep them for. */
function spinOffsDue({ rulebook: { spinOffs }, market }: Basket, { day, holdings }: BasketState): EarlyRemoval[] {
  if (!spinOffs) return [];
  return holdings.flatMap(({ id, spunOffOn }): EarlyRemoval[] => {
    const listing = market.listing(id);
    const closes = spunOffOn ? listing.closeIndex(dayNumber(day)) - listing.closeIndex(dayNumber(spunOffOn) - 1) : 0;
    return closes >= spinOffs.removeAfter ? [{ kind: 'remove', day, id, spunOff: true }] : [];
  });
}

/** A close after its rebalance and its extraordinary changes. */
export function rebalancedAt(
  basket: Basket,
  close: BasketState,
): Pick<NextOpen, 'afterClose' | 'rebalance' | 'changes'> {
  return locating({ index: basket.rulebook.id, day: close.day }, () => {
    const { state, rebalance } = rebalanceAtClose(basket, close);
    const changes = [
      ...spinOffsDue(basket, state),
      ...(basket.decisions?.changes ?? []).filter((change) => change.day === close.day),
    ];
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
export const openingPrice = ({ valuation }: Basket, open: NextOpen, holding: Holding): Dec =>
  open.prices.get(holding.id) ?? valuation.priceOf(holding, open.afterClose.day);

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
  const rates = new ExchangeRates(
    [...known, ...quotes.rates.map((rate) => ({ ...rate, date: open.day }))],
    market.fxRoute,
  );
  let quoted = 0;
  const values = open.holdings.map((holding) => {
    const { id, shares } = holding;
    const listing = market.listing(id);
    const frozen = listing.isGoneBy(open.day) || (holding.frozenOn && !listing.exitBy(open.day));
    const quote = frozen ? undefined : quotes.prices.get(id);
    if (quote) quoted++;
    const stated = frozen ? basket.valuation.priceOf(holding, open.day) : undefined;
    const price = quote ? round(dec(quote), decimals.price) : (stated ?? openingPrice(basket, open, holding));
    const own = quote
      ? listing.quoteCurrency(open.day)
      : listing.priceCurrency(stated ? open.day : open.afterClose.day);
    return timesFraction(product(shares, price), rates.factor(own, currency, open.day, decimals.fx));
  });
  const cash = cashAtClose(basket, open.adjustments, open.afterClose.day, (own) =>
    rates.factor(own, currency, open.day, decimals.fx),
  );
  const level = sum([...values, cash]).div(open.divisor);
  return { level: versionLevel(basket, level, rates.factor(currency, basket.currency ?? currency, open.day)), quoted };
}
