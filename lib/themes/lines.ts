import { sentencesOf, type Sentence } from './words';

/** A sentence as it is read. */
export interface Line extends Sentence {
  /** How much it says about the company: 1 for a plain sentence. */
  emphasis: number;
}

/** A description's first sentence says what the company is. */
const LEAD = 2;
const ASIDE = 0.5;

const IN_PASSING = /\b(also|in addition|additionally|further(more)?|serves|used (in|for)|for use in|customers)\b/i;
/** Where and when a company was founded, and what it was called, is not what it does. */
const HISTORY =
  /\b(formerly known as|headquartered in|is based in|was (founded|incorporated) in|is a subsidiary of)\b/i;

/** How many of a description's first words are only the company's name. */
function nameLength({ words }: Sentence, name: string): number {
  const own = sentencesOf(name).flatMap((sentence) => sentence.words);
  const differs = own.findIndex(({ plain }, i) => words[i]?.plain !== plain);
  return differs < 0 ? own.length : differs;
}

/** With a `name`, the text is that company's description, and is read without the name and the company's history. */
export const linesOf = (text: string, name?: string): Line[] =>
  sentencesOf(text).flatMap((sentence, i) => {
    const { start, end, words } = sentence;
    if (name !== undefined && i === 0)
      return { start, end, words: words.slice(nameLength(sentence, name)), emphasis: LEAD };
    const wording = text.slice(start, end);
    return name !== undefined && HISTORY.test(wording)
      ? []
      : { start, end, words, emphasis: IN_PASSING.test(wording) ? ASIDE : 1 };
  });

/** It stands between the pages of a document's text, and ends a sentence as a blank line does. */
export const PAGE_BREAK = '\n\f\n';

/** None in a text that has no pages. */
export const pageAt = (text: string, position: number): number | undefined =>
  text.includes(PAGE_BREAK) ? text.slice(0, position).split(PAGE_BREAK).length : undefined;
