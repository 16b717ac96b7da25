import type { Market } from '../../../engine/market/market';
import type { Amendments } from '../../../engine/selection/types';
import { cachedLatest } from '../../base/cache';
import { db, fromJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import { liveMarket } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { isBinding } from '../../record/proposals/status';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import { workOut } from '../../record/reviews/work-out';
import { marketWithVerdicts, relevanceVersion, verdictsOf } from '../relevance/verdicts';
import { storedInputs, type Exception, type ReviewInputs } from './stored-inputs';

/** The latest amendment for each security, and for the cap, unless it was taken back. */
async function exceptionsOf(reviewId: string | undefined): Promise<Exception[]> {
  const rows = reviewId
    ? await db().amendment.findMany({ where: { reviewId }, include: { author: true }, orderBy: { id: 'asc' } })
    : [];
  return [...new Map(rows.map((row) => [`${row.securityId} ${row.entry}`, row])).values()].flatMap(
    ({ kind, securityId, cap, entry, reason, author }) =>
      kind === 'revoke'
        ? []
        : {
            kind,
            securityId: securityId ?? undefined,
            cap: cap ?? undefined,
            entry: entry ?? undefined,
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
  const limits = exceptions.flatMap(({ entry, cap }) => (entry ? [[entry, cap] as const] : []));
  return {
    include: ids('include'),
    exclude: ids('exclude'),
    capAtLeast: exceptions.find(({ kind, entry }) => kind === 'cap' && !entry)?.cap,
    limits: limits.length > 0 ? Object.fromEntries(limits) : undefined,
  };
}

const MOST_CACHED = 12;

export interface LiveInputs {
  inputs: ReviewInputs;
  /** Of the inputs. A form sends it back, so that nobody submits what they have not seen. */
  fingerprint: string;
  /** With the theme verdicts in it. */
  market: Market;
}

/** The review on the verdicts and exceptions as they are now, and on the present market or a version of it. */
export async function liveInputs(
  subject: ReviewSubject,
  { version, edition }: { version?: number; edition?: number } = {},
): Promise<LiveInputs> {
  const { index, context, review } = subject;
  const stored = liveMarket(await loadMarket(version), index, edition);
  const exceptions = await exceptionsOf(review?.id);
  const key = hashOf([
    index.rulebookHash,
    context,
    stored.version,
    edition,
    exceptions,
    await relevanceVersion(index.id),
  ]);
  return cachedLatest('review-inputs', MOST_CACHED, key, async () => {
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
  return submission ? frozenInputs(storedInputs, submission) : (await liveInputs(subject)).inputs;
}

/** What a review's what-if starts from: once it is approved, the market that it was decided on. */
export async function inputsAsDecided(subject: ReviewSubject): Promise<LiveInputs> {
  const { review } = subject;
  const submission = review && isBinding(review.state) ? await latestSubmission(review.proposal.id) : undefined;
  if (!submission) return liveInputs(subject);
  return liveInputs(subject, {
    version: submission.marketVersion,
    edition: fromJson(reviewContent, submission.content).edition,
  });
}
