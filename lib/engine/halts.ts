import { addDays, type Day } from './day';
import type { Market } from './market/market';
import type { HaltRule } from './rulebook/schema';

/** A component that has stopped trading, with no exit to say why. */
export interface Halt {
  id: string;
  /** Its last close. */
  since: Day;
  /** Its exchange's open days since. */
  days: number;
}

export function haltOf(market: Market, id: string, day: Day): Halt | undefined {
  const listing = market.listing(id);
  const since = listing.lastCloseDay(day);
  if (!since || since === day || listing.exitBy(day)) return undefined;
  const days = market.calendars.get(listing.security.exchange).countOpen(addDays(since, 1), day);
  return days > 0 ? { id, since, days } : undefined;
}

/** The length at which a halt last called for the committee, or 0 if it has not yet. */
export const reviewReached = ({ reviewEvery, removeAfter }: HaltRule, days: number): number =>
  Math.max(days - (days % reviewEvery), days >= removeAfter ? removeAfter : 0);

/** The first length after another at which the level waits for the committee. */
export const holdAfter = ({ reviewEvery, removeAfter }: HaltRule, decidedAt: number): number =>
  decidedAt < removeAfter ? removeAfter : decidedAt - (decidedAt % reviewEvery) + reviewEvery;
