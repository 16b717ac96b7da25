import { compareText, groupBy } from '../../../engine/collections';
import type { StoredRow } from './decided-rows';

/** A table's rows, in the order of the key under which a later import replaces them. It never changes. */
export class KeyedTable {
  static readonly EMPTY = new KeyedTable([], []);

  private constructor(
    readonly rows: readonly StoredRow[],
    /** Those of each row. */
    readonly values: readonly unknown[],
  ) {}

  get(key: string): StoredRow[] | undefined {
    const [first, end] = this.span(key);
    return first < end ? this.rows.slice(first, end) : undefined;
  }

  /** Without the rows of some keys, and with others in place of those of their own. Those come oldest import first. */
  with(rows: readonly StoredRow[], without: readonly string[] = []): KeyedTable {
    const incoming = groupBy(rows, ({ key }) => key);
    const room = this.rows.length + rows.length;
    const [all, values] = [new Array<StoredRow>(room), new Array<unknown>(room)];
    let [read, written] = [0, 0];
    const copyUpTo = (end: number): void => {
      for (; read < end; read++, written++) {
        all[written] = this.rows[read];
        values[written] = this.values[read];
      }
    };
    for (const key of [...incoming.keys(), ...without.filter((each) => !incoming.has(each))].sort(compareText)) {
      const [first, end] = this.span(key, read);
      copyUpTo(first);
      read = end;
      const own = incoming.get(key) ?? [];
      for (const row of own)
        if (row.importId === own[own.length - 1].importId) [all[written], values[written++]] = [row, row.values];
    }
    copyUpTo(this.rows.length);
    all.length = values.length = written;
    return new KeyedTable(all, values);
  }

  private span(key: string, from = 0): [first: number, end: number] {
    let [first, end] = [from, this.rows.length];
    while (first < end) {
      const middle = (first + end) >>> 1;
      if (this.rows[middle].key < key) first = middle + 1;
      else end = middle;
    }
    while (this.rows[end]?.key === key) end++;
    return [first, end];
  }
}
