import { addDays, type Day } from '../day';
import type { Listing } from '../market/listing';
import type { Candidate } from './types';

export const STALE_AFTER_DAYS = 30;

/** Ruling: what keeps a security out of every pool. */
export function unavailability(day: Day, listing: Listing): Candidate['unavailable'] {
  if (listing.exitBy(day)) return 'exited';
  if (!listing.shares.at(day)) return 'no-share-count';
  const lastClose = listing.lastCloseDay(day);
  return lastClose && lastClose >= addDays(day, -STALE_AFTER_DAYS) ? undefined : 'no-recent-close';
}
