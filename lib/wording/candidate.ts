import type { BasketRulebook, RuledRulebook } from '../engine/rulebook/schema';
import type { RankRule } from '../engine/rulebook/selection-schema';
import { STALE_AFTER_DAYS } from '../engine/selection/screens';
import type { Candidate } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { exact, formatPercent, listed, spelledOut } from './format';
import { measureName, screenFailure, SIZE_NAMES } from './screens';

type Company = Stored<Candidate>;

/** A miss by this share of a threshold, or of the number picked, is a near one. */
export const NEAR_MISS = 0.2;

export function rankingName(rank: RankRule): string {
  if (rank.by === 'factors') return listed(Object.keys(rank.factors).sort());
  return rank.by === 'theme-score' ? 'theme score' : SIZE_NAMES[rank.by];
}

const UNAVAILABLE = {
  exited: 'It has left the market, or is insolvent.',
  'no-share-count': 'It has no share count.',
  'no-recent-close': `It has no close in the last ${STALE_AFTER_DAYS} days.`,
};

function ranked({ selection: { rank, pick } }: RuledRulebook, company: Company): string {
  return `Ranked ${company.rank}${rank ? ` by ${rankingName(rank)}` : ''}${pick?.perCategory ? ` in ${spelledOut(company.category ?? '')}` : ''}`;
}

/** One plain sentence on why a company is in or out. */
export function whyInOrOut(rulebook: BasketRulebook, company: Company): string {
  if (rulebook.kind === 'committee-list')
    return company.stage === 'selected' ? "On the committee's list." : "No longer on the committee's list.";
  const { screens, pick, volatility, onePerIssuer = 'market-cap' } = rulebook.selection;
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
      return `It is in none of the categories ${listed((pick?.perCategory ?? []).map(spelledOut))}.`;
    }
    case 'left-out':
      return 'It passes every screen, but is left out as an exception.';
    case 'passed-over':
      return `${ranked(rulebook, company)}, ${(company.rank ?? 0) <= (pick?.count ?? 0) ? 'but the buffer gives its place to a current component' : `outside the best ${pick?.count}`}.`;
    case 'selected':
      if (company.pickedBy === 'committee') return 'Added as an exception to the rules.';
      if (company.pickedBy === 'buffer')
        return `${ranked(rulebook, company)}, and held by the buffer, which keeps components to rank ${pick?.buffer?.keepUpTo}.`;
      if (company.pickedBy === 'rank') return `${ranked(rulebook, company)}, within the best ${pick?.count}.`;
      return screens.length > 0
        ? 'It passes every screen.'
        : 'Every security with a price and a share count is selected.';
  }
}

/** Out, but only just: by little on each threshold that it fails, by one decile, or by a few ranks. */
export function isNearMiss(rulebook: BasketRulebook, company: Company): boolean {
  if (rulebook.kind !== 'basket') return false;
  const { pick, volatility } = rulebook.selection;
  if (company.stage === 'passed-over')
    return (company.rank ?? Infinity) <= Math.ceil((pick?.count ?? 0) * (1 + NEAR_MISS));
  if (company.stage === 'too-volatile')
    return !!company.volatility?.every(({ decile }) => decile >= (volatility?.minDecile ?? 0) - 1);
  return (
    company.stage === 'screened-out' &&
    company.checks.every(
      ({ passed, amount, threshold }) =>
        passed || (amount && threshold && exact(amount).gte(exact(threshold).times(1 - NEAR_MISS))),
    )
  );
}
