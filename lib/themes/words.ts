import { stemmer } from 'stemmer';
import { cached } from '../engine/collections';

/** One object stands for each spelling, so that a universe of texts takes little room. */
export interface Form {
  /** Lower case, with no accents. */
  plain: string;
  stem: string;
}

export interface Word extends Form {
  /** Where it stands in the text. */
  start: number;
  end: number;
}

export interface Sentence {
  start: number;
  end: number;
  words: Form[];
}

const forms = new Map<string, Form>();
const MOST_FORMS = 200_000;

function formOf(word: string): Form {
  if (forms.size > MOST_FORMS) forms.clear();
  return cached(forms, word, () => {
    const plain = word.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    const american = plain.replace(/is(e|ed|es|ing|ation)$/, 'iz$1').replace(/(met|fib)re(s?)$/, '$1er$2');
    // Stemming would make "ADAS" the name Ada.
    return { plain, stem: plain.length <= 4 && !/^(car|map)s$/.test(plain) ? plain : stemmer(american) };
  });
}

const WORD = /[\p{L}\p{M}\p{N}]+/gu;

export const formsOf = (text: string): Form[] => text.match(WORD)?.map(formOf) ?? [];

export function wordsOf(text: string, offset = 0): Word[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    ...formOf(word),
    start: offset + index,
    end: offset + index + word.length,
  }));
}

/** A full stop ends a sentence, unless it ends an initial or a company's legal form. So does a blank line. */
const SENTENCE_END = /(?<!\b(?:\p{L}|Inc|Corp|Co|Ltd|Plc|plc|No|St|Dr|vs))[.!?]\s+(?=[\p{Lu}\p{N}"“])|\n\s*\n/gu;

export function sentencesOf(text: string): Sentence[] {
  const ends = [...Array.from(text.matchAll(SENTENCE_END), ({ 0: mark, index }) => index + mark.length), text.length];
  return ends
    .map((end, i) => {
      const start = ends[i - 1] ?? 0;
      return { start, end, words: formsOf(text.slice(start, end)) };
    })
    .filter(({ words }) => words.length > 0);
}
