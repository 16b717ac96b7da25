import { cached, groupBy } from '../collections';
import { yearOf, type Day } from '../day';
import { XNYS, XTSE } from './americas';
import { Calendar, type Closure } from './calendar';
import * as europe from './europe';
import { closuresOf, type Holiday } from './holiday';
import { XTKS } from './japan';
import { XASX, XNZE } from './pacific';

const { EURONEXT, ...EUROPE } = europe;

const BUILT_IN = new Map<string, readonly Holiday[]>(
  Object.entries({
    ...EUROPE,
    WEEKDAYS: [],
    XAMS: EURONEXT,
    XBRU: EURONEXT,
    XPAR: EURONEXT,
    XETR: EUROPE.XFRA,
    XNAS: XNYS,
    XNYS,
    XTSE,
    XASX,
    XNZE,
    XTKS,
  }),
);

export const BUILT_IN_CALENDARS: readonly string[] = [...BUILT_IN.keys()].sort();

export interface HolidayRow {
  exchange: string;
  date: Day;
  kind: Closure;
}

/** The built-in calendars, with a `holidays` table replacing each exchange and year that it mentions. */
export class Calendars {
  private readonly given: Map<string, HolidayRow[]>;
  private readonly calendars = new Map<string, Calendar>();

  constructor(holidays: readonly HolidayRow[] = []) {
    this.given = groupBy(holidays, (row) => `${row.exchange} ${yearOf(row.date)}`);
  }

  /** An exchange that nothing is known about counts as open on weekdays. */
  get(name: string): Calendar {
    const closuresIn = (year: number): Map<Day, Closure> => {
      const rows = this.given.get(`${name} ${year}`);
      return rows ? new Map(rows.map((row) => [row.date, row.kind])) : closuresOf(BUILT_IN.get(name) ?? [], year);
    };
    return cached(this.calendars, name, () => new Calendar(name, closuresIn));
  }

  knows(name: string): boolean {
    return BUILT_IN.has(name) || [...this.given.values()].some(([row]) => row.exchange === name);
  }

  /** The years in which an exchange's holidays are unknown. */
  private unknownYears(name: string, from: Day, to: Day): number[] {
    if (BUILT_IN.has(name)) return [];
    const years = Array.from({ length: yearOf(to) - yearOf(from) + 1 }, (_, i) => yearOf(from) + i);
    return years.filter((year) => !this.given.has(`${name} ${year}`));
  }

  /** A warning that names those of the exchanges whose holidays are unknown in the period. */
  warnings(names: Iterable<string>, from: Day, to: Day): string[] {
    const gaps = [...new Set(names)].sort().flatMap((name) => {
      const years = this.unknownYears(name, from, to);
      if (years.length === 0) return [];
      return years.length > yearOf(to) - yearOf(from) ? [name] : [`${name} (${years.join(', ')})`];
    });
    if (gaps.length === 0) return [];
    return [
      `No holidays are known for ${gaps.join(', ')}, so every weekday counts as open there. Add them to the holidays table.`,
    ];
  }
}
