import { z } from 'zod';
import type { Theme } from '../../../themes/theme';
import { invalid } from '../../base/errors';
import { USUAL_MONTHS_DUE } from '../relevance/queue';

const phrases = z
  .array(
    z
      .string()
      .trim()
      .max(200, 'Keep each phrase within 200 characters.')
      .regex(/[\p{L}\p{N}]/u, 'Each phrase needs a letter or a digit.')
      .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'A phrase has a character that is no text. Type it again.'),
  )
  .max(500, 'Give at most 500 phrases in one place.');
const name = z
  .string()
  .trim()
  .max(80, 'Keep each name within 80 characters.')
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'A name has a character that is no text. Type it again.');
const between = (least: number, most: number, message: string): z.ZodNumber =>
  z.number(message).min(least, message).max(most, message);

/** A theme as its page sends it. It may have no phrase yet. */
const draftSchema = z.object({
  name,
  threshold: between(1, 100, 'Give a threshold from 1 to 100.'),
  dueAfterMonths: between(1, 60, 'Let a verdict fall due after 1 to 60 months.').int(
    'Give the months as a whole number.',
  ),
  subThemes: z
    .array(
      z.object({
        name,
        phrases: z
          .array(
            z.object({
              any: phrases,
              weight: between(1, 10, 'Give each phrase a weight from 1 to 10.'),
              with: phrases.optional(),
            }),
          )
          .max(200),
      }),
    )
    .max(50),
  exclusions: phrases,
  examples: z.array(z.string().max(200)).max(200, 'Give at most 200 examples.'),
});

export type ThemeDraft = z.output<typeof draftSchema>;

export const draftOf = ({
  name: own,
  threshold,
  dueAfterMonths = USUAL_MONTHS_DUE,
  subThemes,
  exclusions,
  examples = [],
}: Theme): ThemeDraft => ({ name: own, threshold, dueAfterMonths, subThemes, exclusions, examples });

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw invalid('Reload the page and try again.');
  }
}

/** Empty lines are left out. */
export function themeFrom(json: string, id: string, version: number): Theme {
  const { data, error } = draftSchema.safeParse(parsed(json));
  if (!data) throw invalid([...new Set(error.issues.map(({ message }) => message))].join(' '));
  const subThemes = data.subThemes.map((subTheme) => ({
    name: subTheme.name || data.name || 'The theme',
    phrases: subTheme.phrases
      .filter(({ any }) => any.length > 0)
      .map((phrase) => ({ ...phrase, with: phrase.with?.length ? phrase.with : undefined })),
  }));
  return { ...data, id, version, subThemes: subThemes.filter((subTheme) => subTheme.phrases.length > 0) };
}
