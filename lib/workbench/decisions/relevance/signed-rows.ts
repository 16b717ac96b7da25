import type { Day } from '../../../engine/day';
import type { DecidedRow } from '../../deciding/store-decision';
import type { SignedVerdict } from '../../record/market/decided-themes';
import type { Queue } from './stored-queue';
import type { Verdict } from './verdicts';

/** A verdict with the score that a back-test ranks its company by. */
export type ScoredVerdict = Verdict & { score?: string };

export function withScores(verdicts: readonly Verdict[], { entries }: Queue): ScoredVerdict[] {
  const scores = new Map(entries.map(({ id, givenScore, score }) => [id, givenScore ?? score?.toFixed(1)]));
  return verdicts.map((verdict) => ({ ...verdict, score: scores.get(verdict.securityId) }));
}

/** Signed-off verdicts as rows of the market, for each of the days from which they hold. */
export const signedRows = (
  verdicts: readonly ScoredVerdict[],
  dates: readonly Day[],
  from: Pick<SignedVerdict, 'theme' | 'judged' | 'reviewId' | 'upTo'>,
): DecidedRow[] =>
  dates.flatMap((date) =>
    verdicts.map(({ securityId: id, relevant, category, reason, score, evidenceHash, exposure }) => ({
      key: [date, from.theme, id, from.reviewId].join('\n'),
      values: { ...from, date, id, relevant, category, reason, score, evidenceHash, exposure } satisfies SignedVerdict,
    })),
  );
