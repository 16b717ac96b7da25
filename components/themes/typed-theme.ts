import type { ThemeDraft } from '@/lib/workbench/decisions/theme/theme-draft';

export interface TypedPhrase {
  any: string;
  weight: string;
  with: string;
}

/** A theme as it stands in its fields. */
export interface TypedTheme extends Record<'name' | 'threshold' | 'dueAfterMonths' | 'exclusions', string> {
  subThemes: { name: string; phrases: TypedPhrase[] }[];
  examples: string[];
}

export const phraseOf = (any = ''): TypedPhrase => ({ any, weight: '6', with: '' });

export const typedOf = ({
  name,
  threshold,
  dueAfterMonths,
  subThemes,
  exclusions,
  examples,
}: ThemeDraft): TypedTheme => ({
  name,
  examples,
  threshold: String(threshold),
  dueAfterMonths: String(dueAfterMonths),
  exclusions: exclusions.join(', '),
  subThemes:
    subThemes.length > 0
      ? subThemes.map((each) => ({
          name: each.name,
          phrases: each.phrases.map((phrase) => ({
            any: phrase.any.join(', '),
            weight: String(phrase.weight),
            with: phrase.with?.join(', ') ?? '',
          })),
        }))
      : [{ name: '', phrases: [phraseOf()] }],
});

const listIn = (text: string): string[] =>
  text
    .split(/[,;\n]/)
    .map((each) => each.trim())
    .filter(Boolean);
const numberIn = (text: string): number => Number(text.replace(',', '.') || NaN);

/** The server says what is wrong with it. */
export const jsonOf = (typed: TypedTheme): string =>
  JSON.stringify({
    ...typed,
    threshold: numberIn(typed.threshold),
    dueAfterMonths: numberIn(typed.dueAfterMonths),
    exclusions: listIn(typed.exclusions),
    subThemes: typed.subThemes.map(({ name, phrases }) => ({
      name,
      phrases: phrases.map((phrase) => ({
        any: listIn(phrase.any),
        weight: numberIn(phrase.weight),
        with: listIn(phrase.with),
      })),
    })),
  } satisfies ThemeDraft);

/** In the first empty line of its last part, or else after that part's last. */
export function withPhrase(typed: TypedTheme, words: string): TypedTheme {
  const last = typed.subThemes.at(-1) ?? { name: '', phrases: [] };
  const empty = last.phrases.findIndex(({ any }) => !any.trim());
  const phrases = empty < 0 ? [...last.phrases, phraseOf(words)] : last.phrases.with(empty, phraseOf(words));
  return { ...typed, subThemes: [...typed.subThemes.slice(0, -1), { ...last, phrases }] };
}
