import { compareText } from '../collections';
import { addMonths, daysBetween, type Day } from '../day';
import { dec, HUNDRED, product, quotient, type Dec } from '../decimal';
import { isMinorUnit } from '../market/exchange-rates';
import type { Listing } from '../market/listing';
import type { ReportFigure, ReportRow } from '../market/rows';
import type { SelectionDay } from './selection-day';

const newestFirst = (a: ReportRow, b: ReportRow): number =>
  compareText(b.period_end, a.period_end) || compareText(b.published, a.published);

/** The reports known on a day, newest period first, each period in its latest publication. */
export function knownReports(listing: Listing, day: Day): ReportRow[] {
  return listing.reports
    .filter((report) => report.published <= day)
    .sort(newestFirst)
    .filter((report, i, all) => i === 0 || all[i - 1].period_end !== report.period_end);
}

/** The first of those. */
export function latestReport({ reports }: Listing, day: Day): ReportRow | undefined {
  let latest: ReportRow | undefined;
  for (const report of reports)
    if (report.published <= day && (!latest || newestFirst(report, latest) < 0)) latest = report;
  return latest;
}

/** The report that ends nearest to twelve months before another. Of two as near, the later. */
export function priorReport(
  known: readonly ReportRow[],
  report: ReportRow | undefined,
  withinDays: number,
): ReportRow | undefined {
  if (!report) return undefined;
  const distance = (other: ReportRow): number =>
    Math.abs(daysBetween(addMonths(report.period_end, -12), other.period_end));
  return known
    .filter((other) => distance(other) <= withinDays)
    .sort((a, b) => distance(a) - distance(b))
    .at(0);
}

export function figure(report: ReportRow | undefined, name: ReportFigure): Dec | undefined {
  const text = report?.[name];
  return text === undefined ? undefined : dec(text);
}

/** Market cap in the money that reports are in: whole units of the listing's currency, so pounds and not pence. */
export function reportingMarketCap(on: SelectionDay, listing: Listing): Dec {
  const { shares, price } = on.figures(listing);
  const quoted = product(shares, price);
  return isMinorUnit(listing.priceCurrency(on.day)) ? quotient(quoted, HUNDRED) : quoted;
}
