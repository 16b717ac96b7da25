import { groupBy, lastAtMost } from '../collections';
import type { Day } from '../day';

/** Dated rows, each of which holds from its date until the next. */
export class Timeline<Row> {
  readonly rows: readonly Row[];
  private readonly days: readonly Day[];

  constructor(rows: readonly Row[], dayOfRow: (row: Row) => Day) {
    const days = rows.map(dayOfRow);
    const inOrder = days.every((day, i) => i === 0 || days[i - 1] <= day);
    // There are far fewer days to sort than rows.
    const byDay = inOrder ? undefined : groupBy(rows, dayOfRow);
    this.rows = byDay ? [...byDay.keys()].sort().flatMap((day) => byDay.get(day) ?? []) : [...rows];
    this.days = inOrder ? days : this.rows.map(dayOfRow);
  }

  /** The latest row on or before the day. */
  at(day: Day): Row | undefined {
    return this.rows[lastAtMost(this.days, day)];
  }

  /** Rows dated after the first day, and up to the second. */
  between(after: Day, upTo: Day): Row[] {
    return this.rows.slice(lastAtMost(this.days, after) + 1, lastAtMost(this.days, upTo) + 1);
  }

  get lastDay(): Day | undefined {
    return this.days.at(-1);
  }
}
