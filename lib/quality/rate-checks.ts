import { compareText, groupBy } from '../engine/collections';
import { daysBetween, type Day } from '../engine/day';
import { majorCurrency } from '../engine/market/exchange-rates';
import type { Market } from '../engine/market/market';
import { USUAL_SPACINGS } from '../engine/stale-data';
import { formatDay } from '../wording/format';
import type { Finding } from './findings';

/** Longer than any run of holidays. */
const SHORTEST_GAP = 8;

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

/** Only a devaluation moves a rate so far in a day, and an interest rate only a slip of the point. */
const RATE_JUMP = Math.log(1.25);
const SERIES_JUMP = Math.log(50);
/** An interest rate near 0 changes by any factor. */
const SMALLEST_VALUE = 0.5;

/** A spike and its return are one finding. */
function jumpsIn(
  subject: string,
  rows: readonly { date: Day; value: string }[],
  limit: number,
  smallest = 0,
): Finding[] {
  const sorted = rows.toSorted((a, b) => compareText(a.date, b.date));
  const jumps = sorted.map(({ date, value }, i) => {
    const [from, to] = [Number(sorted[i - 1]?.value), Number(value)];
    const isSoon = i > 0 && daysBetween(sorted[i - 1].date, date) <= SHORTEST_GAP;
    return isSoon && from * to > 0 && Math.max(from, to) > smallest && Math.abs(Math.log(to / from)) > limit;
  });
  return sorted.flatMap(({ date, value }, i): Finding[] => {
    if (!jumps[i] || jumps[i - 1]) return [];
    const then = jumps[i + 1] ? `, and then to ${sorted[i + 1].value}` : '';
    const message = `The value went from ${sorted[i - 1].value} to ${value}${then}. It may be in another unit, or the other way round.`;
    return [{ check: 'rate-jump', subject, day: date, message }];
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
    ...[...groupBy(rates, ({ base, quote }) => `${base}/${quote}`)].flatMap(([pair, rows]) => [
      ...staleIn(pair, rows, lastPriceDay, false),
      ...jumpsIn(pair, rows, RATE_JUMP),
    ]),
    // An interest rate can honestly stay put for months.
    ...[...groupBy(data.series ?? [], ({ series }) => series)].flatMap(([name, rows]) => [
      ...staleIn(name, rows, lastPriceDay, true),
      ...jumpsIn(name, rows, SERIES_JUMP, SMALLEST_VALUE),
    ]),
  ];
}
