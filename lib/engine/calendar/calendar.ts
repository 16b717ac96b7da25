import { cached } from '../collections';
import { addDays, isWeekend, yearOf, type Day } from '../day';

export type Closure = 'closed' | 'early';
export type DayKind = 'open' | Closure;

/** An exchange's or a payment system's days. Weekends are closed, unless a change opens one. */
export class Calendar {
  private readonly years = new Map<number, ReadonlyMap<Day, Closure>>();
  private readonly counts = new Map<string, number>();
  private readonly kinds = new Map<Day, DayKind>();

  constructor(
    readonly name: string,
    private readonly closuresIn: (year: number) => ReadonlyMap<Day, Closure>,
    private readonly changes: ReadonlyMap<Day, DayKind> = new Map(),
  ) {}

  kind(day: Day): DayKind {
    return cached(this.kinds, day, () => {
      const changed = this.changes.get(day);
      if (changed) return changed;
      if (isWeekend(day)) return 'closed';
      return cached(this.years, yearOf(day), () => this.closuresIn(yearOf(day))).get(day) ?? 'open';
    });
  }

  /** Not closed: a day that closes early is open. */
  isOpen(day: Day): boolean {
    return this.kind(day) !== 'closed';
  }

  /** The open day that lies `count` open days later, or earlier if negative. */
  shift(day: Day, count: number): Day {
    let result = day;
    for (let left = Math.abs(count); left > 0;) {
      result = addDays(result, Math.sign(count));
      if (this.isOpen(result)) left--;
    }
    return result;
  }

  following(day: Day): Day {
    return this.isOpen(day) ? day : this.shift(day, 1);
  }

  preceding(day: Day): Day {
    return this.isOpen(day) ? day : this.shift(day, -1);
  }

  /** Open days, both ends included. */
  openDays(from: Day, to: Day): Day[] {
    const days: Day[] = [];
    for (let day = from; day <= to; day = addDays(day, 1)) if (this.isOpen(day)) days.push(day);
    return days;
  }

  /** Every company on an exchange asks for the same period in turn. */
  countOpen(from: Day, to: Day): number {
    return cached(this.counts, from + to, () => this.openDays(from, to).length);
  }

  /** Weekdays that are closed or close early, both ends included. */
  closures(from: Day, to: Day): { day: Day; kind: Closure }[] {
    const found: { day: Day; kind: Closure }[] = [];
    for (let day = from; day <= to; day = addDays(day, 1)) {
      const kind = this.kind(day);
      if (kind !== 'open' && !isWeekend(day)) found.push({ day, kind });
    }
    return found;
  }
}
