import { addDays, dayNumber, later, type Day } from '../day';
import { dec, quotient, timesFraction, ZERO, type Dec } from '../decimal';
import type { Listing } from './listing';
import type { Pricing } from './pricing';
import { sumOfProducts } from './scaled-column';

/** Average daily value traded after one day and up to another, in the index currency at the last day's rate. */
export function averageDailyValue(pricing: Pricing, listing: Listing, after: Day, upTo: Day): Dec {
  const { closes, volumes } = listing.prices;
  const first = listing.closeIndex(dayNumber(after)) + 1;
  const last = listing.closeIndex(dayNumber(upTo));
  const traded = sumOfProducts(closes, volumes, first, last + 1);

  // A company that lists in mid-window is not diluted by the days before.
  const from = later(addDays(after, 1), listing.firstCloseDay ?? upTo);
  const days = pricing.market.calendars.get(listing.security.exchange).countOpen(from, upTo);
  if (days === 0) return ZERO;
  return quotient(timesFraction(traded, pricing.factor(listing, upTo)), dec(days));
}
