import { cached } from '../../engine/collections';
import { formatNumber, listed } from '../../wording/format';

const EXAMPLES = 5;
const LONGEST_EXAMPLE = 40;

export const shortened = (text: string): string =>
  text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE).toWellFormed()}…` : text;

/** What the reader has passed over, converted or taken for granted in one file, for its author to see. */
export class Notes {
  private said = new Map<string, { count: number; examples: Map<string, number> }>();
  private rows = new Set<string>();

  /** A whole sentence. */
  add(text: string): void {
    cached(this.said, text, () => ({ count: 0, examples: new Map() }));
  }

  /** One more of something, such as "Totals are passed over". */
  count(what: string, row: number, example = '', most = EXAMPLES): void {
    const tally = cached(this.said, what, () => ({ count: 0, examples: new Map<string, number>() }));
    tally.count++;
    if (tally.examples.size < most && !tally.examples.has(example)) tally.examples.set(example, row);
  }

  /** The same for a whole row, which may be read once for each of its columns. */
  countRow(what: string, row: number, example?: string): void {
    if (this.rows.size < this.rows.add(`${row} ${what}`).size) this.count(what, row, example);
  }

  /** A copy, for a reading that may have to begin again. */
  draft(): Notes {
    const copy = new Notes();
    copy.adopt(this);
    return copy;
  }

  adopt({ said, rows }: Notes): void {
    this.said = structuredClone(said);
    this.rows = new Set(rows);
  }

  list(): string[] {
    return [...this.said].map(([what, { count, examples }]) => {
      if (count === 0) return what;
      const places = [...examples].map(([example, row]) => `row ${row}${example && ` (${shortened(example)})`}`);
      return `${what}: ${formatNumber(count)}, ${count > places.length ? 'such as' : 'in'} ${listed(places)}.`;
    });
  }
}
