import type { Revision } from '../../../engine/calculator';
import type { Calendars, HolidayRow } from '../../../engine/calendar/calendars';
import { cached, groupBy } from '../../../engine/collections';
import { addDays, dayFromNumber, dayOf, earlier, yearOf, type Day } from '../../../engine/day';
import { TABLE_NAMES, TABLES, type TableName } from '../../../files/tables/definitions';
import { db } from '../../base/db';
import { canonical } from '../../base/hash';
import { DECIDED_OVER, type StoredRow } from './decided-rows';
import { loadCalendars } from './load-market';
import type { MarketDelta, StoredMarket } from './market-state';
import { rowsOf } from './stored-rows';

type Effect = 'level' | 'selection';

/** For each table that has changed, the first day on which that can move a level, and a selection. */
export type MarketChange = Map<TableName, Partial<Record<Effect, Day>>>;

const ANY_DAY: Day = '1900-01-01';

/** A closure can move a duty back to the open day before it. */
const ROLLS_BACK_DAYS = 7;

/** The first day that a year of an exchange's holidays makes a difference to. */
function firstRedated({ exchange, date }: HolidayRow, [before, after]: readonly Calendars[]): Day | undefined {
  const [first, last] = [dayOf(yearOf(date), 1, 1), dayOf(yearOf(date), 12, 31)];
  const [was, now] = [before.get(exchange), after.get(exchange)];
  const differing = [...was.closures(first, last), ...now.closures(first, last)]
    .map(({ day }) => day)
    .sort()
    .find((day) => was.kind(day) !== now.kind(day));
  return differing && addDays(differing, -ROLLS_BACK_DAYS);
}

/** `earlierOf` gives what was on record under a row's key before. `calendars` are those before and after. */
function changeOf(
  rows: readonly StoredRow[],
  firstClose: Day | undefined,
  earlierOf: (row: StoredRow) => readonly StoredRow[],
  calendars: readonly Calendars[],
): MarketChange {
  const change: MarketChange = new Map(firstClose ? [['prices', { level: firstClose, selection: firstClose }]] : []);
  for (const row of rows) {
    const table = DECIDED_OVER.get(row.table) ?? (row.table as TableName);
    const { datedBy, yearly } = TABLES[table];
    const dated: Day | undefined = yearly
      ? firstRedated(row.values as HolidayRow, calendars)
      : datedBy
        ? Reflect.get(Object(row.values), datedBy)
        : ANY_DAY;
    if (!dated) continue;
    const day = table === 'calendar_changes' ? addDays(dated, -ROLLS_BACK_DAYS) : dated;
    const days = cached(change, table, (): Partial<Record<Effect, Day>> => ({}));
    for (const effect of ['level', 'selection'] as const) {
      const ignores = TABLES[table][effect]?.ignores;
      const read = ({ values }: StoredRow): string =>
        canonical(Object.fromEntries(Object.entries(Object(values)).filter(([name]) => !ignores?.includes(name))));
      if (!ignores || earlierOf(row).some((other) => read(other) !== read(row)))
        days[effect] = earlier(day, days[effect] ?? day);
    }
  }
  return change;
}

/** What some rows change, between a market without them and one with them, either way round. */
export function changeBy({ rows, prices }: MarketDelta, ...markets: [StoredMarket, StoredMarket]): MarketChange {
  const firstCloses = prices.flatMap((columns) => [...columns.values()].map(({ days }) => dayFromNumber(days[0])));
  const earlierOf = ({ table, key }: StoredRow): StoredRow[] =>
    markets.flatMap((each) => each.rows.get(table)?.get(key) ?? []);
  return changeOf(
    rows,
    firstCloses.sort().at(0),
    earlierOf,
    markets.map(({ market }) => market.calendars),
  );
}

/** What was stored or withdrawn after one version of the market, and up to another. */
export async function changeBetween(after: number, upTo: number): Promise<MarketChange> {
  const imports = await db().import.findMany({
    where: { id: { gt: after, lte: upTo } },
    select: { id: true, withdraws: true },
  });
  const ids = imports.map(({ id, withdraws }) => withdraws ?? id);
  const [{ day }] = await db().$queryRaw<{ day: Day | null }[]>`
    SELECT min(day)::text AS day FROM "Price"
    WHERE "importId" BETWEEN ${Math.min(...ids, upTo)} AND ${upTo} AND "importId" = ANY(${ids}::int[])`;
  const rows = await rowsOf(ids);
  const compared = TABLE_NAMES.filter(
    (table) => (TABLES[table].level ?? TABLES[table].selection)?.ignores && rows.some((row) => row.table === table),
  );
  const before =
    compared.length > 0
      ? await db().marketRow.findMany({ where: { table: { in: compared }, importId: { lte: after } } })
      : [];
  const byKey = groupBy(before, ({ table, key }) => `${table}\n${key}`);
  return changeOf(rows, day ?? undefined, ({ table, key }) => byKey.get(`${table}\n${key}`) ?? [], [
    await loadCalendars(after),
    await loadCalendars(upTo),
  ]);
}

/** The first day on which a change can move an index's level, or its selection. None if it cannot. */
export const firstDayOf = (
  change: MarketChange,
  effect: Effect,
  { versions }: { versions: readonly Revision[] },
): Day | undefined =>
  [...change]
    .flatMap(([table, days]) =>
      versions.some(({ rulebook }) => TABLES[table][effect]?.readBy(rulebook)) ? (days[effect] ?? []) : [],
    )
    .sort()
    .at(0);
