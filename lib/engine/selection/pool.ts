import { groupBy } from '../collections';
import { dec, sum, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Listing } from '../market/listing';
import { issuerOf } from '../market/venues';
import { themeOf } from '../rulebook/family';
import type { RuledRulebook } from '../rulebook/schema';
import type { Screen } from '../rulebook/selection-schema';
import { blendFactors } from './factors';
import { pickFrom } from './pick';
import { highestFirst, tieBreak } from './ranking';
import { applyScreen, unavailability } from './screens';
import type { SelectionDay } from './selection-day';
import type { Amendments, Candidate, Check, FactorLeaders, ReviewContext, Tilt } from './types';
import { volatilityChecks } from './volatility-filter';

export interface Pool {
  /** Every security, by id. */
  candidates: Candidate[];
  /** In order of rank. */
  selected: Candidate[];
  tilt?: Tilt;
  leaders?: FactorLeaders;
}

/** For a company that is out already, figures only explain: one that cannot be had stops nothing. */
function ifAvailable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CalculationError) return undefined;
    throw error;
  }
}

function screened(on: SelectionDay, screens: readonly Screen[], listing: Listing, current: boolean): Candidate {
  const { id } = listing;
  const unavailable = unavailability(on, listing);
  if (unavailable) return { id, current, stage: 'unavailable', unavailable, checks: [] };

  const checks: Check[] = [];
  let passed = true;
  for (const screen of screens) {
    const apply = (): Check => applyScreen(on, screen, listing, current);
    const check: Check = passed ? apply() : (ifAvailable(apply) ?? { passed: false });
    checks.push(check);
    passed &&= check.passed;
  }
  const figures = passed ? on.figures(listing) : ifAvailable(() => on.figures(listing));
  return { id, current, stage: passed ? 'passed-over' : 'screened-out', figures, checks };
}

function themeScore(on: SelectionDay, theme: string, { id }: Listing): Dec {
  const score = on.market.themeRow(theme, id, on.day)?.score;
  if (score !== undefined) return dec(score);
  throw new CalculationError(
    `it is relevant to ${theme} but has no score to rank by`,
    'Add a score to its row in the themes table',
    {
      security: id,
    },
  );
}

/** Takes every security through the screens, the filter, the ranking and the pick. */
export function poolOf(
  on: SelectionDay,
  rulebook: RuledRulebook,
  review: ReviewContext,
  amendments: Amendments = {},
): Pool {
  const { screens, onePerIssuer, volatility, rank, pick } = rulebook.selection;
  const theme = themeOf(rulebook) ?? '';
  const current = new Set(review.current);
  const candidates = on.market.listings.map((listing) => screened(on, screens, listing, current.has(listing.id)));
  const byId = new Map(candidates.map((candidate) => [candidate.id, candidate]));
  const candidateOf = ({ id }: Listing): Candidate => byId.get(id) as Candidate;
  const standing = (): Listing[] => on.market.listings.filter((_, i) => candidates[i].stage === 'passed-over');
  if (onePerIssuer)
    for (const lines of groupBy(standing(), issuerOf).values()) {
      const [first, ...others] = lines.sort(tieBreak(on, [onePerIssuer]));
      for (const other of others) Object.assign(candidateOf(other), { stage: 'second-line', firstLine: first.id });
    }

  const ties = tieBreak(on, rank?.ties);

  const universe = standing();
  if (volatility) {
    const checks = volatilityChecks(on, volatility, universe, ties);
    for (const listing of universe) {
      const candidate = Object.assign(candidateOf(listing), { volatility: checks.get(listing) });
      if (!candidate.volatility?.every(({ passed }) => passed)) candidate.stage = 'too-volatile';
    }
  }

  const eligible = standing();
  const blend =
    rank?.by === 'factors' ? blendFactors(on, rank, { universe, eligible }, ties, review.leaders) : undefined;
  const scores = new Map<Listing, Dec>();
  const issuers = groupBy(
    rank?.by === 'issuer-market-cap' ? on.market.listings.filter((_, i) => !candidates[i].unavailable) : [],
    issuerOf,
  );
  for (const listing of eligible) {
    const candidate = candidateOf(listing);
    candidate.factors = blend?.standings.get(listing);
    candidate.category = theme ? on.market.themeRow(theme, listing.id, on.day)?.category : undefined;
    if (rank?.by === 'factors') candidate.score = blend?.scores.get(listing);
    else if (rank?.by === 'issuer-market-cap')
      candidate.score = sum((issuers.get(issuerOf(listing)) ?? []).map((line) => on.size(line, 'market-cap')));
    else if (rank)
      candidate.score = rank.by === 'theme-score' ? themeScore(on, theme, listing) : on.size(listing, rank.by);

    const uncategorised = pick?.perCategory && !pick.perCategory.includes(candidate.category ?? '');
    if (amendments.exclude?.includes(listing.id)) candidate.stage = 'left-out';
    else if ((rank && !candidate.score) || uncategorised) candidate.stage = 'unranked';
    else if (candidate.score) scores.set(listing, candidate.score);
  }

  const ranked = (rank ? highestFirst(scores, ties) : standing()).map(candidateOf);
  for (const group of groupBy(ranked, ({ category }) => (pick?.perCategory ? category : '')).values()) {
    if (rank) group.forEach((candidate, i) => (candidate.rank = i + 1));
    for (const [candidate, pickedBy] of pickFrom(group, pick)) {
      candidate.stage = 'selected';
      candidate.pickedBy = pickedBy;
    }
  }
  const selected = ranked.filter(({ stage }) => stage === 'selected');
  for (const id of amendments.include ?? []) {
    const listing = on.market.listing(id);
    const candidate = candidateOf(listing);
    if (candidate.unavailable) {
      throw new CalculationError('it has exited, or lacks a share count or a recent close', 'Leave it out', {
        security: id,
      });
    }
    if (candidate.stage === 'selected') continue;
    selected.push(Object.assign(candidate, { stage: 'selected', pickedBy: 'committee', figures: on.figures(listing) }));
  }
  return { candidates, selected, tilt: blend?.tilt, leaders: blend?.leaders };
}
