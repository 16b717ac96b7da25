import { compareText } from '../collections';
import { dec, product, quotient, round, sum, ZERO, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { Factor, RankRule } from '../rulebook/selection-schema';
import { mertonScores } from './merton';
import { piotroskiScore } from './piotroski';
import { highestFirst, type Order } from './ranking';
import { valueScores } from './sector-relative-value';
import type { SelectionDay } from './selection-day';
import { tiltOf } from './tilt';
import type { FactorLeaders, FactorStanding, Tilt } from './types';

interface Pools {
  /** What passed the screens: value is measured against all of it. */
  universe: readonly Listing[];
  eligible: readonly Listing[];
}

export interface FactorBlend {
  standings: Map<Listing, Record<string, FactorStanding>>;
  /** For the companies that have a place in every factor. */
  scores: Map<Listing, Dec>;
  tilt: Tilt;
  leaders?: FactorLeaders;
}

/** Ranks are quotients of small whole numbers, so two blends that agree this far are the same fraction. */
const BLEND_DECIMALS = 30;

function standingsIn(
  on: SelectionDay,
  factor: Factor,
  { universe, eligible }: Pools,
  ties: Order,
): Map<Listing, FactorStanding> {
  const values = factor.sectorRelativeValue && valueScores(on, factor.sectorRelativeValue, universe);
  const mertons = factor.merton && mertonScores(on, factor.merton, eligible, ties);
  return new Map(
    eligible.map((listing) => {
      const value = values?.get(listing);
      const merton = mertons?.get(listing);
      const piotroski = factor.piotroski && piotroskiScore(listing, on.day, factor.piotroski);
      const complete = (!values || value?.score) && (!mertons || merton);
      const score = complete
        ? sum([value?.score ?? ZERO, dec((piotroski?.score ?? 0) + (merton?.score ?? 0))])
        : undefined;
      return [listing, { value, piotroski, merton, score }];
    }),
  );
}

/** Places the eligible companies in each factor, and blends their ranks, 1 − place / n. */
export function blendFactors(
  on: SelectionDay,
  rule: Extract<RankRule, { by: 'factors' }>,
  pools: Pools,
  ties: Order,
  previous?: FactorLeaders,
): FactorBlend {
  const names = Object.keys(rule.factors).sort(compareText);
  const tilt = tiltOf(on, names, rule.tilt, previous);
  const factors = names.map((name) => {
    const standings = standingsIn(on, rule.factors[name], pools, ties);
    const scored = [...standings].flatMap(([listing, { score }]) => (score ? [[listing, score] as const] : []));
    const order = highestFirst(new Map(scored), ties);
    order.forEach((listing, i) => Object.assign(standings.get(listing) ?? {}, { place: i + 1, of: order.length }));
    return { name, standings, order };
  });

  const standings: FactorBlend['standings'] = new Map();
  const scores: FactorBlend['scores'] = new Map();
  for (const listing of pools.eligible) {
    const own = factors.map(({ name, standings }) => [name, standings.get(listing) ?? {}] as const);
    standings.set(listing, Object.fromEntries(own));
    const terms = own.flatMap(([name, { place, of }]) =>
      place && of ? quotient(product(tilt.weights[name], dec(of - place)), dec(of)) : [],
    );
    if (terms.length === names.length) scores.set(listing, round(sum(terms), BLEND_DECIMALS));
  }

  const size = rule.tilt?.basketSize;
  const baskets = Object.fromEntries(
    factors.map(({ name, order }) => [name, order.slice(0, size).map(({ id }) => id)]),
  );
  return { standings, scores, tilt, leaders: size ? { day: on.day, baskets } : undefined };
}
