import { addDays, dayNumber, type Day } from '../engine/day';
import type { Market } from '../engine/market/market';
import { Pricing } from '../engine/market/pricing';
import { valueAt } from '../engine/market/scaled-column';
import { STALE_AFTER_DAYS } from '../engine/selection/availability';
import { toCsv } from '../files/csv-out';
import { formatDay } from '../wording/format';
import { authorize, type Actor } from '../workbench/base/access';
import { demoDay } from '../workbench/base/clock';
import { db, toDate } from '../workbench/base/db';
import { conflict } from '../workbench/base/errors';
import { loadMarket } from '../workbench/record/market/load-market';
import { importMarket } from '../workbench/running/imports/import-market';
import { Chance } from './chance';
import { HISTORY_HEADERS, type Rows } from './company-history';

/** The demo's feed, which imports as an analyst would. */
const FEED: Actor = { name: 'The demo feed', roles: ['analyst'], committeeIds: [] };

/** The weekdays after a day, up to the next on which Frankfurt trades: that of the demo's own indices. */
function daysAfter({ calendars }: Market, day: Day): Day[] {
  return calendars.get('WEEKDAYS').openDays(addDays(day, 1), calendars.get('XETR').shift(day, 1));
}

/** Each close wanders on from the last, as the actions on record have moved it. */
function inventCloses(market: Market, today: Day, days: readonly Day[], chance: Chance): Rows {
  const pricing = new Pricing(market, { currency: 'EUR', decimals: {} });
  const common = days.map(() => 0.0004 + 0.006 * chance.normal());
  return market.listings.flatMap((listing) => {
    const { id, security, prices } = listing;
    const isTrading =
      (listing.lastCloseDay(today) ?? '') > addDays(today, -STALE_AFTER_DAYS) ||
      (market.spinOffOf(id) && prices.days.length === 0);
    const volume = prices.days.length > 0 ? valueAt(prices.volumes, prices.days.length - 1).toFixed(0) : '100000';
    let drift = 1;
    return days.flatMap((day, i) => {
      drift *= Math.exp(common[i] + 0.011 * chance.normal());
      const trades =
        isTrading &&
        !listing.exitBy(addDays(day, -1)) &&
        listing.lastCloseDay(day) !== day &&
        market.calendars.get(security.exchange).isOpen(day);
      const price = trades && pricing.price(listing, day)?.toNumber();
      return price ? [[day, id, (price * drift).toFixed(price > 2000 ? 0 : 2), volume]] : [];
    });
  });
}

/** Each rate and series that is still quoted wanders on from its last value. */
function inventValues(market: Market, today: Day, days: readonly Day[], chance: Chance): Record<'fx' | 'series', Rows> {
  const isCurrent = ({ date }: { date: Day }): boolean => date > addDays(today, -STALE_AFTER_DAYS);
  const walk = (last: string, step: number): [Day, string][] => {
    let value = Number(last);
    return days.map((day) => [day, (value *= Math.exp(step * chance.normal())).toFixed(4)]);
  };
  const names = new Set(market.data.series?.map(({ series }) => series));
  return {
    fx: market.rates
      .latestRows(today)
      .filter(isCurrent)
      .flatMap(({ base, quote, rate }) => walk(rate, 0.0035).map(([day, value]) => [day, base, quote, value])),
    series: [...names]
      .flatMap((name) => market.seriesRow(name, today) ?? [])
      .filter(isCurrent)
      .flatMap(({ series, value }) => walk(value, 0.006).map(([day, next]) => [day, series, next])),
  };
}

/** Delivers the day's invented data, and moves the demo's clock on to the morning after. `from` is the day that the page showed. Returns the new day. */
export async function playNextDay({ actor, from }: { actor: Actor; from?: Day }): Promise<Day> {
  authorize(actor, 'see indices');
  const now = await demoDay();
  if (!now) throw conflict('Only the demo has a clock of its own.');
  if (from && from !== now) throw conflict(`The demo has moved on to ${formatDay(now)} already. Load the page again.`);
  const { market, version } = await loadMarket();
  const last = market.lastPriceDay ?? now;
  const days = daysAfter(market, last);
  const next = market.calendars.get('WEEKDAYS').shift(days[days.length - 1], 1);
  const chance = new Chance(dayNumber(next));
  const { fx, series } = inventValues(market, last, days, chance);
  const tables = {
    prices: [HISTORY_HEADERS.prices, ...inventCloses(market, last, days, chance)],
    fx: [['date', 'base', 'quote', 'rate'], ...fx],
    series: [['date', 'series', 'value'], ...series],
  };
  await importMarket({
    actor: FEED,
    source: 'the demo generator (invented data)',
    files: Object.entries(tables).flatMap(([table, rows]) =>
      rows.length > 1
        ? { name: `${table}.csv`, bytes: Buffer.from(toCsv(rows)), mapping: { decimalMark: '.' as const } }
        : [],
    ),
    onVersion: version,
    today: next,
    onStored: async () => void (await db().workspace.updateMany({ data: { today: toDate(next) } })),
  });
  return next;
}
