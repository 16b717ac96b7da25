import * as z from 'zod';
import { dec } from '../../../engine/decimal';
import { planAsStored, storedCandidate, storedTilt, storedWeighting } from '../../record/proposals/stored-selection';
import type { WorkedOut } from '../../record/reviews/work-out';
import { maybeText, text } from '../../record/shapes';
import { storedVerdict, type Verdict } from '../relevance/verdicts';

/** A use of discretion that stands. */
export interface Exception {
  kind: 'include' | 'exclude' | 'cap';
  securityId?: string;
  cap?: string;
  /** Where `cap` is for the floor, or for an entry of the limits. */
  entry?: string;
  reason: string;
  authorId: string;
  authorName: string;
}

/** A selection with all that it was worked out from. A submission freezes this. */
export interface ReviewInputs extends WorkedOut {
  exceptions: Exception[];
  verdicts: Verdict[];
}

export const storedInputs: z.ZodType<ReviewInputs> = z.looseObject({
  companies: z.array(
    storedCandidate.extend({ name: text, currency: text, country: text, sector: maybeText, exchange: text }),
  ),
  plan: planAsStored.optional(),
  weighting: storedWeighting.optional(),
  tilt: storedTilt.optional(),
  exceptions: z.array(
    z.looseObject({
      kind: z.enum(['include', 'exclude', 'cap']),
      securityId: maybeText,
      cap: maybeText,
      entry: maybeText,
      reason: text,
      authorId: text,
      authorName: text,
    }),
  ),
  verdicts: z.array(storedVerdict),
  problem: maybeText,
  capTooLow: z.boolean().optional(),
  failingLimit: maybeText,
});

/** Each selected name's cap, where it has one. */
export const limitsOf = ({ weighting }: ReviewInputs): Map<string, string | undefined> =>
  new Map(weighting?.raw.map(({ id, limit }) => [id, limit]));

/** By enough to show in a hundredth of a percent. */
export const isAbove = (weight: string | undefined, limit: string | undefined): limit is string =>
  !!weight && !!limit && dec(weight).minus(limit).gte('0.00005');
