import { addDays } from '../day';
import {
  compare,
  dec,
  difference,
  divideByFraction,
  fraction,
  round,
  timesFraction,
  UNITY,
  ZERO,
  type Dec,
  type Fraction,
} from '../decimal';
import { CalculationError, locating } from '../errors';
import { inApplyingOrder } from './listing';
import type { Market } from './market';
import type { ActionRow, PriceAction } from './rows';

/** What an action comes down to, for each share held before it. */
export interface Terms {
  /** k: shares held after. */
  readonly count: Fraction;
  /** c: paid out, in the quote currency. */
  readonly cash: Dec;
  /** Why the action has no effect, where it has none. */
  readonly ignored?: string;
}

const onePlus = ({ over, under }: Fraction): Fraction => ({ over: under.plus(over), under });
const oneMinus = ({ over, under }: Fraction): Fraction => ({ over: under.minus(over), under });
export const ignored = (why: string): Terms => ({ count: UNITY, cash: ZERO, ignored: why });

export const describeAction = (action: ActionRow): string => `${action.type.replaceAll('_', ' ')} of ${action.ex_date}`;

export function required(action: ActionRow, field: 'amount' | 'ratio' | 'price' | 'other_id'): string {
  const value = action[field];
  if (value !== undefined) return value;
  throw new CalculationError(`the ${describeAction(action)} has no ${field}`, 'Add it to the action', {
    security: action.id,
  });
}

/** Ruling: an amount in another currency is converted at the unrounded rate of the day before the ex-date. */
export function inQuoteCurrency(market: Market, action: ActionRow, amount: Dec, currency = action.currency): Dec {
  const listing = market.listing(action.id);
  if (currency === undefined && listing.onlyCurrency) return amount;
  const before = addDays(action.ex_date, -1);
  return locating({ security: action.id }, () =>
    timesFraction(
      amount,
      market.rates.factor(currency ?? listing.quoteCurrency(action.ex_date), listing.priceCurrency(before), before),
    ),
  );
}

/** What an action is held against: the last close, moved by the actions since, those of its own day included. */
export function priceBefore(market: Market, action: PriceAction): Dec | undefined {
  const listing = market.listing(action.id);
  const [close, closeDay] = [listing.closeBefore(action.ex_date), listing.lastCloseDay(addDays(action.ex_date, -1))];
  if (!close || !closeDay || market.edition < 2) return close;
  return listing.actions
    .between(closeDay, action.ex_date)
    .filter((other) => inApplyingOrder(other, action) < 0)
    .map((other) => termsOf(market, other))
    .reduce((price, { cash, count }) => divideByFraction(difference(price, cash), count), close);
}

/** The currency of a spin-off's expected price: the row's, or else the new company's own. */
export const currencyOfExpected = (market: Market, spinOff: PriceAction): string =>
  (market.edition < 2 ? undefined : spinOff.currency) ??
  market.listing(required(spinOff, 'other_id')).priceCurrency(addDays(spinOff.ex_date, -1));

export function termsOf(market: Market, action: PriceAction): Terms {
  const ratio = (): Fraction => fraction(required(action, 'ratio'));

  switch (action.type) {
    case 'cash_dividend':
    case 'special_dividend':
      return { count: UNITY, cash: inQuoteCurrency(market, action, dec(required(action, 'amount'))) };

    case 'distribution_in_kind':
    case 'spin_off':
      return { count: UNITY, cash: timesFraction(distributedPrice(market, action), ratio()) };

    case 'rights_issue': {
      const cost = inQuoteCurrency(market, action, dec(required(action, 'price')).plus(dec(action.amount ?? 0)));
      if (!priceBefore(market, action)?.gt(cost))
        return ignored('the new shares cost no less than the price before it');
      return { count: onePlus(ratio()), cash: timesFraction(cost, ratio()).neg() };
    }

    case 'repurchase': {
      const offer = inQuoteCurrency(market, action, dec(required(action, 'price')));
      if (!priceBefore(market, action)?.lt(offer)) return ignored('the offer is not above the price before it');
      return { count: oneMinus(ratio()), cash: timesFraction(offer, ratio()) };
    }

    case 'stock_distribution':
      return { count: onePlus(ratio()), cash: ZERO };

    case 'split':
      return { count: ratio(), cash: ZERO };
  }
}

/** What one share of the other company is worth, in the payer's quote currency. */
function distributedPrice(market: Market, action: PriceAction): Dec {
  const other = market.listing(required(action, 'other_id'));
  const price = action.type === 'spin_off' ? dec(action.price ?? 0) : other.closeBefore(action.ex_date);
  const currency =
    action.type === 'spin_off' ? currencyOfExpected(market, action) : other.priceCurrency(addDays(action.ex_date, -1));
  if (price) return price.isZero() ? ZERO : inQuoteCurrency(market, action, price, currency);
  throw new CalculationError(
    `the ${describeAction(action)} hands out ${other.id}, which has no close before that day`,
    'Add its close to the prices table, or enter the action as a spin_off',
    { security: action.id },
  );
}

/** (p − c) / k, rounded like any price. */
export function theoreticalPrice(price: Dec, action: PriceAction, terms: Terms, decimals: number | undefined): Dec {
  if (compare(terms.cash, price) >= 0 && terms.cash.gt(0)) {
    throw new CalculationError(
      `the ${describeAction(action)} pays ${round(terms.cash, 6).toFixed()} a share, which is not below the price of ${price.toFixed()}`,
      'Correct its amount or currency, or the close before it',
      { security: action.id },
    );
  }
  return round(divideByFraction(difference(price, terms.cash), terms.count), decimals);
}
