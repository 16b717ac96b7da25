import type { Basket } from './basket/basket';
import { nextOpen, openingPrice } from './basket/next-open';
import type { BasketState } from './basket/state';
import type { Calculator, IndexState } from './calculator';
import { addDays, daysBetween, type Day } from './day';
import { dec, type Dec } from './decimal';
import { underlyingsOf } from './rulebook/family';
import { isBasket, type OverlayRulebook } from './rulebook/schema';

/** Something in a day's data that a person should look at before its level is published. */
export type Flag =
  | { kind: 'missing-price' | 'stale-price'; id: string; since?: Day }
  | { kind: 'unchanged-price'; id: string; price: Dec; closes: number }
  | { kind: 'large-move'; id: string; from: Dec; to: Dec }
  | { kind: 'stale-rate' | 'stale-series'; name: string; since: Day };

/** A close that has been missing this many days is flagged a second time. */
export const STALE_PRICE_DAYS = 14;

/** Long enough for a weekend with a holiday on either side. */
const STALE_RATE_DAYS = 4;

function basketFlags(basket: Basket, previous: BasketState): Flag[] {
  const { market, valuation, rulebook } = basket;
  const open = nextOpen(basket, previous);
  const { day } = open;
  const limit = dec(rulebook.checks.move);
  const flags: Flag[] = [];

  for (const { id } of open.holdings) {
    const listing = market.listing(id);
    if (listing.exitBy(day) || valuation.isStated(id, day)) continue;
    const since = listing.lastCloseDay(day);
    if (!since || since < market.calendars.get(listing.security.exchange).preceding(day)) {
      flags.push({
        kind: since && daysBetween(since, day) >= STALE_PRICE_DAYS ? 'stale-price' : 'missing-price',
        id,
        since,
      });
      continue;
    }
    const from = market.inCurrencyOf(day, listing, openingPrice(basket, open, id), previous.day);
    const to = valuation.price(listing, day);
    if (from.gt(0) && to.minus(from).abs().gt(from.times(limit))) flags.push({ kind: 'large-move', id, from, to });
    else if (since === day && to.eq(from) && listing.repeatsOfClose(day) === rulebook.checks.unchanged)
      flags.push({ kind: 'unchanged-price', id, price: to, closes: rulebook.checks.unchanged });
  }

  const currencies = new Set(open.holdings.map(({ id }) => market.listing(id).priceCurrency(day)));
  const rows = new Set([...currencies].flatMap((currency) => market.rates.rowsFor(currency, rulebook.currency, day)));
  for (const { base, quote, date } of rows) {
    if (daysBetween(date, day) > STALE_RATE_DAYS)
      flags.push({ kind: 'stale-rate', name: `${base}/${quote}`, since: date });
  }
  return flags;
}

function overlayFlags({ market, calendar }: Calculator, rulebook: OverlayRulebook, previous: Day): Flag[] {
  const day = calendar.shift(previous, 1);
  const stale = (name: string, upTo: Day, oldest: Day): Flag[] => {
    const since = market.seriesRow(name, upTo)?.date;
    return since && since < oldest ? [{ kind: 'stale-series', name, since }] : [];
  };
  const { series, successor } = rulebook.rate;
  const underlyings = underlyingsOf(rulebook).flatMap((underlying) =>
    'series' in underlying ? underlying.series : [],
  );
  return [
    ...stale(
      successor && previous > successor.after ? successor.series : series,
      previous,
      addDays(previous, -STALE_RATE_DAYS),
    ),
    ...underlyings.flatMap((name): Flag[] => {
      const [from, to] = [previous, day].map((each) => market.seriesValue(name, each));
      return to.minus(from).abs().gt(from.times(rulebook.checks.move))
        ? [{ kind: 'large-move', id: name, from, to }]
        : stale(name, day, day);
    }),
  ];
}

/** Checks the data of the day after a state's. A move counts from the theoretical price, so an action explains its own. */
export function checkDay(calculator: Calculator, previous: IndexState): Flag[] {
  const { basket, rulebook } = calculator.on(calculator.dayAfter(previous));
  if (basket && previous.kind === 'basket') return basketFlags(basket, previous);
  return isBasket(rulebook) ? [] : overlayFlags(calculator, rulebook, previous.day);
}
