import { cached, groupBy } from '../collections';
import { isWeekend, yearOf, type Day } from '../day';
import { EDITION } from '../edition';
import { XNYS, XTSE } from './americas';
import { Calendar, type Closure, type DayKind } from './calendar';
import * as europe from './europe';
import { exchangeBehind, exchangeCode, nearestExchange } from './exchanges';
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

/** One day that is not as its exchange's calendar has it. */
export interface CalendarChangeRow {
  exchange: string;
  date: Day;
  kind: DayKind;
}

/** The built-in calendars, with a `holidays` table replacing each exchange and year that it mentions, and single changes on top. */
export class Calendars {
  private readonly given: Map<string, HolidayRow[]>;
  private readonly calendars = new Map<string, Calendar>();

  constructor(
    holidays: readonly HolidayRow[] = [],
    private readonly changes: readonly CalendarChangeRow[] = [],
    private readonly edition = EDITION,
  ) {
    this.given = groupBy(holidays, (row) => `${row.exchange} ${yearOf(row.date)}`);
  }

  /** A name, and then those whose days it keeps where it has none of its own. The first edition took a name as it was. */
  private lineOf(name: string): string[] {
    return this.edition < 2 ? [name] : [...new Set([name, exchangeCode(name), exchangeBehind(name)])];
  }

  private builtIn(name: string): readonly Holiday[] | undefined {
    return BUILT_IN.get(this.lineOf(name).at(-1) ?? name);
  }

  private givenFor(name: string, year: number): HolidayRow[] | undefined {
    return this.lineOf(name)
      .map((each) => this.given.get(`${each} ${year}`))
      .find(Boolean);
  }

  /** An exchange that nothing is known about counts as open on weekdays. */
  get(name: string): Calendar {
    return cached(this.calendars, name, () => {
      const closuresIn = (year: number): Map<Day, Closure> => {
        const rows = this.givenFor(name, year);
        return rows ? new Map(rows.map((row) => [row.date, row.kind])) : closuresOf(this.builtIn(name) ?? [], year);
      };
      const changes = this.lineOf(name)
        .toReversed()
        .flatMap((each) => this.changes.filter(({ exchange }) => exchange === each));
      return new Calendar(name, closuresIn, new Map(changes.map(({ date, kind }) => [date, kind])));
    });
  }

  knows(name: string): boolean {
    const rows = [...[...this.given.values()].map(([row]) => row), ...this.changes];
    return !!this.builtIn(name) || rows.some(({ exchange }) => this.lineOf(name).includes(exchange));
  }

  /** The built-in calendar that an unknown name was probably meant to be. */
  meantBy(name: string): string | undefined {
    return this.knows(name) ? undefined : nearestExchange(name, BUILT_IN_CALENDARS);
  }

  /** The years in which an exchange's holidays are unknown. */
  private unknownYears(name: string, from: Day, to: Day): number[] {
    if (this.builtIn(name)) return [];
    const years = Array.from({ length: yearOf(to) - yearOf(from) + 1 }, (_, i) => yearOf(from) + i);
    return years.filter((year) => !this.givenFor(name, year));
  }

  /** A warning for each year of the `holidays` table that leaves out days on which the built-in calendar is closed. */
  droppedHolidays(isWanted: (exchange: string, year: number) => boolean): string[] {
    return [...this.given.values()].flatMap(([{ exchange, date }]) => {
      const year = yearOf(date);
      if (!isWanted(exchange, year)) return [];
      const dropped = [...closuresOf(this.builtIn(exchange) ?? [], year)]
        .filter(([day, kind]) => kind === 'closed' && !isWeekend(day) && this.get(exchange).kind(day) === 'open')
        .map(([day]) => day)
        .sort();
      return dropped.length > 0
        ? `The holidays table replaces all of ${year} for ${exchange}, and so opens ${dropped.length} of its usual holidays: ${dropped.join(', ')}. To change single days, use the calendar_changes table.`
        : [];
    });
  }

  /** Warnings about those of the exchanges whose holidays are unknown in the period, or have been left out. */
  warnings(names: Iterable<string>, from: Day, to: Day): string[] {
    const all = [...new Set(names)].sort();
    const gaps = all.flatMap((name) => {
      const years = this.unknownYears(name, from, to);
      if (years.length === 0) return [];
      const meant = this.meantBy(name);
      if (meant) return [`${name} (is ${meant} meant?)`];
      return years.length > yearOf(to) - yearOf(from) ? [name] : [`${name} (${years.join(', ')})`];
    });
    const dropped = this.droppedHolidays(
      (exchange, year) =>
        yearOf(from) <= year && year <= yearOf(to) && all.some((name) => this.lineOf(name).includes(exchange)),
    );
    if (gaps.length === 0) return dropped;
    return [
      `No holidays are known for ${gaps.join(', ')}, so every weekday counts as open there. Add them to the holidays table.`,
      ...dropped,
    ];
  }
}
