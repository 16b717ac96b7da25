import { groupBy } from '../collections';
import type { Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { Listing } from '../market/listing';
import { issuerOf } from '../market/venues';
import { themeOf } from '../rulebook/family';
import { rankedBy } from '../rulebook/measures-used';
import type { RuledRulebook } from '../rulebook/schema';
import type { RankRule, Screen } from '../rulebook/selection-schema';
import { onlyReweights } from '../schedule';
import { unavailability } from './availability';
import { blendFactors } from './factors';
import { measureOf } from './measures';
import { pickFrom } from './pick';
import { highestFirst, tieBreak } from './ranking';
import { applyScreen } from './screens';
import type { SelectionDay } from './selection-day';
import type { Amendments, Candidate, Check, FactorLeaders, ReviewContext, Tilt } from './types';
import { volatilityChecks } from './volatility-filter';

export interface Pool {
  /** Every security, by id. */
  candidates: Candidate[];
  /** In order of rank. */
  selected: Candidate[];
  /** The others who were ranked, best first. None where nobody was selected anew. */
  others?: Candidate[];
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
  const unavailable = unavailability(on.day, listing);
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

const merit = (rank: RankRule | undefined, score: Dec): Dec =>
  rank?.by === 'measure' && rank.order === 'lowest' ? score.neg() : score;

/** Takes every security through the screens, the filter, the ranking and the pick. */
function selectAnew(on: SelectionDay, rulebook: RuledRulebook, review: ReviewContext, amendments: Amendments): Pool {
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
  const measure = rankedBy(rank);
  for (const listing of eligible) {
    const candidate = candidateOf(listing);
    candidate.factors = blend?.standings.get(listing);
    candidate.category = theme ? on.market.themeRow(theme, listing.id, on.day)?.category : undefined;
    candidate.score = measure ? measureOf(on, measure, listing) : blend?.scores.get(listing);

    const uncategorised = pick?.perCategory && !pick.perCategory.includes(candidate.category ?? '');
    if (amendments.exclude?.includes(listing.id)) candidate.stage = 'left-out';
    else if ((rank && !candidate.score) || uncategorised) candidate.stage = 'unranked';
    else if (candidate.score) scores.set(listing, merit(rank, candidate.score));
  }

  const ranked = (rank ? highestFirst(scores, ties) : standing()).map(candidateOf);
  const lists = [...groupBy(ranked, ({ category }) => (pick?.perCategory ? category : '')).values()];
  if (rank) for (const list of lists) list.forEach((candidate, i) => (candidate.rank = i + 1));
  pickFrom(on, lists, pick);
  const [selected, others] = [true, false].map((isIn) => ranked.filter(({ stage }) => (stage === 'selected') === isIn));
  return { candidates, selected, others, tilt: blend?.tilt, leaders: blend?.leaders };
}

/** A review that only reweights keeps the current components that can be in a pool. Fixed weights go to them by rank. */
function keepCurrent(on: SelectionDay, rulebook: RuledRulebook, review: ReviewContext, { exclude }: Amendments): Pool {
  const current = new Set(review.current);
  const candidates = on.market.listings.map((listing): Candidate => {
    const candidate = screened(on, [], listing, current.has(listing.id));
    if (candidate.unavailable) return candidate;
    if (!candidate.current) return { ...candidate, stage: 'not-reviewed' };
    return exclude?.includes(listing.id)
      ? { ...candidate, stage: 'left-out' }
      : { ...candidate, stage: 'selected', pickedBy: 'kept' };
  });
  const selected = candidates.filter(({ stage }) => stage === 'selected');
  if (rulebook.weighting.by === 'rank') {
    const { selected: best, others = [] } = selectAnew(
      on,
      { ...rulebook, selection: { ...rulebook.selection, screens: [], pick: undefined } },
      review,
      {},
    );
    const places = new Map([...best, ...others].map(({ id }, i) => [id, i]));
    selected.sort((a, b) => (places.get(a.id) ?? places.size) - (places.get(b.id) ?? places.size));
  }
  return { candidates, selected, leaders: review.leaders };
}

/** Who is selected at a review, with the committee's amendments, and without those who can have no weight. */
export function poolOf(
  on: SelectionDay,
  rulebook: RuledRulebook,
  review: ReviewContext,
  amendments: Amendments = {},
): Pool {
  const pool = (onlyReweights(rulebook, review.scheduledDay) ? keepCurrent : selectAnew)(
    on,
    rulebook,
    review,
    amendments,
  );
  for (const id of amendments.include ?? []) {
    const listing = on.market.listing(id);
    const candidate = pool.candidates[on.market.listings.indexOf(listing)];
    if (candidate.unavailable)
      throw new CalculationError('it has exited, or lacks a share count or a recent close', 'Leave it out', {
        security: id,
      });
    if (candidate.stage !== 'selected')
      pool.selected.push(
        Object.assign(candidate, { stage: 'selected', pickedBy: 'committee', figures: on.figures(listing) }),
      );
  }
  const { weighting } = rulebook;
  if (weighting.by === 'measure')
    for (const candidate of pool.selected) {
      candidate.size = measureOf(on, weighting.of, on.market.listing(candidate.id));
      if (!candidate.size?.gt(0)) candidate.stage = 'unweighted';
    }
  const isIn = ({ stage }: Candidate): boolean => stage === 'selected';
  return { ...pool, selected: pool.selected.filter(isIn), others: pool.others?.filter((each) => !isIn(each)) };
}
