import { groupBy } from '../collections';
import { compare, dec, difference, fromScaled, quotient, sum, ZERO, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { ReportRow } from '../market/rows';
import type { Factor, ValueRatio } from '../rulebook/selection-schema';
import { figure, latestReport, reportingMarketCap } from './reports';
import type { SelectionDay } from './selection-day';
import type { ValueScore } from './types';

type Cell = ValueScore['ratios'][number];
type KnownCell = Cell & { ratio: Dec };

function enterpriseValue(report: ReportRow | undefined, marketCap: Dec): Dec | undefined {
  const [debt, cash] = [figure(report, 'total_debt'), figure(report, 'cash')];
  return debt && cash && difference(sum([marketCap, debt]), cash);
}

function ratioOf(rule: ValueRatio, report: ReportRow | undefined, marketCap: Dec): Dec | undefined {
  const value = figure(report, rule.figure);
  const base = value && (rule.over === 'market-cap' ? marketCap : enterpriseValue(report, marketCap));
  return base && compare(base, ZERO) > 0 ? quotient(value, base) : undefined;
}

function median(sorted: readonly Dec[]): Dec {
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
    const average = fromScaled(BigInt((first + last + 2) * 5), 1);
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
    const report = latestReport(listing, on.day);
    const marketCap = reportingMarketCap(on, listing);
    const ratios: Cell[] = rule.ratios.map((ratio) => ({ ratio: ratioOf(ratio, report, marketCap) }));
    return { listing, periodEnd: report?.period_end, ratios };
  });

  const sectors = [...groupBy(companies, ({ listing }) => listing.security.sector).values()];
  for (const column of rule.ratios.keys()) {
    const relative: { cell: Cell; gap: Dec }[] = [];
    for (const peers of sectors) {
      const cells = peers.map(({ ratios }) => ratios[column]).filter((cell): cell is KnownCell => !!cell.ratio);
      if (cells.length === 0) continue;
      // In order within each sector, which leaves the last sort only runs to merge.
      cells.sort((a, b) => compare(a.ratio, b.ratio));
      const sectorMedian = median(cells.map(({ ratio }) => ratio));
      for (const cell of cells) {
        cell.sectorMedian = sectorMedian;
        relative.push({ cell, gap: difference(cell.ratio, sectorMedian) });
      }
    }
    relative.sort((a, b) => compare(a.gap, b.gap));
    numbered(relative.map(({ gap }) => gap)).forEach((number, i) => (relative[i].cell.number = number));
  }

  return new Map(
    companies.map(({ listing, periodEnd, ratios }) => {
      const numbers = ratios.map(({ number }) => number).filter((number) => number !== undefined);
      const score = numbers.length >= rule.minRatios ? quotient(sum(numbers), dec(numbers.length)) : undefined;
      return [listing, { periodEnd, ratios, score }];
    }),
  );
}
