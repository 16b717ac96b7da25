import { basketOf } from '../../../engine/basket/basket';
import type { Market } from '../../../engine/market/market';
import type { SecurityRow } from '../../../engine/market/rows';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { trySelect, type StoppedSelection } from '../../../engine/selection/select';
import type { Amendments, Candidate, Selection } from '../../../engine/selection/types';
import { store, type Stored } from '../../../engine/stored';
import { capitalised } from '../../../wording/format';
import { asLabelled } from '../../../wording/limits';
import type { ReviewSubject } from './stored-review';

export type Company = Stored<Candidate> & Pick<SecurityRow, 'name' | 'currency' | 'country' | 'sector' | 'exchange'>;

export const problemOf = ({ error: { problem, remedy, where } }: StoppedSelection): string =>
  `${where.security ? `For ${where.security}, ${problem}` : capitalised(asLabelled(problem))}. ${remedy}.`;

/** A selection as the engine gave it, with each company's particulars. */
export interface WorkedOut extends Partial<Omit<Stored<Selection>, 'candidates'>> {
  companies: Company[];
  /** Why there is no plan, where the rules cannot be met. */
  problem?: string;
  capTooLow?: boolean;
  /** The floor, or the place of the limit, that cannot hold. */
  failingLimit?: string;
}

/** Runs the engine for a review, under any amendments. */
export function workOut(
  subject: Pick<ReviewSubject, 'context'>,
  market: Market,
  rulebook: BasketRulebook,
  amendments: Amendments,
): WorkedOut {
  const outcome = trySelect(basketOf(rulebook, market), subject.context, amendments);
  const companies = store(outcome.candidates).map((candidate) => {
    const listing = market.listing(candidate.id);
    const { name, country, sector, exchange } = listing.security;
    const currency = listing.priceCurrency(subject.context.selectionDay);
    return { ...candidate, name, currency, country, sector, exchange };
  });
  if ('error' in outcome) {
    return {
      companies,
      capTooLow: outcome.capTooLow,
      failingLimit: outcome.limit?.toString(),
      problem: problemOf(outcome),
    };
  }
  const { plan, weighting, tilt } = outcome;
  return { companies, ...store({ plan, weighting, tilt }) };
}
