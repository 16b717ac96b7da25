import type { Basket } from './basket/basket';
import { nextOpen, openingPrice } from './basket/next-open';
import type { BasketState, Holding } from './basket/state';
import type { Calculator, IndexState, Step } from './calculator';
import { addDays, daysBetween, type Day } from './day';
import { dec, round, type Dec } from './decimal';
import { haltOf, reviewReached } from './halts';
import { describeAction } from './market/action-terms';
import { isExit } from './market/listing';
import type { Exit, FxRow } from './market/rows';
import { rateSeriesOn } from './overlay/overlay';
import { underlyingsOf } from './rulebook/family';
import { isBasket } from './rulebook/kind';
import type { OverlayRulebook } from './rulebook/schema';
import { fieldWarnings } from './selection/field-warnings';

/** A company that is bought for shares alone, and whose last close is older than its buyer's. */
export interface StaleTarget {
  kind: 'stale-target';
  id: string;
  exit: Exit;
  /** What it counts at, and what the deal is worth, in its own currency. */
  price: Dec;
  dealPrice: Dec;
}

/** Those among some holdings whose deal falls after one day and up to another. */
function staleTargets(
  { market, valuation, pricing, rulebook }: Basket,
  holdings: readonly Holding[],
  after: Day,
  upTo: Day,
): StaleTarget[] {
  return market.actions
    .between(after, upTo)
    .filter(isExit)
    .flatMap((exit): StaleTarget[] => {
      const { id, ratio, other_id, price: stated, amount, ex_date } = exit;
      if (!ratio || !other_id || (stated ?? amount) !== undefined || !holdings.some((holding) => holding.id === id))
        return [];
      const [target, before] = [market.listing(id), addDays(ex_date, -1)];
      const lastDay = rulebook.exits === 'freeze' ? ex_date : before;
      const price = pricing.price(target, lastDay);
      if (!price || (target.lastCloseDay(lastDay) ?? '') >= (market.listing(other_id).lastCloseDay(before) ?? ''))
        return [];
      return [
        {
          kind: 'stale-target',
          id,
          exit,
          price,
          dealPrice: round(valuation.sharesOffered(exit), rulebook.decimals.price ?? 6),
        },
      ];
    });
}

/** Something in a day's data that a person should look at before its level is published. */
export type Flag =
  | { kind: 'missing-price' | 'stale-price'; id: string; since?: Day }
  | { kind: 'unchanged-price'; id: string; price: Dec; closes: number }
  | { kind: 'large-move'; id: string; from: Dec; to: Dec }
  | StaleTarget
  | { kind: 'stale-rate' | 'stale-series'; name: string; since: Day };

/** A close that has been missing this many days is flagged a second time. */
export const STALE_PRICE_DAYS = 14;

/** Long enough for a weekend with a holiday on either side. */
const STALE_RATE_DAYS = 4;

function basketFlags(basket: Basket, previous: BasketState, converted: readonly FxRow[]): Flag[] {
  const { market, valuation, pricing, rulebook } = basket;
  const open = nextOpen(basket, previous);
  const { day } = open;
  const limit = dec(rulebook.checks.move);
  const flags: Flag[] = staleTargets(basket, open.afterClose.holdings, previous.day, day).filter(
    ({ id }) => !valuation.isStated(id, day),
  );
  for (const holding of open.holdings) {
    const { id } = holding;
    const listing = market.listing(id);
    if (listing.isGoneBy(day) || valuation.isStated(id, day)) continue;
    const since = listing.lastCloseDay(day);
    if (!since || since < market.calendars.get(listing.security.exchange).preceding(day)) {
      flags.push({
        kind: since && daysBetween(since, day) >= STALE_PRICE_DAYS ? 'stale-price' : 'missing-price',
        id,
        since,
      });
      continue;
    }
    // A frozen company's market price is checked all the same: the next rebalance goes by it.
    const opening = holding.frozenOn
      ? pricing.moved(valuation.price(listing, previous.day), listing.actions.between(previous.day, day))
      : openingPrice(basket, open, holding);
    const from = market.inCurrencyOf(day, listing, opening, previous.day);
    const to = valuation.price(listing, day);
    if (from.gt(0) && to.minus(from).abs().gt(from.times(limit))) flags.push({ kind: 'large-move', id, from, to });
    else if (since === day && to.eq(from) && listing.repeatsOfClose(day) === rulebook.checks.unchanged)
      flags.push({ kind: 'unchanged-price', id, price: to, closes: rulebook.checks.unchanged });
  }

  const currencies = new Set(open.holdings.map(({ id }) => market.listing(id).priceCurrency(day)));
  const rows = [...currencies].flatMap((currency) => market.rates.rowsFor(currency, rulebook.currency, day));
  return [...flags, ...staleRates([...rows, ...converted], day)];
}

