import { setImmediate as breathe } from 'node:timers/promises';
import { linesOf, type Line } from './lines';
import { scoreOfLines } from './score';
import type { Theme } from './theme';
import type { Described } from './universe';

/** One company's description, read once. */
export interface Text {
  company: Described;
  lines: Line[];
}

/** About a fiftieth of a second's work, after which a page gets its turn. */
const AT_A_TIME = 200;

/** Every description that there is. What an `earlier` reading has is not read again. */
export async function readTexts(companies: readonly Described[], earlier: readonly Text[] = []): Promise<Text[]> {
  const known = new Map(earlier.map((text) => [text.company.id, text]));
  const texts: Text[] = [];
  let read = 0;
  for (const company of companies) {
    const { id, name, description } = company;
    if (!description) continue;
    const was = known.get(id);
    const isSame = was?.company.description === description && was.company.name === name;
    texts.push({ company, lines: isSame ? was.lines : linesOf(description, name) });
    if (!isSame && ++read % AT_A_TIME === 0) await breathe();
  }
  return texts;
}

/** Each one's score for a theme, in their order. */
export async function scoresOf(theme: Theme, texts: readonly Text[]): Promise<Float64Array> {
  const scores = new Float64Array(texts.length);
  for (const [i, { lines }] of texts.entries()) {
    scores[i] = scoreOfLines(theme, lines);
    if (i % (10 * AT_A_TIME) === 0) await breathe();
  }
  return scores;
}
