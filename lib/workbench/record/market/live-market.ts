import type { Revision } from '../../../engine/calculator';
import { cached } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { EDITION } from '../../../engine/edition';
import type { Market } from '../../../engine/market/market';
import { loadMarket } from './load-market';
import type { StoredMarket } from './market-state';

const withoutSome = new WeakMap<Market, Map<number, Market>>();

/** What decides which imported actions an index may read. */
type Live = { liveDate: Day; versions: readonly Revision[] };

/** The last day of an index's back-test. An action dated after it needs approval. */
export const lastBackTestedDay = ({ calendars }: Market, { liveDate, versions }: Live): Day =>
  calendars.get(versions[0].rulebook.calendar).shift(liveDate, -1);

/**
 * The market as one index may read it: without the imported actions of its live days that nobody has approved. The first
 * edition read them all.
 */
export function liveMarket(stored: StoredMarket, index: Live, edition = EDITION): StoredMarket {
  const { market, unapproved } = stored;
  const after = lastBackTestedDay(market, index);
  const barred = new Set(edition < 2 ? [] : unapproved.filter(({ ex_date }) => ex_date > after));
  if (barred.size === 0) return stored;
  // They are always the latest so many, so their number tells one set from another.
  const known = cached(withoutSome, market, () => new Map<number, Market>());
  const live = cached(known, barred.size, () => {
    const { actions = [] } = market.data;
    const approved = actions.filter((action) => !barred.has(action));
    return approved.length < actions.length ? market.with({ actions: approved }) : market;
  });
  return { ...stored, market: live };
}

/** The present market, as an index may read it. */
export const liveMarketOf = async (index: Live): Promise<Market> => liveMarket(await loadMarket(), index).market;
