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
const ignored = (why: string): Terms => ({ count: UNITY, cash: ZERO, ignored: why });

export const describeAction = (action: ActionRow): string => `${action.type.replaceAll('_', ' ')} of ${action.ex_date}`;

export function required(action: ActionRow, field: 'amount' | 'ratio' | 'price' | 'other_id'): string {
  const value = action[field];
  if (value !== undefined) return value;
  throw new CalculationError(`the ${describeAction(action)} has no ${field}`, 'Add it in the actions table', {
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

export function termsOf(market: Market, action: PriceAction): Terms {
  const ratio = (): Fraction => fraction(required(action, 'ratio'));
  const lastClose = (): Dec | undefined => market.listing(action.id).closeBefore(action.ex_date);

  switch (action.type) {
    case 'cash_dividend':
    case 'special_dividend':
      return { count: UNITY, cash: inQuoteCurrency(market, action, dec(required(action, 'amount'))) };

    case 'distribution_in_kind':
    case 'spin_off':
      return { count: UNITY, cash: timesFraction(distributedPrice(market, action), ratio()) };

    case 'rights_issue': {
      const cost = inQuoteCurrency(market, action, dec(required(action, 'price')).plus(dec(action.amount ?? 0)));
      if (!lastClose()?.gt(cost)) return ignored('the new shares cost no less than the last close');
      return { count: onePlus(ratio()), cash: timesFraction(cost, ratio()).neg() };
    }

    case 'repurchase': {
      const offer = inQuoteCurrency(market, action, dec(required(action, 'price')));
      if (!lastClose()?.lt(offer)) return ignored('the offer is not above the last close');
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
  if (price)
    return price.isZero()
      ? ZERO
      : inQuoteCurrency(market, action, price, other.priceCurrency(addDays(action.ex_date, -1)));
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
      'Correct its amount or currency in the actions table, or the close before it',
      { security: action.id },
    );
  }
  return round(divideByFraction(difference(price, terms.cash), terms.count), decimals);
}
