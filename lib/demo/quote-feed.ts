import { addDays } from '../engine/day';
import { log } from '../workbench/base/log';
import { loadMarket } from '../workbench/record/market/load-market';
import { storeQuotes } from '../workbench/running/intraday/quotes';
import { Chance } from './chance';

const EVERY_MS = 5000;
const UNDERLYING = 'GROWTH-PROSPECTS-BASKET';

/** Feeds the demo simulated quotes that wander around the last closes. Returns what stops it. */
export function startQuoteFeed(): () => Promise<void> {
  const chance = new Chance(7);
  const drifts = new Map<string, number>();
  let sending: Promise<void> = Promise.resolve();

  async function send(): Promise<void> {
    const { market } = await loadMarket();
    const tomorrow = addDays(market.lastPriceDay ?? '2000-01-01', 1);
    const closes = market.listings.map((listing) => [listing.id, listing.closeBefore(tomorrow)?.toNumber()] as const);
    const common = 0.0004 * chance.normal();
    const quotes = [...closes, [UNDERLYING, Number(market.seriesRow(UNDERLYING, tomorrow)?.value)] as const].flatMap(
      ([id, close]) => {
        drifts.set(id, 0.995 * (drifts.get(id) ?? 0) + common + 0.0006 * chance.normal());
        return close ? { id, price: (close * Math.exp(drifts.get(id) ?? 0)).toFixed(3) } : [];
      },
    );
    await storeQuotes({ quotes, rates: [] });
  }
  const timer = setInterval(() => {
    sending = sending
      .then(send)
      .catch((error: unknown) => log.warn({ err: error }, "the demo's quotes were not stored"));
  }, EVERY_MS);
  return () => {
    clearInterval(timer);
    return sending;
  };
}
