import { groupBy, lastAtMost } from '../../engine/collections';
import { dayFromNumber } from '../../engine/day';
import type { PriceColumn } from '../../engine/market/price-columns';
import type { MarketRows } from '../../engine/market/rows';
import type { ScaledColumn } from '../../engine/market/scaled-column';
import { TABLES } from '../../files/tables/definitions';
import type { NumberedRow } from '../../files/tables/read-table';
import { canonical } from '../hash';

type Row = MarketRows[keyof MarketRows];

/** What a later import replaces: one row as a rule, but a committee's list, a year's holidays or a group as a whole. */
export function supersedingKey(table: keyof MarketRows, row: Row): string {
  const cells = new Map<string, unknown>(Object.entries(row));
  const of = (...names: readonly string[]): string => names.map((name) => cells.get(name) ?? '').join('\n');
  if (table === 'compositions') return of('index', 'date');
  if (table === 'holidays') return of('exchange', 'date').slice(0, -'-MM-DD'.length);
  return table === 'country_groups' ? of('group') : of(...TABLES[table].key);
}

/** The rows that say something that the workspace does not hold yet. */
export function newRows(
  table: keyof MarketRows,
  incoming: readonly NumberedRow<Row>[],
  stored: readonly Row[] = [],
): (NumberedRow<Row> & { key: string })[] {
  const known = groupBy(stored, (row) => supersedingKey(table, row));
  const content = (rows: readonly Row[]): string => rows.map(canonical).sort().join();
  return [...groupBy(incoming, ({ values }) => supersedingKey(table, values))]
    .filter(([key, rows]) => content(rows.map(({ values }) => values)) !== content(known.get(key) ?? []))
    .flatMap(([key, rows]) => rows.map((row) => ({ ...row, key })));
}

function textAt({ units, scale }: ScaledColumn, i: number): string {
  if (scale === 0) return String(units[i]);
  const digits = String(units[i]).padStart(scale + 1, '0');
  return `${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(/\.?0*$/, '');
}

/** One security's new or changed closes, as `[day, close, volume, row]`. */
export function* newCloses(
  incoming: PriceColumn,
  stored: PriceColumn | undefined,
): Generator<[string, string, string, number]> {
  for (const [i, day] of incoming.days.entries()) {
    const [close, volume] = [textAt(incoming.closes, i), textAt(incoming.volumes, i)];
    const at = stored ? lastAtMost(stored.days, day) : -1;
    const known =
      stored?.days[at] === day && textAt(stored.closes, at) === close && textAt(stored.volumes, at) === volume;
    if (!known) yield [dayFromNumber(day), close, volume, incoming.rows[i]];
  }
}
