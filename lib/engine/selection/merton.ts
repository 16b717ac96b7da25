import { compare, dec, HUNDRED, product, sum, ZERO } from '../decimal';
import type { Listing } from '../market/listing';
import { volatility } from '../market/returns';
import type { Factor } from '../rulebook/selection-schema';
import { normalCdf as N } from './normal';
import { decile, type Order } from './ranking';
import { figure, latestReport, reportingMarketCap } from './reports';
import type { SelectionDay } from './selection-day';
import type { MertonScore } from './types';

/**
 * Solves Merton's two equations for the distance to default z = d − σ.
 *
 * Together they give σ = σE·E / (E + K·N(z)) and A = (E + K·N(z)) / N(z + σ), with K the discounted default point.
 * That leaves one equation in z, d's definition, and bisection cannot fail to converge on it as Newton's method can.
 */
export function distanceToDefault(
  equity: number,
  equityVolatility: number,
  defaultPoint: number,
  rate: number,
): number {
  const debt = Math.exp(-rate) * defaultPoint;
  const gap = (z: number): number => {
    const covered = equity + debt * N(z);
    const sigma = (equityVolatility * equity) / covered;
    return Math.log(covered / N(z + sigma) / debt) - sigma * (z + sigma / 2);
  };
  let [low, high] = [-1, 1];
  while (gap(low) < 0) low *= 2;
  while (gap(high) > 0) high *= 2;
  for (let step = 0; step < 200 && high - low > 1e-14 * Math.max(1, Math.abs(high)); step++) {
    const middle = (low + high) / 2;
    if (gap(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Deciles of the distance to default, among the companies that have one. */
export function mertonScores(
  on: SelectionDay,
  rule: NonNullable<Factor['merton']>,
  eligible: readonly Listing[],
  ties: Order,
): Map<Listing, MertonScore> {
  const rate = on.market.seriesValue(rule.rate, on.day).div(HUNDRED).toNumber();
  const measured = eligible.flatMap((listing) => {
    const report = latestReport(listing, on.day);
    const [short, long] = [figure(report, 'current_liabilities'), figure(report, 'long_term_liabilities')];
    const defaultPoint = short && long && sum([short, product(long, dec(rule.longTermShare))]);
    const equity = reportingMarketCap(on, listing);
    const returns = on.returns(listing, rule.returns);
    const equityVolatility = returns ? volatility(returns) : 0;
    if (!defaultPoint || compare(defaultPoint, ZERO) <= 0 || compare(equity, ZERO) <= 0 || equityVolatility <= 0)
      return [];
    const distance = distanceToDefault(equity.toNumber(), equityVolatility, defaultPoint.toNumber(), rate);
    return [{ listing, equityVolatility, defaultPoint, distance }];
  });
  measured.sort((a, b) => b.distance - a.distance || ties(a.listing, b.listing));
  const of = measured.length;
  return new Map(
    measured.map(({ listing, equityVolatility, defaultPoint, distance }, i) => [
      listing,
      { equityVolatility, defaultPoint, distance, place: i + 1, of, score: decile(i + 1, of) },
    ]),
  );
}
