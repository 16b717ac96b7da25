import { cached } from '../engine/collections';
import type { Theme } from './theme';
import { wordsOf, type Form } from './words';

export interface Concept {
  subTheme: string;
  weight: number;
}

export interface Match {
  concept: Concept;
  /** Positions among the sentence's words, the last excluded. */
  from: number;
  to: number;
}

interface Pattern<Meaning> {
  parts: { text: string; prefix: boolean }[];
  meaning: Meaning;
  /** Decides between phrases of one length, such as `nanotube*` and `nano*`. */
  weight: number;
}

/** Finds phrases in a run of words: at each place the longest, then the weightiest, and none twice. */
class PhraseSet<Meaning> {
  private readonly byFirstStem = new Map<string, Pattern<Meaning>[]>();
  private readonly prefixed: Pattern<Meaning>[] = [];

  private readonly byForm = new Map<Form, Pattern<Meaning>[]>();

  add(phrases: readonly string[], meaning: Meaning, weight = 0): this {
    for (const phrase of phrases) {
      const parts = wordsOf(phrase).map(({ plain, stem, end }) =>
        phrase[end] === '*' ? { text: plain, prefix: true } : { text: stem, prefix: false },
      );
      if (parts.length === 0) continue;
      (parts[0].prefix ? this.prefixed : cached(this.byFirstStem, parts[0].text, () => [])).push({
        parts,
        meaning,
        weight,
      });
    }
    return this;
  }

  find(
    words: readonly Form[],
    accept: (meaning: Meaning, from: number, to: number) => boolean = () => true,
  ): { meaning: Meaning; from: number; to: number }[] {
    const found = [];
    for (let from = 0; from < words.length; from++) {
      let best: Pattern<Meaning> | undefined;
      for (const pattern of this.beginningWith(words[from])) {
        const { parts, meaning, weight } = pattern;
        if (best && (parts.length - best.parts.length || weight - best.weight) <= 0) continue;
        const fits = parts.every(({ text, prefix }, i) =>
          prefix ? words[from + i]?.plain.startsWith(text) : words[from + i]?.stem === text,
        );
        if (fits && accept(meaning, from, from + parts.length)) best = pattern;
      }
      if (!best) continue;
      found.push({ meaning: best.meaning, from, to: from + best.parts.length });
      from += best.parts.length - 1;
    }
    return found;
  }

  private beginningWith(form: Form): Pattern<Meaning>[] {
    let patterns = this.byForm.get(form);
    if (!patterns) {
      patterns = [
        ...(this.byFirstStem.get(form.stem) ?? []),
        ...this.prefixed.filter(({ parts }) => form.plain.startsWith(parts[0].text)),
      ];
      this.byForm.set(form, patterns);
    }
    return patterns;
  }
}

/** Words that deny what follows them closely. */
const DENIALS = new PhraseSet<true>().add(
  ['not', 'no longer', 'never', 'exited', 'divested', 'discontinued', 'sold its'],
  true,
);
const DENIAL_REACH = 5;

/** A theme's phrases, ready to be looked for. */
export class Matcher {
  private readonly phrases = new PhraseSet<Concept & { context?: PhraseSet<true> }>();
  private readonly exclusions: PhraseSet<true>;

  constructor(theme: Theme) {
    this.exclusions = new PhraseSet<true>().add(theme.exclusions, true);
    for (const { name, phrases } of theme.subThemes) {
      for (const { any, weight, with: context } of phrases) {
        this.phrases.add(
          any,
          { subTheme: name, weight, context: context && new PhraseSet<true>().add(context, true) },
          weight,
        );
      }
    }
  }

  matchesIn(words: readonly Form[]): Match[] {
    const blocked = (from: number, to: number): boolean =>
      this.exclusions.find(words).some((span) => span.from < to && from < span.to) ||
      DENIALS.find(words).some(
        (span) => span.to <= from && from - span.to < DENIAL_REACH && words[span.to].plain !== 'only',
      );
    return this.phrases
      .find(words, ({ context }, from, to) => (!context || context.find(words).length > 0) && !blocked(from, to))
      .map(({ meaning, from, to }) => ({ concept: meaning, from, to }));
  }
}
