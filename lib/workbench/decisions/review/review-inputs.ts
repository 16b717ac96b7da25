import { basketOf } from '../../../engine/basket/basket';
import type { Market } from '../../../engine/market/market';
import type { SecurityRow } from '../../../engine/market/rows';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { trySelect, type StoppedSelection } from '../../../engine/selection/select';
import type { Amendments, Candidate, Selection } from '../../../engine/selection/types';
import { store, type Stored } from '../../../engine/stored';
import { capitalised } from '../../../wording/format';
import { recent } from '../../base/cache';
import { db } from '../../base/db';
import { hashOf } from '../../base/hash';
import type { AmendmentKind } from '../../generated/enums';
import { loadMarket } from '../../record/market/load-market';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { marketWithVerdicts, relevanceVersion, verdictsOf, type Verdict } from '../relevance/verdicts';

export type Company = Stored<Candidate> & Pick<SecurityRow, 'name' | 'currency' | 'country' | 'sector' | 'exchange'>;

/** A use of discretion that stands. */
export interface Exception {
  kind: Exclude<AmendmentKind, 'revoke'>;
  securityId?: string;
  cap?: string;
  reason: string;
  authorId: string;
  authorName: string;
}

/** A selection with all that it was worked out from. A submission freezes this. */
export interface ReviewInputs extends Partial<Omit<Stored<Selection>, 'candidates'>> {
  companies: Company[];
  exceptions: Exception[];
  verdicts: Verdict[];
  /** Why there is no plan, where the rules cannot be met. */
  problem?: string;
  capTooLow?: boolean;
}

/** The latest amendment for each security, and for the cap, unless it was taken back. */
async function exceptionsOf(reviewId: string | undefined): Promise<Exception[]> {
  const rows = reviewId
    ? await db().amendment.findMany({ where: { reviewId }, include: { author: true }, orderBy: { id: 'asc' } })
    : [];
  return [...new Map(rows.map((row) => [row.securityId, row])).values()].flatMap(
    ({ kind, securityId, cap, reason, author }) =>
      kind === 'revoke'
        ? []
        : {
            kind,
            securityId: securityId ?? undefined,
            cap: cap ?? undefined,
            reason,
            authorId: author.id,
            authorName: author.name,
          },
  );
}

export function amendmentsFrom(
  exceptions: readonly Exception[],
): Required<Pick<Amendments, 'include' | 'exclude'>> & Amendments {
  const ids = (wanted: Exception['kind']): string[] =>
    exceptions.flatMap(({ kind, securityId }) => (kind === wanted && securityId ? securityId : []));
  return {
    include: ids('include'),
    exclude: ids('exclude'),
    capAtLeast: exceptions.find(({ kind }) => kind === 'cap')?.cap,
  };
}

export const problemOf = ({ error: { problem, remedy, where } }: StoppedSelection): string =>
  `${where.security ? `For ${where.security}, ${problem}` : capitalised(problem)}. ${remedy}.`;

/** Runs the engine for a review, under any amendments. */
export function workOut(
  subject: ReviewSubject,
  market: Market,
  rulebook: BasketRulebook,
  amendments: Amendments,
): Omit<ReviewInputs, 'exceptions' | 'verdicts'> {
  const outcome = trySelect(basketOf(rulebook, market), subject.context, amendments);
  const companies = store(outcome.candidates).map((candidate) => {
    const { name, currency, country, sector, exchange } = market.listing(candidate.id).security;
    return { ...candidate, name, currency, country, sector, exchange };
  });
  if ('error' in outcome) {
    return { companies, capTooLow: outcome.capTooLow, problem: problemOf(outcome) };
  }
  const { plan, weighting, tilt } = outcome;
  return { companies, ...store({ plan, weighting, tilt }) };
}

const REMEMBERED = 12;

export interface LiveInputs {
  inputs: ReviewInputs;
  /** Of the inputs. A form sends it back, so that nobody submits what they have not seen. */
  fingerprint: string;
  /** With the theme verdicts in it. */
  market: Market;
}

/** The review on the data, verdicts and exceptions as they are now. */
export async function liveInputs(subject: ReviewSubject): Promise<LiveInputs> {
  const { index, context, review } = subject;
  const stored = await loadMarket();
  const exceptions = await exceptionsOf(review?.id);
  const key = hashOf([index.rulebookHash, context, stored.version, exceptions, await relevanceVersion(index.id)]);
  return recent('review-inputs', REMEMBERED, key, async () => {
    const verdicts = await verdictsOf(review?.id);
    const market = await marketWithVerdicts(subject, stored, verdicts);
    const inputs = { ...workOut(subject, market, index.rulebook, amendmentsFrom(exceptions)), exceptions, verdicts };
    return { inputs, fingerprint: hashOf(inputs), market };
  });
}

/** What the screens show: once approved, what was frozen; until then, the live inputs. */
export async function shownInputs(subject: ReviewSubject): Promise<ReviewInputs> {
  const { review } = subject;
  const submission = review && isBinding(review.state) ? await latestSubmission(review.proposal.id) : undefined;
  return submission ? frozenInputs<ReviewInputs>(submission) : (await liveInputs(subject)).inputs;
}
