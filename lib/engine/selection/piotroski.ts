import { cached } from '../collections';
import type { Day } from '../day';
import { dec, quotient, ZERO, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { ReportRow } from '../market/rows';
import type { Factor } from '../rulebook/selection-schema';
import { figure, knownReports, priorReport } from './reports';
import type { PiotroskiScore, PiotroskiTest } from './types';

const over = (a: Dec | undefined, b: Dec | undefined): Dec | undefined =>
  a && b && !b.isZero() ? quotient(a, b) : undefined;

function measures(report: ReportRow | undefined, previous: ReportRow | undefined) {
  const openingAssets = figure(previous, 'total_assets');
  const meanAssets = openingAssets && figure(report, 'total_assets')?.plus(openingAssets).div(2);
  return {
    roa: over(figure(report, 'net_income'), openingAssets),
    cfo: over(figure(report, 'operating_cash_flow'), openingAssets),
    turnover: over(figure(report, 'sales'), openingAssets),
    leverage: over(figure(report, 'long_term_debt'), meanAssets),
    currentRatio: over(figure(report, 'current_assets'), figure(report, 'current_liabilities')),
    margin: over(figure(report, 'gross_profit'), figure(report, 'sales')),
  };
}

/** A score stands until the next report is published, which is several reviews away. */
const scores = new WeakMap<object, WeakMap<Listing, { published: number; score: PiotroskiScore }>>();

export function piotroskiScore(listing: Listing, day: Day, rule: NonNullable<Factor['piotroski']>): PiotroskiScore {
  const latest = cached(scores, rule, () => new WeakMap<Listing, { published: number; score: PiotroskiScore }>());
  const published = listing.reports.filter((report) => report.published <= day).length;
  let known = latest.get(listing);
  if (known?.published !== published)
    latest.set(listing, (known = { published, score: scoreOf(knownReports(listing, day), rule) }));
  return known.score;
}

function scoreOf(known: ReportRow[], rule: NonNullable<Factor['piotroski']>): PiotroskiScore {
  const current = known.at(0);
  const prior = priorReport(known, current, rule.priorWithinDays);
  const now = measures(current, prior);
  const then = measures(prior, priorReport(known, prior, rule.priorWithinDays));
  const shareGrowth = over(figure(current, 'shares'), figure(prior, 'shares'))?.minus(1);

  const check = (test: PiotroskiTest, value: Dec | undefined, relation: 'gte' | 'lte', against: Dec | undefined) => ({
    test,
    value,
    against,
    passed: !!value && !!against && value[relation](against),
  });
  const tests = [
    check('profitable', now.roa, 'gte', ZERO),
    check('cash-positive', now.cfo, 'gte', ZERO),
    check('cash-backed', now.roa, 'lte', now.cfo),
    check('return-not-lower', now.roa, 'gte', then.roa),
    check('leverage-not-higher', now.leverage, 'lte', then.leverage),
    check('liquidity-not-lower', now.currentRatio, 'gte', then.currentRatio),
    check('no-dilution', shareGrowth, 'lte', dec(rule.maxShareGrowth)),
    check('margin-not-lower', now.margin, 'gte', then.margin),
    check('turnover-not-lower', now.turnover, 'gte', then.turnover),
  ];
  return { tests, score: tests.filter(({ passed }) => passed).length };
}
