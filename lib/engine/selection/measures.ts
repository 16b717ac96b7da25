import { cached, groupBy } from '../collections';
import { addDays, addMonths } from '../day';
import { dec, divideByFraction, fromStatistic, ONE, product, quotient, sum, timesFraction, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import { termsOf } from '../market/action-terms';
import type { Listing } from '../market/listing';
import { growthOver, volatility } from '../market/returns';
import { issuerOf } from '../market/venues';
import type { Grouping, Measure } from '../rulebook/measure-schema';
import { unavailability } from './availability';
import type { SelectionDay } from './selection-day';

export const isFigure = (text: string): boolean => /^[+-]?\d+(\.\d+)?$/.test(text);

/** A field's latest value as it is written. `sector` is that of the securities table, where that gives one. */
export const fieldText = (
  { market, day }: Pick<SelectionDay, 'market' | 'day'>,
  field: string,
  listing: Listing,
): string | undefined =>
  (field === 'sector' ? listing.security.sector : undefined) ?? market.fieldRow(field, listing.id, day)?.value;

/** The name of the group that a security is in. Those with no value share the empty one. */
export function groupOf(on: Pick<SelectionDay, 'market' | 'day'>, per: Grouping | undefined, listing: Listing): string {
  if (!per || per === 'security') return listing.id;
  if (per === 'issuer') return issuerOf(listing);
  if (per === 'country') return listing.security.country;
  return fieldText(on, per === 'sector' ? per : per.field, listing) ?? '';
}

function themeScore({ market, theme = '', day }: SelectionDay, { id }: Listing): Dec | undefined {
  const row = market.themeRow(theme, id, day);
  if (!row?.relevant) return undefined;
  if (row.score !== undefined) return dec(row.score);
  throw new CalculationError(
    `it is relevant to ${theme} but has no score to rank by`,
    'Add a score to its row in the themes table',
    { security: id },
  );
}

const issuers = new WeakMap<SelectionDay, Map<string, Listing[]>>();

function issuerMarketCap(on: SelectionDay, listing: Listing): Dec {
  const all = cached(issuers, on, () => groupBy(on.market.listings, issuerOf));
  const lines = all.get(issuerOf(listing))?.filter((line) => !unavailability(on.day, line)) ?? [];
  return sum(lines.map((line) => on.figures(line).marketCap));
}

function momentum(
  on: SelectionDay,
  listing: Listing,
  { months, skip = 0 }: { months: number; skip?: number },
): Dec | undefined {
  const [from, to] = [months, skip].map((back) => on.calendar.preceding(addMonths(on.day, -back)));
  return on.tradedBy(listing, from) ? growthOver(on.pricing, listing, on.calendar, from, to)?.minus(ONE) : undefined;
}

function dividendYield(on: SelectionDay, listing: Listing, months: number): Dec | undefined {
  const { market, pricing, day } = on;
  const { price } = on.figures(listing);
  const paid = listing.actions
    .between(addMonths(day, -months), day)
    .filter(({ type }) => type === 'cash_dividend')
    .map((action) => {
      // It is paid on the shares before any split of its own day.
      const eve = addDays(action.ex_date, -1);
      const cash = market.inCurrencyOf(day, listing, termsOf(market, action).cash, eve);
      return divideByFraction(cash, pricing.countFactor(listing, eve, day));
    });
  return price.isZero() ? undefined : quotient(sum(paid), price);
}

function workedOut(on: SelectionDay, measure: Measure, listing: Listing): Dec | undefined {
  if (measure === 'market-cap') return on.figures(listing).marketCap;
  if (measure === 'free-float-cap') return on.figures(listing).freeFloatCap;
  if (measure === 'issuer-market-cap') return issuerMarketCap(on, listing);
  if (measure === 'theme-score') return themeScore(on, listing);
  if (measure === 'price') return timesFraction(on.figures(listing).price, on.pricing.factor(listing, on.day));
  if ('adv' in measure) return on.adv(listing, measure.adv, measure.days);
  if ('momentum' in measure) return momentum(on, listing, measure.momentum);
  if ('dividendYield' in measure) return dividendYield(on, listing, measure.dividendYield.months);
  if ('volatility' in measure) {
    const { days } = measure.volatility;
    const returns = on.tradedBy(listing, on.daysAgo(days)) ? on.returns(listing, days) : undefined;
    return returns && fromStatistic(volatility(returns));
  }
  if ('field' in measure) {
    const text = fieldText(on, measure.field, listing);
    return text !== undefined && isFigure(text) ? dec(text) : undefined;
  }
  if ('inverse' in measure) {
    const value = measureOf(on, measure.inverse, listing);
    return value && !value.isZero() ? quotient(ONE, value) : undefined;
  }
  const parts = measure.product.map((part) => measureOf(on, part, listing));
  return parts.every((part) => part !== undefined) ? parts.reduce(product) : undefined;
}

const known = new WeakMap<SelectionDay, Map<string, Map<Listing, Dec | undefined>>>();
const keys = new WeakMap<object, string>();

/** A company's figure on the selection day, with money in the index currency. None where it has none. */
export function measureOf(on: SelectionDay, measure: Measure, listing: Listing): Dec | undefined {
  if (typeof measure === 'string' || 'adv' in measure) return workedOut(on, measure, listing);
  const all = cached(known, on, () => new Map<string, Map<Listing, Dec | undefined>>());
  const values = cached(
    all,
    cached(keys, measure, () => JSON.stringify(measure)),
    () => new Map<Listing, Dec | undefined>(),
  );
  if (!values.has(listing)) values.set(listing, workedOut(on, measure, listing));
  return values.get(listing);
}
