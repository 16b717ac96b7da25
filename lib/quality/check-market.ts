import { cached, compareText } from '../engine/collections';
import type { Market } from '../engine/market/market';
import type { Finding } from './findings';
import { priceFindings } from './price-checks';
import { rateFindings } from './rate-checks';
import { recordFindings } from './record-checks';

const checked = new WeakMap<Market, Finding[]>();

/** What looks wrong in a market, newest first. */
export const checkMarket = (market: Market): Finding[] =>
  cached(checked, market, () =>
    [
      ...market.listings.flatMap((listing) => priceFindings(market, listing)),
      ...recordFindings(market),
      ...rateFindings(market),
    ].sort((a, b) => compareText(b.day, a.day)),
  );
