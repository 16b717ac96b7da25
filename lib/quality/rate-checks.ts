import { compareText, groupBy } from '../engine/collections';
import { daysBetween, type Day } from '../engine/day';
import { majorCurrency } from '../engine/market/exchange-rates';
import type { Market } from '../engine/market/market';
import { formatDay } from '../wording/format';
import type { Finding } from './findings';

/** Longer than any run of holidays. */
const SHORTEST_GAP = 8;
/** A monthly series is late only after some months. */
const USUAL_SPACINGS = 2.5;
const EQUAL_RATES = 10;

function staleIn(
  subject: string,
  rows: readonly { date: Day; value: string }[],
  lastDay: Day | undefined,
  mayRest: boolean,
): Finding[] {
  const sorted = rows.toSorted((a, b) => compareText(a.date, b.date));
  const spacings = sorted.slice(1).map(({ date }, i) => daysBetween(sorted[i].date, date));
  const longest = Math.max(
    SHORTEST_GAP,
    USUAL_SPACINGS * (spacings.toSorted((a, b) => a - b)[spacings.length >> 1] ?? Infinity),
  );
  let equal = 1;
  return sorted.flatMap(({ date, value }, i): Finding[] => {
    const next = sorted.at(i + 1);
    const found = (day: Day, message: string): Finding[] => [{ check: 'stale-rate', subject, day, message }];
    equal = value === sorted[i - 1]?.value ? equal + 1 : 1;
    if (next && daysBetween(date, next.date) > longest)
      return found(date, `There is no value between ${formatDay(date)} and ${formatDay(next.date)}.`);
    if (!next && lastDay && daysBetween(date, lastDay) > longest)
      return found(date, `The values end on ${formatDay(date)}, and the closes go on to ${formatDay(lastDay)}.`);
    return !mayRest && equal >= EQUAL_RATES && next?.value !== value
      ? found(sorted[i - equal + 1].date, `The rate is ${value} on ${equal} days in a row.`)
      : [];
  });
}

/** Exchange rates are checked only for currencies in use, because a download such as the ECB's has many retired ones. */
export function rateFindings({ data, listings, lastPriceDay }: Market): Finding[] {
  const used = new Set([
    'EUR',
    'USD',
    ...listings.map((listing) => majorCurrency(listing.quoteCurrency(lastPriceDay ?? ''))),
  ]);
  const rates = (data.fx ?? [])
    .filter(({ base, quote }) => used.has(base) && used.has(quote))
    .map((row) => ({ ...row, value: row.rate }));
  return [
    ...[...groupBy(rates, ({ base, quote }) => `${base}/${quote}`)].flatMap(([pair, rows]) =>
      staleIn(pair, rows, lastPriceDay, false),
    ),
    // An interest rate can honestly stay put for months.
    ...[...groupBy(data.series ?? [], ({ series }) => series)].flatMap(([name, rows]) =>
      staleIn(name, rows, lastPriceDay, true),
    ),
  ];
}
