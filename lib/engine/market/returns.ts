import type { Calendar } from '../calendar/calendar';
import { cached } from '../collections';
import { addDays, dayNumber, type Day } from '../day';
import { product, quotient, ZERO, type Dec } from '../decimal';
import type { Listing } from './listing';
import type { Pricing } from './pricing';
import { wholesOf } from './scaled-column';

const TRADING_DAYS_A_YEAR = 252;

const dayNumbers = new WeakMap<readonly Day[], number[]>();

/** The price on each day, or none where one is missing or 0. */
function pricesOn(pricing: Pricing, listing: Listing, days: readonly Day[]): number[] | undefined {
  const column = pricing.closes(listing);
  const unit = 10 ** column.scale;
  const numbers = cached(dayNumbers, days, () => days.map(dayNumber));
  const closeDays = listing.prices.days;
  const first = listing.closeIndex(numbers[0] - 1) + 1;
  const closes = wholesOf(column, first, listing.closeIndex(numbers[numbers.length - 1]) + 1);
  const prices = new Array<number>(days.length);
  for (let i = 0, at = first; i < days.length; i++) {
    while (at < closeDays.length && closeDays[at] < numbers[i]) at++;
    const traded = at < closeDays.length && closeDays[at] === numbers[i];
    const price = traded ? closes[at - first] / unit : (pricing.price(listing, days[i])?.toNumber() ?? 0);
    if (price <= 0) return undefined;
    prices[i] = price;
  }
  return prices;
}

/**
 * Log returns from each day to the next, or none where a price is missing or 0.
 * Ruling: the earlier price is first moved by the day's actions, ordinary dividends apart. A split is no volatility.
 */
export function logReturns(pricing: Pricing, listing: Listing, days: readonly Day[]): number[] | undefined {
  const prices = pricesOn(pricing, listing, days);
  if (!prices) return undefined;
  const actions = listing.actions
    .between(days[0], days[days.length - 1])
    .filter(({ type }) => type !== 'cash_dividend');
  const movedTo = (i: number): number => {
    const due = actions.filter(({ ex_date }) => days[i - 1] < ex_date && ex_date <= days[i]);
    const before = due.length > 0 || !listing.onlyCurrency ? pricing.price(listing, days[i - 1]) : undefined;
    return before
      ? pricing.market.inCurrencyOf(days[i], listing, pricing.moved(before, due), days[i - 1]).toNumber()
      : prices[i - 1];
  };

  const returns = new Array<number>(days.length - 1);
  for (let i = 1; i < days.length; i++) {
    const previous = actions.length > 0 || !listing.onlyCurrency ? movedTo(i) : prices[i - 1];
    if (previous <= 0) return undefined;
    returns[i - 1] = Math.log(prices[i] / previous);
  }
  return returns;
}

/** exp(Σ log returns) between two calculation days, exactly: only the days with an action come between the two prices. */
export function growthOver(
  pricing: Pricing,
  listing: Listing,
  calendar: Calendar,
  from: Day,
  to: Day,
): Dec | undefined {
  const actions = listing.actions.between(from, to).filter(({ type }) => type !== 'cash_dividend');
  const days = listing.onlyCurrency
    ? new Set(actions.map(({ ex_date }) => calendar.following(ex_date)))
    : calendar.openDays(addDays(from, 1), to);
  let [over, under] = [pricing.price(listing, to) ?? ZERO, pricing.price(listing, from) ?? ZERO];
  for (const day of days) {
    const eve = calendar.shift(day, -1);
    const before = pricing.price(listing, eve) ?? ZERO;
    const moved = pricing.moved(
      before,
      actions.filter(({ ex_date }) => eve < ex_date && ex_date <= day),
    );
    [over, under] = [product(over, before), product(under, pricing.market.inCurrencyOf(day, listing, moved, eve))];
  }
  return over.gt(0) && under.gt(0) ? quotient(over, under) : undefined;
}

export function total(values: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const mean = (values: readonly number[]): number => total(values) / values.length;

/** Annualised, around the returns' own mean unless another centre is given. */
export function volatility(returns: readonly number[], centre = mean(returns)): number {
  let squares = 0;
  for (let i = 0; i < returns.length; i++) squares += (returns[i] - centre) * (returns[i] - centre);
  return Math.sqrt((TRADING_DAYS_A_YEAR / returns.length) * squares);
}