const staleRates = (rows: readonly FxRow[], day: Day): Flag[] =>
  [...new Set(rows)]
    .filter(({ date }) => daysBetween(date, day) > STALE_RATE_DAYS)
    .map(({ base, quote, date }) => ({ kind: 'stale-rate', name: `${base}/${quote}`, since: date }));

function overlayFlags({ market, calendar }: Calculator, rulebook: OverlayRulebook, previous: Day): Flag[] {
  const day = calendar.shift(previous, 1);
  const stale = (name: string, upTo: Day, oldest: Day): Flag[] => {
    const since = market.seriesRow(name, upTo)?.date;
    return since && since < oldest ? [{ kind: 'stale-series', name, since }] : [];
  };
  const series = rateSeriesOn(rulebook, previous);
  const underlyings = underlyingsOf(rulebook).flatMap((underlying) =>
    'series' in underlying ? underlying.series : [],
  );
  return [
    ...(series ? stale(series, previous, addDays(previous, -STALE_RATE_DAYS)) : []),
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
  const day = calculator.dayAfter(previous);
  const version = calculator.on(day);
  const { basket, rulebook } = version;
  if (basket && previous.kind === 'basket') return basketFlags(basket, previous, version.conversionRows(day));
  return isBasket(rulebook)
    ? []
    : [...overlayFlags(calculator, rulebook, previous.day), ...staleRates(version.conversionRows(day), day)];
}

/** What the rules alone pass over on a day, where a live index would ask someone. As sentences. */
export function warningsOf(
  { basket }: Calculator,
  previous: IndexState | undefined,
  { state, result }: Step,
): string[] {
  if (!basket || state.kind !== 'basket' || result.kind !== 'basket') return [];
  const { rulebook, market } = basket;
  const { id: index, halts } = rulebook;
  const ofFields = result.selections.flatMap(({ plan }) =>
    fieldWarnings(rulebook, market, plan.selectionDay).map((text) => `${index}: ${text}`),
  );
  if (previous?.kind !== 'basket') return ofFields;
  const unreplaced = (rulebook.kind === 'basket' && rulebook.replacement ? result.removals : []).flatMap(
    ({ exit, price, replacedBy }) =>
      replacedBy || price.isZero()
        ? []
        : `${index} on ${state.day}: nobody on the reserve list can replace ${exit.id}, so its worth goes to the others.`,
  );
  const stale = staleTargets(basket, previous.holdings, previous.day, state.day).map(
    ({ id, exit, price, dealPrice }) =>
      `${index} on ${state.day}: ${id} counts at its last close, ${price.toFixed()}, which is older than that of its buyer, ${exit.other_id}. On the deal's terms it is worth ${dealPrice.toFixed()}. Give the action that price, if it is meant.`,
  );
  const idle = result.adjustments.flatMap(({ action, ignored, joins }) => {
    if (!ignored && !joins) return [];
    const what = `${index} on ${state.day}: the ${describeAction(action)} of ${action.id}`;
    if (ignored) return `${what} is ignored, because ${ignored}.`;
    return joins && action.price === undefined && !market.listing(joins.id).lastCloseDay(state.day)
      ? `${what} has no expected price, so ${joins.id} counts as 0 until it has a close.`
      : [];
  });
  if (!halts) return [...ofFields, ...unreplaced, ...stale, ...idle];
  const halted = state.holdings.flatMap(({ id }) => {
    const halt = haltOf(market, id, state.day);
    const reached = halt ? reviewReached(halts, halt.days) : 0;
    return halt && reached > (haltOf(market, id, previous.day)?.days ?? 0)
      ? `${index} on ${state.day}: ${id} has had no close for ${halt.days} open days, since ${halt.since}. It stays at that close, where a committee ${halt.days < halts.removeAfter ? 'would look at it' : 'would have to decide on its removal'}.`
      : [];
  });
  return [...ofFields, ...unreplaced, ...stale, ...idle, ...halted];
}
