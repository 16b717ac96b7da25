import { groupBy } from '../collections';
import type { Day } from '../day';
import { compare, dec, sum, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { ReportRow } from '../market/rows';
import type { Factor, ValueRatio } from '../rulebook/selection-schema';
import { figure, knownReports, reportingMarketCap } from './reports';
import type { SelectionDay } from './selection-day';

export interface ValueScore {
  periodEnd?: Day;
  /** One for each of the rulebook's ratios; empty where a figure is missing. */
  ratios: { ratio?: Dec; sectorMedian?: Dec; number?: Dec }[];
  score?: Dec;
}

function ratioOf(rule: ValueRatio, report: ReportRow | undefined, marketCap: Dec): Dec | undefined {
  const [debt, cash] = [figure(report, 'total_debt'), figure(report, 'cash')];
  const base = rule.over === 'market-cap' ? marketCap : debt && cash && marketCap.plus(debt).minus(cash);
  return base?.gt(0) ? figure(report, rule.figure)?.div(base) : undefined;
}

function median(values: readonly Dec[]): Dec {
  const sorted = values.toSorted(compare);
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : sorted[middle - 1].plus(sorted[middle]).div(2);
}

/** Numbers ascending values from 1, ties sharing their average. */
function numbered(sorted: readonly Dec[]): Dec[] {
  const numbers: Dec[] = [];
  while (numbers.length < sorted.length) {
    const first = numbers.length;
    let last = first;
    while (last + 1 < sorted.length && compare(sorted[last + 1], sorted[first]) === 0) last++;
    const average = dec(`${(first + last + 2) * 5}e-1`);
    for (let i = first; i <= last; i++) numbers.push(average);
  }
  return numbers;
}

/** How cheap each company of the universe is beside its sector. */
export function valueScores(
  on: SelectionDay,
  rule: NonNullable<Factor['sectorRelativeValue']>,
  universe: readonly Listing[],
): Map<Listing, ValueScore> {
  const companies = universe.map((listing) => {
    const report = knownReports(listing, on.day).at(0);
    const marketCap = reportingMarketCap(on, listing);
    const ratios: ValueScore['ratios'] = rule.ratios.map((ratio) => ({ ratio: ratioOf(ratio, report, marketCap) }));
    return { listing, periodEnd: report?.period_end, ratios };
  });

  for (const column of rule.ratios.keys()) {
    const known = companies.flatMap(({ listing, ratios }) => {
      const { ratio } = ratios[column];
      return ratio ? [{ sector: listing.security.sector, ratio, cell: ratios[column] }] : [];
    });
    const relative = [...groupBy(known, ({ sector }) => sector).values()].flatMap((peers) => {
      const sectorMedian = median(peers.map(({ ratio }) => ratio));
      return peers.map(({ ratio, cell }) => ({ cell, sectorMedian, gap: ratio.minus(sectorMedian) }));
    });
    relative.sort((a, b) => compare(a.gap, b.gap));
    const numbers = numbered(relative.map(({ gap }) => gap));
    relative.forEach(({ cell, sectorMedian }, i) => Object.assign(cell, { sectorMedian, number: numbers[i] }));
  }

  return new Map(
    companies.map(({ listing, periodEnd, ratios }) => {
      const numbers = ratios.flatMap(({ number }) => number ?? []);
      const score = numbers.length >= rule.minRatios ? sum(numbers).div(numbers.length) : undefined;
      return [listing, { periodEnd, ratios, score }];
    }),
  );
}
