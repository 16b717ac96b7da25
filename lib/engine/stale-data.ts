import type { Basket } from './basket/basket';
import type { Holding } from './basket/state';
import type { Calculator, IndexState } from './calculator';
import { cached } from './collections';
import { addDays, daysBetween, type Day } from './day';
import type { Listing } from './market/listing';
import type { Market } from './market/market';
import type { FxRow } from './market/rows';
import { rateSeriesOn } from './overlay/overlay';
import { underlyingsOf } from './rulebook/family';
import { isBasket } from './rulebook/kind';
import type { OverlayRulebook, Rulebook } from './rulebook/schema';

/** Longer than any run of holidays. */
const STALE_AFTER_DAYS = 10;
/** A monthly series is late only after some months. */
export const USUAL_SPACINGS = 2.5;

const quoted = new WeakMap<readonly Holding[], Listing[]>();
const currencies = new WeakMap<Market, string[]>();

/** Whether any security is quoted in another currency, or ever changes its own. */
const mayConvert = (market: Market, currency: string): boolean =>
  !!market.data.currency_changes ||
  cached(currencies, market, () => [...new Set(market.listings.map(({ security }) => security.currency))]).some(
    (each) => each !== currency,
  );

function componentRates({ market, rulebook }: Basket, holdings: readonly Holding[], day: Day): FxRow[] {
  if (!market.data.fx || !mayConvert(market, rulebook.currency)) return [];
  // One component stands for all that are in its currency, unless currencies change.
  const listings = cached(quoted, holdings, () => {
    const all = holdings.map(({ id }) => market.listing(id));
    return market.data.currency_changes
      ? all
      : [...new Map(all.map((each) => [each.security.currency, each])).values()];
  });
  return listings.flatMap((listing) => market.rates.rowsFor(listing.priceCurrency(day), rulebook.currency, day));
}

function staleRates(rulebook: Rulebook, rows: readonly FxRow[], day: Day): string[] {
  const advice =
    !isBasket(rulebook) || rulebook.fxRoute
      ? ''
      : ' With fxRoute: freshest, a fresher cross rate would take its place.';
  return rows
    .filter(({ date }) => daysBetween(date, day) > STALE_AFTER_DAYS)
    .map(
      ({ base, quote, date }) =>
        `${rulebook.id} goes on with the ${base}/${quote} rate of ${date} for more than ${STALE_AFTER_DAYS} days.${advice}`,
    );
}

function staleSeries(market: Market, rulebook: OverlayRulebook, day: Day): string[] {
  const names = [
    rateSeriesOn(rulebook, day) ?? [],
    ...underlyingsOf(rulebook).flatMap((underlying) => ('series' in underlying ? underlying.series : [])),
  ];
  return names.flat().flatMap((name) => {
    const date = market.seriesRow(name, day)?.date;
    if (!date || daysBetween(date, day) <= STALE_AFTER_DAYS) return [];
    const before = market.seriesRow(name, addDays(date, -1))?.date ?? date;
    return daysBetween(date, day) > USUAL_SPACINGS * daysBetween(before, date)
      ? `${rulebook.id} goes on with the value that the series ${name} had on ${date} for more than ${STALE_AFTER_DAYS} days.`
      : [];
  });
}

/** The old rates and values that a day's level rests on. Each sentence is the same on every day that it holds. */
export function staleDataOf(calculator: Calculator, state: IndexState): string[] {
  const { basket, market, rulebook } = calculator;
  const rows = basket && state.kind === 'basket' ? componentRates(basket, state.holdings, state.day) : [];
  return [
    ...staleRates(rulebook, [...rows, ...calculator.conversionRows(state.day)], state.day),
    ...(isBasket(rulebook) ? [] : staleSeries(market, rulebook, state.day)),
  ];
}
