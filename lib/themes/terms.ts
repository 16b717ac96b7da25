import { setImmediate as breathe } from 'node:timers/promises';
import type { Text } from './corpus';
import type { Line } from './lines';

/** Some terms' numbers, each with its weight in one text. */
export interface Vector {
  terms: Int32Array;
  values: Float32Array;
}

/** Saying a thing again adds less each time. */
export const damped = (count: number): number => 1 + Math.log(count);

/** The first sentence counts twice, and every other once. */
export const countIn = ({ emphasis }: Line): number => Math.max(1, emphasis);

/** The descriptions as TF-IDF vectors over word stems, each of length 1. */
export interface Terms {
  /** Each text's stems in order, with -1 after each sentence. */
  sequences: Int32Array[];
  vectors: Vector[];
  /** What each vector was divided by. */
  lengths: Float64Array;
  /** In how many texts each stem is. */
  frequencies: number[];
}

/** A term of one text alone joins it to no other. */
export const rarity = (frequency: number, texts: number): number =>
  frequency > 1 ? Math.log((texts + 1) / frequency) : 0;

export async function termsOf(texts: readonly Text[]): Promise<Terms> {
  const numbers = new Map<string, number>();
  const [sequences, vectors, frequencies] = [[] as Int32Array[], [] as Vector[], [] as number[]];
  for (const [i, { lines }] of texts.entries()) {
    const [sequence, counts] = [[] as number[], new Map<number, number>()];
    for (const line of lines) {
      for (const { stem } of line.words) {
        let term = numbers.get(stem);
        if (term === undefined) numbers.set(stem, (term = frequencies.push(0) - 1));
        counts.set(term, (counts.get(term) ?? 0) + countIn(line));
        sequence.push(term);
      }
      sequence.push(-1);
    }
    const vector = { terms: new Int32Array(counts.size), values: new Float32Array(counts.size) };
    let at = 0;
    for (const [term, count] of counts) {
      frequencies[term]++;
      vector.terms[at] = term;
      vector.values[at++] = damped(count);
    }
    sequences.push(Int32Array.from(sequence));
    vectors.push(vector);
    if (i % 500 === 0) await breathe();
  }
  const rarities = frequencies.map((frequency) => rarity(frequency, texts.length));
  const lengths = new Float64Array(texts.length);
  for (const [i, { terms, values }] of vectors.entries()) {
    for (let at = 0; at < terms.length; at++) lengths[i] += (values[at] *= rarities[terms[at]]) ** 2;
    lengths[i] = Math.sqrt(lengths[i]) || 1;
    for (let at = 0; at < terms.length; at++) values[at] /= lengths[i];
  }
  return { sequences, vectors, lengths, frequencies };
}

/** A pair of words says much of what its two words have said already. */
const PAIR_WEIGHT = 0.5;

/** The pairs of words that some texts have, as further terms, numbered after the stems. */
export interface Pairs {
  numberOf(first: number, second: number): number | undefined;
  vectors: Vector[];
  frequencies: number[];
}

export function pairsIn(
  examples: readonly number[],
  texts: readonly Text[],
  { sequences, lengths, frequencies: ofStems }: Terms,
): Pairs {
  const after: (Map<number, number> | undefined)[] = new Array<undefined>(ofStems.length).fill(undefined);
  const frequencies = [...ofStems];
  for (const sequence of examples.map((i) => sequences[i]))
    for (let at = 1; at < sequence.length; at++) {
      const [first, second] = [sequence[at - 1], sequence[at]];
      if (first >= 0 && second >= 0 && !after[first]?.has(second))
        (after[first] ??= new Map()).set(second, frequencies.push(0) - 1);
    }
  const numberOf = (first: number, second: number): number | undefined => after[first]?.get(second);
  const vectors = sequences.map((sequence, i): Vector => {
    const counts = new Map<number, number>();
    for (let at = 0, line = 0; at < sequence.length - 1; at++) {
      if (sequence[at] < 0) line++;
      const term = sequence[at] < 0 ? undefined : numberOf(sequence[at], sequence[at + 1]);
      if (term !== undefined) counts.set(term, (counts.get(term) ?? 0) + countIn(texts[i].lines[line]));
    }
    for (const term of counts.keys()) frequencies[term]++;
    return { terms: new Int32Array([...counts.keys()]), values: new Float32Array([...counts.values()]) };
  });
  for (const [i, { terms, values }] of vectors.entries())
    for (let at = 0; at < terms.length; at++)
      values[at] = (PAIR_WEIGHT * damped(values[at]) * rarity(frequencies[terms[at]], texts.length)) / lengths[i];
  return { numberOf, vectors, frequencies };
}
