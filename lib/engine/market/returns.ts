import { cached } from '../collections';
import { dayNumber, type Day } from '../day';
import type { Listing } from './listing';
import type { Pricing } from './pricing';

const TRADING_DAYS_A_YEAR = 252;

const dayNumbers = new WeakMap<readonly Day[], number[]>();

/**
 * Log returns from each day to the next, or none where a price is missing or 0.
 * Ruling: the earlier price is first moved by the day's actions, ordinary dividends apart. A split is no volatility.
 */
export function logReturns(pricing: Pricing, listing: Listing, days: readonly Day[]): number[] | undefined {
  const { units, scale } = pricing.closes(listing);
  const unit = 10 ** scale;
  const numbers = cached(dayNumbers, days, () => days.map(dayNumber));
  const priceOn = (i: number): number => {
    const index = listing.closeIndex(numbers[i]);
    if (listing.prices.days[index] === numbers[i]) return Number(units[index]) / unit;
    return pricing.price(listing, days[i])?.toNumber() ?? 0;
  };
  const actions = listing.actions
    .between(days[0], days[days.length - 1])
    .filter(({ type }) => type !== 'cash_dividend');

  const returns: number[] = [];
  let previous = priceOn(0);
  for (let i = 1; i < days.length; i++) {
    const due =
      actions.length > 0 ? actions.filter(({ ex_date }) => days[i - 1] < ex_date && ex_date <= days[i]) : actions;
    const before = due.length > 0 ? pricing.price(listing, days[i - 1]) : undefined;
    if (before) previous = pricing.moved(before, due).toNumber();
    const price = priceOn(i);
    if (previous <= 0 || price <= 0) return undefined;
    returns.push(Math.log(price / previous));
    previous = price;
  }
  return returns;
}

export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const mean = (values: readonly number[]): number => total(values) / values.length;

/** Annualised, around the returns' own mean unless another centre is given. */
export function volatility(returns: readonly number[], centre = mean(returns)): number {
  let squares = 0;
  for (const value of returns) squares += (value - centre) ** 2;
  return Math.sqrt((TRADING_DAYS_A_YEAR / returns.length) * squares);
}
