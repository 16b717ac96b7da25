import type { Basket } from './basket/basket';
import { nextOpen } from './basket/next-open';
import type { BasketState } from './basket/state';
import type { Calculator, IndexState } from './calculator';
import { groupBy } from './collections';
import { addDays, addMonths, daysBetween, type Day } from './day';
import type { Market } from './market/market';
import type { FxRow } from './market/rows';
import { rateSeriesOn } from './overlay/overlay';
import { underlyingsOf } from './rulebook/family';
import { isBasket } from './rulebook/kind';
import type { OverlayRulebook } from './rulebook/schema';

/** Data that a day's level reads, and that is not there. An older value would stand in for it. */
export type Need = { day: Day } & (
  | {
      kind: 'closes';
      /** An exchange that was open, and from which no close at all has come. */
      name: string;
      /** The components that trade on it. */
      ids: string[];
    }
  | { kind: 'close'; name: string; since?: Day }
  | { kind: 'rate'; name: string; row: FxRow }
  | { kind: 'series'; name: string }
);

/** A series with longer gaps, such as a policy rate, is not one that has a value for each day. */
const DAILY_WITHIN = 7;

/** Many sources rest on TARGET's holidays. One is awaited on such a day only if it had a value on the last one. */
function isAwaited({ calendars }: Market, day: Day, latestBy: (day: Day) => Day | undefined): boolean {
  const target = calendars.get('TARGET');
  if (target.isOpen(day)) return true;
  const holiday = target.closures(addMonths(day, -12), addDays(day, -1)).at(-1)?.day ?? day;
  return latestBy(holiday) === holiday;
}

function closeNeeds({ market, valuation }: Basket, ids: readonly string[], day: Day): Need[] {
  const lacking = ids
    .map((id) => market.listing(id))
    .filter(
      (listing) =>
        !listing.isGoneBy(day) &&
        !valuation.isStated(listing.id, day) &&
        market.calendars.get(listing.security.exchange).isOpen(day) &&
        listing.lastCloseDay(day) !== day,
    );
  return [...groupBy(lacking, ({ security }) => security.exchange)].flatMap(([name, own]): Need[] =>
    market.listings.some((listing) => listing.security.exchange === name && listing.lastCloseDay(day) === day)
      ? own.map((listing) => ({ kind: 'close', day, name: listing.id, since: listing.lastCloseDay(day) }))
      : [{ kind: 'closes', day, name, ids: own.map(({ id }) => id) }],
  );
}

const lateRates = (market: Market, rows: readonly FxRow[], day: Day): Need[] =>
  [...new Set(rows)]
    .filter(
      ({ date, base, quote }) => date < day && isAwaited(market, day, (by) => market.rates.latestDay(base, quote, by)),
    )
    .map((row) => ({ kind: 'rate', day, name: `${row.base}/${row.quote}`, row }));

function rateNeeds({ market, rulebook }: Basket, ids: readonly string[], day: Day): Need[] {
  const currencies = new Set(ids.map((id) => market.listing(id).priceCurrency(day)));
  return lateRates(
    market,
    [...currencies].flatMap((currency) => market.rates.rowsFor(currency, rulebook.currency, day)),
    day,
  );
}

function basketNeeds(basket: Basket, previous: BasketState): Need[] {
  const { day, holdings, afterClose } = nextOpen(basket, previous);
  const held = new Set(previous.holdings.map(({ id }) => id));
  const ids = holdings.map(({ id }) => id);
  // Newcomers are bought at the previous close, whose own level did not need their prices.
  const bought = afterClose.holdings.flatMap(({ id }) => (held.has(id) ? [] : id));
  return [
    ...closeNeeds(basket, bought, previous.day),
    ...rateNeeds(basket, bought, previous.day),
    ...closeNeeds(basket, ids, day),
    ...rateNeeds(basket, ids, day),
  ];
}

function overlayNeeds({ market }: Calculator, rulebook: OverlayRulebook, previous: Day, day: Day): Need[] {
  const latestOf = (name: string) => (by: Day) => market.seriesRow(name, by)?.date;
  const underlyings = underlyingsOf(rulebook).flatMap((underlying) =>
    'series' in underlying ? underlying.series : [],
  );
  const needs = underlyings
    .filter((name) => latestOf(name)(day) !== day)
    .map((name): Need => ({ kind: 'series', day, name }));

  const name = rateSeriesOn(rulebook, previous);
  if (!name) return needs;
  const latest = latestOf(name)(previous);
  const before = latest && latestOf(name)(addDays(latest, -1));
  const isDaily = latest && before && daysBetween(before, latest) <= DAILY_WITHIN;
  return isDaily && latest < previous && isAwaited(market, previous, latestOf(name))
    ? [...needs, { kind: 'series', day: previous, name }]
    : needs;
}

/** What the day after a state's still needs before it is whole. An underlying index's level is for the caller to wait for. */
export function needsOf(calculator: Calculator, previous: IndexState): Need[] {
  const day = calculator.dayAfter(previous);
  const version = calculator.on(day);
  const { basket, rulebook } = version;
  const own =
    basket && previous.kind === 'basket'
      ? basketNeeds(basket, previous)
      : isBasket(rulebook)
        ? []
        : overlayNeeds(calculator, rulebook, previous.day, day);
  const converting = lateRates(calculator.market, version.conversionRows(day), day);
  return [...own, ...converting.filter(({ name }) => !own.some((need) => need.name === name && need.day === day))];
}
