import { cached, groupBy } from '../collections';
import type { Day } from '../day';
import { Timeline } from './timeline';

/** What lies between the start and the end that two lists have in common. */
function differingParts<T>(was: readonly T[], now: readonly T[]): [was: T[], now: T[]] {
  const shorter = was === now ? 0 : Math.min(was.length, now.length);
  let [start, end] = [was === now ? now.length : 0, 0];
  while (start < shorter && was[start] === now[start]) start++;
  while (start + end < shorter && was[was.length - 1 - end] === now[now.length - 1 - end]) end++;
  return [was.slice(start, was.length - end), now.slice(start, now.length - end)];
}

/** A table as one timeline for each key. Each is put in order when it is first asked for. */
export class Timelines<Row extends { date: Day }> {
  private readonly groups: Map<string, readonly Row[]>;
  private readonly made: WeakMap<readonly Row[], Timeline<Row>>;

  /** What `earlier` has of the same rows is shared with it. */
  constructor(
    private readonly rows: readonly Row[] = [],
    keyOf: (row: Row) => string,
    earlier?: Timelines<Row>,
  ) {
    const [removed, added] = earlier ? differingParts(earlier.rows, rows) : [[], rows];
    const gone = new Set(removed);
    this.made = earlier?.made ?? new WeakMap();
    this.groups = new Map(earlier?.groups);
    for (const key of new Set(removed.map(keyOf))) {
      const left = this.groups.get(key)?.filter((row) => !gone.has(row));
      if (left?.length) this.groups.set(key, left);
      else this.groups.delete(key);
    }
    const areLast = added.at(-1) === rows.at(-1);
    for (const [key, own] of groupBy(added, keyOf)) {
      const known = this.groups.get(key);
      const days = new Set(known && !areLast ? own.map(({ date }) => date) : []);
      // Of two rows of one day the later in the table holds, so those must keep its order.
      const shareDay = days.size > 0 && known?.some(({ date }) => days.has(date));
      this.groups.set(key, shareDay ? rows.filter((row) => keyOf(row) === key) : (known?.concat(own) ?? own));
    }
  }

  get(key: string): Timeline<Row> | undefined {
    const rows = this.groups.get(key);
    return rows && cached(this.made, rows, () => new Timeline(rows, (row) => row.date));
  }

  /** Each key's latest row on or before a day. */
  allAt(day: Day): Row[] {
    return [...this.groups.keys()].flatMap((key) => this.get(key)?.at(day) ?? []);
  }
}
