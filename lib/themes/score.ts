import { cached } from '../engine/collections';
import type { Day } from '../engine/day';
import { linesOf, pageAt, type Line } from './lines';
import { Matcher, type Concept, type Match } from './matcher';
import type { Theme } from './theme';
import { wordsOf } from './words';

/** A dated text about a company. */
export interface ThemeDocument {
  id?: number;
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
  document?: Omit<ThemeDocument, 'text'> & { page?: number };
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

const matchers = new WeakMap<Theme, Matcher>();

interface Reading {
  /** From 0 to 1. */
  conviction: number;
  concepts: Map<Concept, number>;
  matched: { line: Line; matches: Match[]; strength: number }[];
}

function read(theme: Theme, lines: readonly Line[]): Reading {
  const matcher = cached(matchers, theme, () => new Matcher(theme));
  const concepts = new Map<Concept, number>();
  const matched: Reading['matched'] = [];
  let [onTheme, length] = [0, 0];

  for (const line of lines) {
    const { words } = line;
    length += words.length;
    const matches = matcher.matchesIn(words);
    if (matches.length === 0) continue;

    const dilution = Math.min(1, Math.sqrt((PLAIN_SENTENCE_WORDS * matches.length) / words.length));
    const emphasis = dilution * line.emphasis;
    for (const { concept } of matches) concepts.set(concept, (concepts.get(concept) ?? 0) + emphasis);
    const weight = Math.max(...matches.map(({ concept }) => concept.weight));
    onTheme += words.length * Math.min(1, emphasis * dilution) * (weight / 10);
    matched.push({ line, matches, strength: weight * emphasis });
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
    matched,
  };
}

function excerpt(text: string, sentence: Line, matches: readonly Match[]): Passage {
  const words = wordsOf(text.slice(sentence.start, sentence.end), sentence.start).slice(-sentence.words.length);
  const spans = matches.map(({ from, to }) => [words[from].start, words[to - 1].end]);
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

const outOf100 = (conviction: number): number => Math.round(1000 * conviction) / 10;

/** What `scoreCompany` gives a company with no documents, without its passages. */
export const scoreOfLines = (theme: Theme, lines: readonly Line[]): number =>
  outOf100(1 - (1 - read(theme, lines).conviction));

/** How far a company's business is the theme, going by its description and the documents dated up to a day. */
export function scoreCompany(
  theme: Theme,
  { name, description = '', documents = [] }: Evidence,
  upTo: Day,
): ThemeScore {
  const own = read(theme, linesOf(description, name));
  const others = documents
    .filter(({ day }) => day <= upTo)
    .map((document) => ({ ...read(theme, linesOf(document.text)), document }))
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
  const best = ({ matched }: Reading): Reading['matched'] =>
    matched.toSorted((a, b) => b.strength - a.strength).slice(0, MOST_PASSAGES);
  return {
    score: outOf100(1 - doubt),
    subThemes: [...subThemes].sort((a, b) => b[1] - a[1]).map(([subTheme]) => subTheme),
    passages: [
      ...best(own).map(({ line, matches }) => excerpt(description, line, matches)),
      ...others.flatMap(({ document: { id, title, day, text }, ...reading }) =>
        best(reading).map(({ line, matches }) => ({
          ...excerpt(text, line, matches),
          document: { id, title, day, page: pageAt(text, line.start) },
        })),
      ),
    ],
  };
}
