import { cached } from '../engine/collections';
import type { Day } from '../engine/day';
import { Matcher, type Concept } from './matcher';
import type { Theme } from './theme';
import { sentencesOf, type Sentence } from './words';

/** A dated text about a company. */
export interface ThemeDocument {
  title: string;
  day: Day;
  text: string;
}

export interface Evidence {
  name: string;
  description?: string;
  documents?: readonly ThemeDocument[];
}

/** A sentence that matched, with the matches as [start, end) in its text. */
export interface Passage {
  /** None for the description. */
  document?: Pick<ThemeDocument, 'title' | 'day'>;
  text: string;
  highlights: [number, number][];
}

export interface ThemeScore {
  /** From 0 to 100, with one decimal. */
  score: number;
  /** Those that matched, strongest first. */
  subThemes: string[];
  passages: Passage[];
}

/** A description's first sentence says what the company is. */
const LEAD_BOOST = 2;
/** A sentence longer than this is mostly a list, and one item in it says little. */
const PLAIN_SENTENCE_WORDS = 25;
/** The strength at which a text is 63% convincing. */
const STRENGTH_SCALE = 22;
/** What is left of a score when the theme takes up next to none of the text. */
const UNFOCUSED = 0.3;
/** Documents add to a description, but count for less than it. */
const DOCUMENT_SHARE = 0.7;
const MOST_PASSAGES = 6;
const PASSAGE_MARGIN = 220;

const IN_PASSING = /\b(also|in addition|additionally|further(more)?|serves|used (in|for)|for use in|customers)\b/i;
/** Where and when a company was founded, and what it was called, is not what it does. */
const HISTORY =
  /\b(formerly known as|headquartered in|is based in|was (founded|incorporated) in|is a subsidiary of)\b/i;

const matchers = new WeakMap<Theme, Matcher>();

interface Reading {
  /** From 0 to 1. */
  conviction: number;
  concepts: Map<Concept, number>;
  passages: (Passage & { strength: number })[];
}

/** How many of a description's first words are only the company's name. */
function nameLength({ words }: Sentence, name: string): number {
  const own = sentencesOf(name).flatMap((sentence) => sentence.words);
  const differs = own.findIndex(({ plain }, i) => words[i]?.plain !== plain);
  return differs < 0 ? own.length : differs;
}

function read(matcher: Matcher, text: string, name?: string): Reading {
  const concepts = new Map<Concept, number>();
  const passages: Reading['passages'] = [];
  let [onTheme, length] = [0, 0];

  for (const [i, sentence] of sentencesOf(text).entries()) {
    const wording = text.slice(sentence.start, sentence.end);
    const lead = name !== undefined && i === 0;
    if (name !== undefined && !lead && HISTORY.test(wording)) continue;
    const words = sentence.words.slice(lead ? nameLength(sentence, name) : 0);
    length += words.length;
    const matches = matcher.matchesIn(words);
    if (matches.length === 0) continue;

    const dilution = Math.min(1, Math.sqrt((PLAIN_SENTENCE_WORDS * matches.length) / words.length));
    const emphasis = dilution * (lead ? LEAD_BOOST : IN_PASSING.test(wording) ? 0.5 : 1);
    for (const { concept } of matches) concepts.set(concept, (concepts.get(concept) ?? 0) + emphasis);
    const weight = Math.max(...matches.map(({ concept }) => concept.weight));
    onTheme += words.length * Math.min(1, emphasis * dilution) * (weight / 10);
    const spans = matches.map(({ from, to }): [number, number] => [words[from].start, words[to - 1].end]);
    passages.push({ ...excerpt(text, sentence, spans), strength: weight * emphasis });
  }

  // Saying a thing again adds less each time, and saying it in passing adds little.
  const strength = [...concepts].reduce(
    (total, [{ weight }, said]) => total + weight * (said < 1 ? said : Math.sqrt(said)),
    0,
  );
  const focus = length > 0 ? onTheme / length : 0;
  return {
    conviction: (1 - Math.exp(-strength / STRENGTH_SCALE)) * (UNFOCUSED + (1 - UNFOCUSED) * Math.sqrt(focus)),
    concepts,
    passages,
  };
}

function excerpt(text: string, sentence: Sentence, spans: readonly [number, number][]): Passage {
  const start = Math.max(sentence.start, spans[0][0] - PASSAGE_MARGIN);
  const end = Math.min(sentence.end, spans[0][1] + 2 * PASSAGE_MARGIN);
  const before = start > sentence.start ? '…' : '';
  return {
    text: before + text.slice(start, end).trimEnd() + (end < sentence.end ? '…' : ''),
    highlights: spans
      .filter(([, to]) => to <= end)
      .map(([from, to]) => [from - start + before.length, to - start + before.length]),
  };
}

/** How far a company's business is the theme, going by its description and the documents dated up to a day. */
export function scoreCompany(
  theme: Theme,
  { name, description = '', documents = [] }: Evidence,
  upTo: Day,
): ThemeScore {
  const matcher = cached(matchers, theme, () => new Matcher(theme));
  const own = read(matcher, description, name);
  const others = documents
    .filter(({ day }) => day <= upTo)
    .map(({ text, title, day }) => ({ ...read(matcher, text), document: { title, day } }))
    .sort((a, b) => b.conviction - a.conviction);

  // Each further document counts half as much as the one before, so that a pile of news cannot outweigh the business.
  const doubt = others.reduce(
    (left, { conviction }, i) => left * (1 - (DOCUMENT_SHARE * conviction) / 2 ** i),
    1 - own.conviction,
  );
  const subThemes = new Map<string, number>();
  for (const [{ subTheme, weight }, said] of [own, ...others].flatMap(({ concepts }) => [...concepts])) {
    subThemes.set(subTheme, (subThemes.get(subTheme) ?? 0) + weight * said);
  }
  const best = ({ passages }: Reading): Passage[] =>
    passages
      .toSorted((a, b) => b.strength - a.strength)
      .slice(0, MOST_PASSAGES)
      .map(({ text, highlights }) => ({ text, highlights }));
  return {
    score: Math.round(1000 * (1 - doubt)) / 10,
    subThemes: [...subThemes].sort((a, b) => b[1] - a[1]).map(([subTheme]) => subTheme),
    passages: [
      ...best(own),
      ...others.flatMap((other) => best(other).map((passage) => ({ ...passage, document: other.document }))),
    ],
  };
}
