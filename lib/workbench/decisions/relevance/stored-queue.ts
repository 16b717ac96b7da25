import * as z from 'zod';
import type { Day } from '../../../engine/day';
import { exposureSchema, type Exposure } from '../../../themes/exposure';
import type { Passage } from '../../../themes/score';
import { maybeText, named, text, texts } from '../../record/shapes';
import type { CompanyEvidence } from './evidence';
import { storedVerdict, type Verdict } from './verdicts';

export interface QueueEntry {
  id: string;
  name: string;
  country: string;
  sector?: string;
  description?: string;
  current: boolean;
  /** It has only a description, so it joins no pool. */
  unpriced?: boolean;
  /** It is here only because it reads like the members, in these words. It needs no verdict. */
  near?: string[];
  score?: number;
  /** From an imported theme row. It overrides the scorer's in the ranking. */
  givenScore?: string;
  subThemes: string[];
  passages: Passage[];
  documents: CompanyEvidence['documents'];
  evidenceHash: string;
  /** Why it cannot enter the index whatever the verdict. Such a company need not be assessed. */
  barred?: string;
  last?: { day: Day; relevant: boolean; category?: string; reason?: string; exposure?: Exposure };
  /** That is signed off, on today's evidence, and not yet due again. */
  stands?: boolean;
  due?: Day;
  /** Last time's verdict can be carried over: nothing new is known, and it is complete. */
  unchanged: boolean;
  verdict?: Verdict;
  /** It could enter the index, and has no verdict on today's evidence. */
  open: boolean;
}

export interface Queue {
  theme: { id: string; name: string; version?: number; threshold?: number };
  /** Those that a relevant company must be put in, if the rulebook has any. */
  categories: string[];
  /** Best score first. */
  entries: QueueEntry[];
}

const passage = z.looseObject({
  document: z.looseObject({ id: z.int().optional(), title: text, day: text, page: z.int().optional() }).optional(),
  text,
  highlights: z.array(z.tuple([z.int(), z.int()])),
});

export const storedQueue: z.ZodType<Queue> = z.looseObject({
  theme: named.extend({ version: z.number().optional(), threshold: z.number().optional() }),
  categories: texts,
  entries: z.array(
    named.extend({
      country: text,
      sector: maybeText,
      description: maybeText,
      current: z.boolean(),
      unpriced: z.boolean().optional(),
      near: texts.optional(),
      stands: z.boolean().optional(),
      due: maybeText,
      score: z.number().optional(),
      givenScore: maybeText,
      subThemes: texts,
      passages: z.array(passage),
      documents: z.array(z.looseObject({ id: z.int(), title: text, day: text })),
      evidenceHash: text,
      barred: maybeText,
      last: z
        .looseObject({
          day: text,
          relevant: z.boolean(),
          category: maybeText,
          reason: maybeText,
          exposure: exposureSchema.optional(),
        })
        .optional(),
      unchanged: z.boolean(),
      verdict: storedVerdict.optional(),
      open: z.boolean(),
    }),
  ),
});
