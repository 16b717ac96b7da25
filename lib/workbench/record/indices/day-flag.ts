import * as z from 'zod';
import { maybeText, named, text } from '../shapes';

export interface DayFlag {
  /** The same for as long as the fault is the same, so that a halt is accepted once and not every day. */
  key: string;
  message: string;
  /** Whose price could be overridden. */
  security?: { id: string; name: string };
  /** Where it is settled. */
  path?: string;
  /** The words of the link to that. */
  pathTitle?: string;
  /** Accepting is no way out: it needs a decision. */
  blocking?: boolean;
  /** What must happen first, where the message does not say. */
  remedy?: string;
  /** Set where data is still to come: what, in a few words. */
  awaited?: string;
}

export const storedFlags: z.ZodType<DayFlag[]> = z.array(
  z.looseObject({
    key: text,
    message: text,
    security: named.optional(),
    path: maybeText,
    pathTitle: maybeText,
    blocking: z.boolean().optional(),
    remedy: maybeText,
    awaited: maybeText,
  }),
);
