import { addDays, dayNumber, later, type Day } from '../day';
import { dec, quotient, sum, timesFraction, ZERO, type Dec } from '../decimal';
import type { Listing } from './listing';
import type { Pricing } from './pricing';
import { sumOfProducts } from './scaled-column';

/** Average daily value traded after one day and up to another, in the index currency at the last day's rate. */
export function averageDailyValue(pricing: Pricing, listing: Listing, after: Day, upTo: Day): Dec {
  const { closes, volumes } = listing.prices;
  const starts = [
    addDays(after, 1),
    ...listing.currencyChanges.between(addDays(after, 1), upTo).map(({ date }) => date),
  ];
  const ends = [...starts, addDays(upTo, 1)].map((day) => listing.closeIndex(dayNumber(day) - 1) + 1);
  const traded = starts.map((start, i) =>
    timesFraction(
      sumOfProducts(closes, volumes, ends[i], ends[i + 1]),
      pricing.factor(listing, upTo, listing.quoteCurrency(start)),
    ),
  );

  // A company that lists in mid-window is not diluted by the days before.
  const from = later(addDays(after, 1), listing.firstCloseDay ?? upTo);
  const days = pricing.market.calendars.get(listing.security.exchange).countOpen(from, upTo);
  if (days === 0) return ZERO;
  return quotient(sum(traded), dec(days));
}
