import { rankedBy, weightedBy } from '../engine/rulebook/measures-used';
import type { BasketRulebook, RuledRulebook } from '../engine/rulebook/schema';
import type { PickRule, RankRule } from '../engine/rulebook/selection-schema';
import { STALE_AFTER_DAYS } from '../engine/selection/availability';
import type { Candidate } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { exact, formatPercent, listed, spelledOut } from './format';
import { groupingName, measureName } from './measures';
import { lineOf, screenFailure } from './screens';

type Company = Stored<Candidate>;

/** A miss by this share of a threshold, or of the number picked, is a near one. */
export const NEAR_MISS = 0.2;

const NEAR_COVERAGE = '0.02';

export function rankingName(rank: RankRule): string {
  const measure = rankedBy(rank);
  if (!measure) return listed(Object.keys(rank.by === 'factors' ? rank.factors : {}).sort());
  return `${rank.by === 'measure' && rank.order === 'lowest' ? 'lowest ' : ''}${measureName(measure)}`;
}

/** How many are picked, where the rules go by a number. */
export const placesFor = (pick: PickRule | undefined, company: Company): number | undefined =>
  company.places ?? pick?.count;

const UNAVAILABLE = {
  exited: 'It has left the market, or is insolvent.',
  'no-share-count': 'It has no share count.',
  'no-recent-close': `It has no close in the last ${STALE_AFTER_DAYS} days.`,
};

function ranked({ selection: { rank, pick } }: RuledRulebook, company: Company): string {
  return `Ranked ${company.rank}${rank ? ` by ${rankingName(rank)}` : ''}${pick?.perCategory ? ` in ${spelledOut(company.category ?? '')}` : ''}`;
}

const coveredBefore = ({ position = '0' }: Company, { of }: NonNullable<PickRule['coverage']>): string =>
  `with ${formatPercent(position, 1)} of the ${measureName(of)} before it`;

function whyPassedOver(rulebook: RuledRulebook, company: Company): string {
  const { pick } = rulebook.selection;
  const [start, places] = [ranked(rulebook, company), placesFor(pick, company) ?? 0];
  if (pick?.maxPer && company.fullGroup !== undefined)
    return `${start}, but its ${groupingName(pick.maxPer.per)}${company.fullGroup && `, ${company.fullGroup},`} has its ${pick.maxPer.count} already.`;
  if (pick?.coverage)
    return `${start}, ${coveredBefore(company, pick.coverage)}. The ${formatPercent(pick.coverage.target)} are covered without it.`;
  return `${start}, ${(company.rank ?? 0) <= places ? 'but the buffer gives its place to a current component' : `outside the best ${places}`}.`;
}

function whySelected(rulebook: RuledRulebook, company: Company): string {
  const { screens, pick } = rulebook.selection;
  const [start, places] = [ranked(rulebook, company), placesFor(pick, company)];
  switch (company.pickedBy) {
    case 'committee':
      return 'Added as an exception to the rules.';
    case 'kept':
      return 'A current component. This review only sets the weights again.';
    case 'minimum':
      return `${start}, and taken to reach the least number of ${pick?.minCount}.`;
    case 'coverage':
      return pick?.coverage
        ? `${start}, ${coveredBefore(company, pick.coverage)}, and taken to cover ${formatPercent(pick.coverage.target)}.`
        : start;
    case 'buffer':
      return `${start}, and held by the buffer, which keeps components to ${pick?.coverage ? `a coverage of ${formatPercent(pick.coverage.keepUpTo ?? pick.coverage.target)}` : `rank ${pick?.buffer?.keepUpTo}`}.`;
    case 'rank':
      if (places === undefined) return `${start}, and its group has room.`;
      return (company.rank ?? 0) > places
        ? `${start}, and taken because better ones are in groups that are full.`
        : `${start}, within the best ${places}.`;
    default:
      return screens.length > 0
        ? 'It passes every screen.'
        : 'Every security with a price and a share count is selected.';
  }
}

/** One plain sentence on why a company is in or out. */
export function whyInOrOut(rulebook: BasketRulebook, company: Company): string {
  if (rulebook.kind === 'committee-list')
    return company.stage === 'selected' ? "On the committee's list." : "No longer on the committee's list.";
  const { screens, pick, rank, volatility, onePerIssuer = 'market-cap' } = rulebook.selection;
  switch (company.stage) {
    case 'unavailable':
      return UNAVAILABLE[company.unavailable ?? 'exited'];
    case 'screened-out': {
      const first = company.checks.findIndex(({ passed }) => !passed);
      return screenFailure(screens[first], company.checks[first], company.current, rulebook.currency);
    }
    case 'second-line':
      return `Another line of the same company, ${company.firstLine}, stands for it, as the one with the highest ${measureName(onePerIssuer)}.`;
    case 'too-volatile': {
      const check = company.volatility?.find(({ passed }) => !passed);
      if (!check) return 'Its history is too short for a volatility.';
      return `${check.window}-day volatility of ${formatPercent(check.volatility, 1)} is in decile ${check.decile}, below the ${volatility?.minDecile} required.`;
    }
    case 'unranked': {
      const missing = Object.entries(company.factors ?? {}).flatMap(([name, { place }]) => (place ? [] : name));
      if (missing.length > 0)
        return `Its reports or history are not enough for a ${listed(missing.sort(), 'or')} rank.`;
      if (rank && company.score === undefined)
        return `It has no ${rankingName({ ...rank, order: undefined } as RankRule)} to be ranked by.`;
      return `It is in none of the categories ${listed((pick?.perCategory ?? []).map(spelledOut))}.`;
    }
    case 'left-out':
      return 'It passes every screen, but is left out as an exception.';
    case 'passed-over':
      return whyPassedOver(rulebook, company);
    case 'unweighted': {
      const name = measureName(weightedBy(rulebook.weighting) ?? 'market-cap');
      return `It would be selected, but ${company.size === undefined ? `has no ${name}` : `its ${name} is not above 0`}, so it can have no weight.`;
    }
    case 'not-reviewed':
      return 'This review selects nobody: it only sets the weights of the current components again.';
    case 'selected':
      return whySelected(rulebook, company);
  }
}

/** Out, but only just: by little on each threshold that it fails, by one decile, or by a few ranks. */
export function isNearMiss(rulebook: BasketRulebook, company: Company): boolean {
  if (rulebook.kind !== 'basket') return false;
  const { pick, volatility } = rulebook.selection;
  if (company.stage === 'passed-over')
    return (
      (company.rank ?? Infinity) <= Math.ceil((placesFor(pick, company) ?? 0) * (1 + NEAR_MISS)) ||
      (!!pick?.coverage && exact(company.position ?? 1).lt(exact(pick.coverage.target).plus(NEAR_COVERAGE)))
    );
  if (company.stage === 'too-volatile')
    return !!company.volatility?.every(({ decile }) => decile >= (volatility?.minDecile ?? 0) - 1);
  return (
    company.stage === 'screened-out' &&
    company.checks.every((check) => {
      const line = lineOf(check);
      return (
        check.passed ||
        (check.amount && line && exact(check.amount).minus(line).abs().lte(exact(line).abs().times(NEAR_MISS)))
      );
    })
  );
}
