import { setImmediate as breathe } from 'node:timers/promises';
import { cached, compareText, groupBy } from '../engine/collections';
import type { Text } from './corpus';
import { pairsIn, termsOf, type Terms, type Vector } from './terms';
import type { Described } from './universe';

// It finds candidates. No index is ranked by it, so it works in floats.

export interface Neighbour {
  company: Described;
  /** From 0 to 100, with two decimals. */
  score: number;
  /** The words that made the match, strongest first. */
  terms: string[];
}

export interface Likeness {
  /** The best first, without the examples. */
  neighbours: Neighbour[];
  /** What the examples have in common and others lack, strongest first. */
  phrases: string[];
}

/** So many texts stand for all that is not like the examples. */
const BACKGROUND = 2000;
/** The larger, the nearer the fit is to a plain mean of the examples. */
const RIDGE = 3;
const ROUNDS = 20;
const TERMS_SHOWN = 5;
const PHRASES = 60;

const FUNCTION_WORDS = new Set(
  'a also an and any are as at be by company comprising designs develops distributes engaged engages for from further has in include includes including into is it its makes manufactures markets of offers on operates or other produces products provides segment segments sells services such supplies that the their these this through to under used various was well which with'.split(
    ' ',
  ),
);

function dot({ terms, values }: Vector, weights: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < terms.length; at++) sum += values[at] * weights[terms[at]];
  return sum;
}

const product = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Ridge regression by conjugate gradients: the weights of the terms that give the first rows 1, and the others 0. */
function fit(rows: readonly (readonly Vector[])[], ones: number, size: number): Float64Array {
  const combined = (parts: Float64Array): Float64Array => {
    const weights = new Float64Array(size);
    for (const [i, row] of rows.entries())
      for (const { terms, values } of row)
        for (let at = 0; at < terms.length; at++) weights[terms[at]] += parts[i] * values[at];
    return weights;
  };
  let solution = new Float64Array(rows.length);
  let residual = solution.map((_, i) => Number(i < ones));
  let direction = residual;
  for (let round = 0, left = ones; round < ROUNDS && left > 1e-12; round++) {
    const [along, weights] = [direction, combined(direction)];
    const image = along.map((part, i) => rows[i].reduce((sum, vector) => sum + dot(vector, weights), RIDGE * part));
    const step = left / product(along, image);
    solution = solution.map((part, i) => part + step * along[i]);
    residual = residual.map((part, i) => part - step * image[i]);
    const before = left;
    left = product(residual, residual);
    direction = residual.map((part, i) => part + (left / before) * along[i]);
  }
  return combined(solution);
}

const known = new WeakMap<readonly Text[], Promise<Terms>>();

/** The `count` companies that are most like some examples. An example with no description counts for nothing. */
export async function likenessTo(ids: readonly string[], texts: readonly Text[], count: number): Promise<Likeness> {
  const wanted = new Set(ids);
  const examples = texts.flatMap(({ company }, i) => (wanted.has(company.id) ? i : []));
  if (examples.length === 0) return { neighbours: [], phrases: [] };
  const stems = await cached(known, texts, () => termsOf(texts));
  const pairs = pairsIn(examples, texts, stems);
  await breathe();
  const rowOf = (i: number): Vector[] => [stems.vectors[i], pairs.vectors[i]];
  const others = texts.flatMap(({ company }, i) => (wanted.has(company.id) ? [] : i));
  const stride = Math.ceil(others.length / BACKGROUND);
  const weights = fit(
    [...examples, ...others.filter((_, at) => at % stride === 0)].map(rowOf),
    examples.length,
    pairs.frequencies.length,
  );
  const length = Math.sqrt(product(weights, weights)) || 1;
  await breathe();

  /** A text's terms as it spells them, but for those that mean nothing alone. */
  function spellings(i: number): Map<number, string> {
    const [found, sequence] = [new Map<number, string>(), stems.sequences[i]];
    const words = texts[i].lines.flatMap((line) => [
      ...line.words.map(({ plain }) => (FUNCTION_WORDS.has(plain) || /^(.|\d+)$/.test(plain) ? '' : plain)),
      '',
    ]);
    for (const [at, word] of words.entries()) {
      const pair = word && words[at + 1] ? pairs.numberOf(sequence[at], sequence[at + 1]) : undefined;
      if (word && !found.has(sequence[at])) found.set(sequence[at], word);
      if (pair !== undefined && !found.has(pair)) found.set(pair, `${word} ${words[at + 1]}`);
    }
    return found;
  }
  const strongest = (all: { text?: string; strength: number }[], most: number): string[] =>
    all
      .filter(({ text, strength }) => text && strength > 0)
      .sort((a, b) => b.strength - a.strength)
      .slice(0, most)
      .map(({ text = '' }) => text);
  function reasonsFor(i: number): string[] {
    const spelt = spellings(i);
    return strongest(
      rowOf(i).flatMap(({ terms, values }) =>
        Array.from(terms, (term, at) => ({ text: spelt.get(term), strength: values[at] * weights[term] })),
      ),
      TERMS_SHOWN,
    );
  }

  const ranked = others
    .map((i) => ({ i, score: (dot(stems.vectors[i], weights) + dot(pairs.vectors[i], weights)) / length }))
    .sort((a, b) => b.score - a.score || compareText(texts[a.i].company.id, texts[b.i].company.id));
  const shared = [
    ...groupBy(
      examples.flatMap((i) => [...spellings(i)]),
      ([term]) => term,
    ),
  ];
  return {
    neighbours: ranked.slice(0, count).map(({ i, score }) => ({
      company: texts[i].company,
      score: Math.round(1e4 * Math.min(1, Math.max(0, score))) / 100,
      terms: reasonsFor(i),
    })),
    // A pair has had half the weight of a word, and makes the better phrase.
    phrases: strongest(
      shared
        .filter(([, uses]) => uses.length >= Math.min(2, examples.length))
        .map(([term, [[, text]]]) => ({ text, strength: weights[term] * text.split(' ').length })),
      PHRASES,
    ),
  };
}
