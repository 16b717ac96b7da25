import * as z from 'zod';

const texts = z.array(z.string().min(1));

const phrase = z.strictObject({
  /** The phrase and its synonyms. Word forms, case, hyphens and British spellings need no listing; `nano*` is a prefix. */
  any: texts.min(1),
  /** From 1, a hint, to 10, the theme itself. */
  weight: z.number().positive().max(10),
  /** If given, the phrase counts only in a sentence that also has one of these. */
  with: texts.optional(),
});

export const themeSchema = z.strictObject({
  id: z.string(),
  version: z.int().min(1),
  name: z.string(),
  /** A company that scores at least this is put before an analyst. */
  threshold: z.number().min(0).max(100),
  subThemes: z.array(z.strictObject({ name: z.string(), phrases: z.array(phrase).min(1) })).min(1),
  /** Look-alikes: words inside one of these match nothing. */
  exclusions: texts.default([]),
  /** A signed-off verdict stands for so long, while nothing new is known. */
  dueAfterMonths: z.int().min(1).optional(),
  /** The ids of some known members. They find candidates, and change no score. */
  examples: texts.optional(),
});

export type Theme = z.output<typeof themeSchema>;
