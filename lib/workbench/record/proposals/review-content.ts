import * as z from 'zod';
import { storedRow } from '../market/stored-rows';
import { maybeText, storedEdition, text, texts } from '../shapes';
import { planAsStored, storedContext } from './stored-selection';

/** What a review's proposal decides. */
export const reviewContent = z.object({
  plan: planAsStored,
  /** Of the inputs, to see at a glance that they still hold. */
  fingerprint: text,
  /** The committee has set the rebalance day, because the rules' own had passed. */
  moved: z.boolean().optional(),
  /** Of the calculation that selected it. */
  edition: storedEdition,
  /** With the rulebook and the market of its submission, all that the plan can be selected again from. */
  basis: z.object({
    context: storedContext,
    amendments: z.object({
      include: texts.readonly().optional(),
      exclude: texts.readonly().optional(),
      capAtLeast: maybeText,
      limits: z.record(text, maybeText).optional(),
    }),
    themes: z.array(storedRow('themes')),
  }),
});
export type ReviewContent = z.output<typeof reviewContent>;
