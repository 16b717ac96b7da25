import { basketOf } from '../../engine/basket/basket';
import { cached } from '../../engine/collections';
import type { Market } from '../../engine/market/market';
import type { SecurityRow } from '../../engine/market/rows';
import type { BasketRulebook } from '../../engine/rulebook/schema';
import { trySelect } from '../../engine/selection/select';
import type { Amendments, Candidate, Selection } from '../../engine/selection/types';
import { store, type Stored } from '../../engine/stored';
import { db, remembered } from '../db';
import type { AmendmentKind } from '../generated/enums';
import { hashOf } from '../hash';
import { loadMarket } from '../market/load-market';
import { frozenInputs, isDecidedFor, latestSubmission } from '../proposals/proposal';
import { marketWithVerdicts, relevanceVersion, verdictsOf, type Verdict } from '../relevance/verdicts';
import type { ReviewSubject } from './stored-review';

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

/** Runs the engine for a review, under any rulebook and amendments: the real ones, or a what-if's. */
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
    const { problem, remedy, where } = outcome.error;
    return {
      companies,
      capTooLow: outcome.capTooLow,
      problem: `${where.security ? `For ${where.security}, ${problem}` : problem[0].toUpperCase() + problem.slice(1)}. ${remedy}.`,
    };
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
  const recent = remembered('review-inputs', () => new Map<string, Promise<LiveInputs>>());
  if (!recent.has(key) && recent.size >= REMEMBERED) recent.delete([...recent.keys()][0]);

  const result = cached(recent, key, async () => {
    const verdicts = await verdictsOf(review?.id);
    const market = await marketWithVerdicts(subject, stored, verdicts);
    const inputs = { ...workOut(subject, market, index.rulebook, amendmentsFrom(exceptions)), exceptions, verdicts };
    return { inputs, fingerprint: hashOf(inputs), market };
  });
  result.catch(() => recent.delete(key));
  return result;
}

/** What the screens show: once approved, what was frozen; until then, the live inputs. */
export async function shownInputs(subject: ReviewSubject): Promise<ReviewInputs> {
  const { review } = subject;
  const submission = review && isDecidedFor(review.state) ? await latestSubmission(review.proposal.id) : undefined;
  return submission ? frozenInputs<ReviewInputs>(submission) : (await liveInputs(subject)).inputs;
}
