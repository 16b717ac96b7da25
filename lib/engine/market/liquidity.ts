import type { Calendar } from '../calendar/calendar';
import { cached } from '../collections';
import { addDays, dayFromNumber, dayNumber, later, type Day } from '../day';
import { dec, difference, quotient, sum, timesFraction, ZERO, type Dec } from '../decimal';
import type { Listing } from './listing';
import type { Pricing } from './pricing';
import { sumOfProducts } from './scaled-column';

/** Σ close × volume after one day and up to another, in the index currency at the rate of `rateDay`. */
function valueTraded(pricing: Pricing, listing: Listing, after: Day, upTo: Day, rateDay: Day): Dec {
  const { closes, volumes } = listing.prices;
  const starts = [
    addDays(after, 1),
    ...listing.currencyChanges.between(addDays(after, 1), upTo).map(({ date }) => date),
  ];
  const ends = [...starts, addDays(upTo, 1)].map((day) => listing.closeIndex(dayNumber(day) - 1) + 1);
  const traded = starts.map((start, i) =>
    timesFraction(
      sumOfProducts(closes, volumes, ends[i], ends[i + 1]),
      pricing.factor(listing, rateDay, listing.quoteCurrency(start)),
    ),
  );
  return sum(traded);
}

/** Average daily value traded after one day and up to another, in the index currency at the last day's rate. */
export function averageDailyValue(pricing: Pricing, listing: Listing, after: Day, upTo: Day): Dec {
  const traded = valueTraded(pricing, listing, after, upTo, upTo);

  // A company that lists in mid-window is not diluted by the days before.
  const from = later(addDays(after, 1), listing.firstCloseDay ?? upTo);
  const days = pricing.market.calendars.get(listing.security.exchange).countOpen(from, upTo);
  if (days === 0) return ZERO;
  return quotient(traded, dec(days));
}

const fullDays = new WeakMap<Calendar, Map<string, Set<number>>>();

/** The same on the exchange's full days alone, and over all of those, whether or not the company was listed yet. */
export function averageOnFullDays(pricing: Pricing, listing: Listing, after: Day, upTo: Day): Dec {
  const calendar = pricing.market.calendars.get(listing.security.exchange);
  const full = cached(
    cached(fullDays, calendar, () => new Map<string, Set<number>>()),
    after + upTo,
    () =>
      new Set(
        calendar
          .openDays(addDays(after, 1), upTo)
          .filter((day) => calendar.kind(day) === 'open')
          .map(dayNumber),
      ),
  );
  if (full.size === 0) return ZERO;
  const { days } = listing.prices;
  const others: Dec[] = [];
  for (let at = listing.closeIndex(dayNumber(after)) + 1; at < days.length && days[at] <= dayNumber(upTo); at++)
    if (!full.has(days[at]))
      others.push(valueTraded(pricing, listing, dayFromNumber(days[at] - 1), dayFromNumber(days[at]), upTo));
  return quotient(difference(valueTraded(pricing, listing, after, upTo, upTo), sum(others)), dec(full.size));
}
