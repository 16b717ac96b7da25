import { groupBy } from '../../../engine/collections';
import { dayFromNumber } from '../../../engine/day';
import { closesAt, overlaid, type PriceColumn } from '../../../engine/market/price-columns';
import type { MarketRows } from '../../../engine/market/rows';
import { Problems } from '../../../files/input-error';
import type { FileReading, GivenFile, RowTable } from '../../../files/read-files';
import type { TableName } from '../../../files/tables/definitions';
import type { NumberedRow } from '../../../files/tables/read-table';
import { plural } from '../../../wording/format';
import type { MarketDelta, StoredMarket } from '../../record/market/market-state';
import { compareCloses, sameRows, supersedingKey, textAt } from '../../record/market/new-rows';

/** A row that takes another's place. */
export interface ChangedRow {
  row: number;
  what: string;
  was: string;
  now: string;
}

export interface TableCounts {
  table: TableName;
  /** The file's. */
  name: string;
  read: number;
  added: number;
  changed: number;
}

/** What one table of one file says that the workspace does not hold yet. */
export interface PlannedTable extends TableCounts {
  file: GivenFile;
  rows: (NumberedRow<unknown> & { key: string })[];
  prices: Map<string, PriceColumn>;
  /** The first few. */
  changes: ChangedRow[];
}

const CHANGES_SHOWN = 200;

/** The cells in which two rows differ. */
function differing(before: readonly unknown[], after: readonly unknown[]): Pick<ChangedRow, 'was' | 'now'> {
  if (before.length > 1 || after.length > 1)
    return { was: plural(before.length, 'row'), now: `${plural(after.length, 'row')}, in place of them all` };
  const [was, now] = [before[0], after[0]] as Record<string, unknown>[];
  const names = Object.keys({ ...was, ...now }).filter((name) => was[name] !== now[name]);
  const cells = (row: Record<string, unknown>): string =>
    names.map((name) => `${name} ${String(row[name] ?? 'empty').slice(0, 80)}`).join(', ');
  return { was: cells(was), now: cells(now) };
}

const CLASH = 'differs from another file of this import. Keep one, or import them one after the other';

/** Compares what was read with what is stored. Where two files say the same, the second counts as unchanged. */
export function planImport(stored: StoredMarket, readings: readonly FileReading[]): PlannedTable[] {
  const problems = new Problems();
  const earlierRows = new Map<string, unknown[]>();
  const earlierPrices = new Map<string, PriceColumn>();

  function planRows(plan: PlannedTable, table: RowTable, incoming: readonly NumberedRow<MarketRows[RowTable]>[]): void {
    plan.read = incoming.length;
    for (const [key, rows] of groupBy(incoming, ({ values }) => supersedingKey(table, values))) {
      const [values, what, row] = [rows.map((each) => each.values), key.trim().replaceAll('\n', ' '), rows[0].row];
      const twin = earlierRows.get(`${table}\n${key}`);
      earlierRows.set(`${table}\n${key}`, values);
      if (twin && !sameRows(twin, values)) problems.add({ file: plan.name, row, value: what, message: CLASH });
      const known = stored.rows
        .get(table)
        ?.get(key)
        ?.map((each) => each.values);
      if (twin || (known && sameRows(known, values))) continue;
      for (const each of rows) plan.rows.push({ ...each, key });
      plan[known ? 'changed' : 'added'] += rows.length;
      if (known && plan.changes.length < CHANGES_SHOWN) plan.changes.push({ row, what, ...differing(known, values) });
    }
  }

  function planPrices(plan: PlannedTable, id: string, column: PriceColumn): void {
    plan.read += column.days.length;
    const [known, twin] = [stored.prices.get(id), earlierPrices.get(id)];
    earlierPrices.set(id, overlaid(twin, column));
    if (!known && !twin) {
      plan.added += column.days.length;
      return void plan.prices.set(id, column);
    }
    const what = (i: number): string => `${dayFromNumber(column.days[i])} ${id}`;
    const figures = ({ closes, volumes }: PriceColumn, i: number): object[] => [
      { close: textAt(closes, i), volume: textAt(volumes, i) },
    ];
    const repeated = new Set<number>();
    for (const [i, outcome] of twin ? compareCloses(column, twin) : []) {
      if (outcome !== 'new') repeated.add(i);
      if (outcome === 'changed') problems.add({ file: plan.name, row: column.rows[i], value: what(i), message: CLASH });
    }
    const kept: number[] = [];
    for (const [i, outcome, at] of compareCloses(column, known)) {
      if (outcome === 'same' || repeated.has(i)) continue;
      kept.push(i);
      plan[outcome === 'new' ? 'added' : 'changed']++;
      if (known && outcome === 'changed' && plan.changes.length < CHANGES_SHOWN)
        plan.changes.push({ row: column.rows[i], what: what(i), ...differing(figures(known, at), figures(column, i)) });
    }
    if (kept.length > 0) plan.prices.set(id, closesAt(column, kept));
  }

  const plans = readings.flatMap(({ file, contents }) =>
    contents.map((content) => {
      const plan: PlannedTable = {
        file,
        table: content.table,
        name: file.name,
        read: 0,
        added: 0,
        changed: 0,
        rows: [],
        prices: new Map(),
        changes: [],
      };
      if (content.table === 'prices') for (const [id, column] of content.prices) planPrices(plan, id, column);
      else planRows(plan, content.table, content.rows);
      return plan;
    }),
  );

  problems.throwIfAny();
  return plans;
}

export const plannedDelta = (plans: readonly PlannedTable[], importId: number): MarketDelta => ({
  rows: plans.flatMap(({ table, rows }) => rows.map(({ key, values }) => ({ table, key, values, importId }))),
  prices: plans.map(({ prices }) => prices),
});

export const countsOf = ({ table, name, read, added, changed }: TableCounts): TableCounts => ({
  table,
  name,
  read,
  added,
  changed,
});

export const storedRows = (tables: readonly TableCounts[]): number =>
  tables.reduce((count, { added, changed }) => count + added + changed, 0);
