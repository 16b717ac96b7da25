import { groupBy } from '../../../engine/collections';
import { dayFromNumber } from '../../../engine/day';
import { closesAt, overlaid, type PriceColumn } from '../../../engine/market/price-columns';
import type { MarketRows } from '../../../engine/market/rows';
import { Problems } from '../../../files/input-error';
import { fileAndSheet, type Download } from '../../../files/layouts/shape';
import type { FileReading, GivenFile } from '../../../files/read-files';
import type { RowTable, TableName } from '../../../files/tables/definitions';
import { shortened } from '../../../files/tables/notes';
import type { NumberedRow } from '../../../files/tables/read-table';
import { plural } from '../../../wording/format';
import type { MarketDelta, StoredMarket } from '../../record/market/market-state';
import { compareCloses, sameRows, supersedingKey, textAt } from '../../record/market/new-rows';
import { withUnmentioned } from './unmentioned';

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
  /** Where it has several. */
  sheet?: string;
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
  /** The first few that are new or changed, as they will be stored. */
  sample: Sample[];
  /** What the workspace adds to the file's notes. */
  notes: string[];
  downloads?: Download[];
}

export type Sample = Record<string, string>;

const CHANGES_SHOWN = 200;
const SAMPLE_ROWS = 5;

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

function sampleOf({ rows, prices }: PlannedTable): Sample[] {
  const closes = [...prices].flatMap(([id, { days, rows: numbers, closes, volumes }]) =>
    // A file runs forwards or backwards in time.
    [...new Set([...Array(Math.min(SAMPLE_ROWS, days.length)).keys()].flatMap((i) => [i, days.length - 1 - i]))].map(
      (i) => ({
        row: numbers[i],
        values: { date: dayFromNumber(days[i]), id, close: textAt(closes, i), volume: textAt(volumes, i) },
      }),
    ),
  );
  const shown = (value: unknown): string =>
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : shortened(String(value));
  return [...rows.slice(0, SAMPLE_ROWS), ...closes]
    .sort((a, b) => a.row - b.row)
    .slice(0, SAMPLE_ROWS)
    .map(({ row, values }) =>
      Object.fromEntries(Object.entries({ row, ...Object(values) }).map(([name, value]) => [name, shown(value)])),
    );
}

const CLASH = 'differs from another file or sheet of this import. Keep one, or import them one after the other';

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
      if (twin && !sameRows(twin, values))
        problems.add({ file: fileAndSheet(plan.name, plan.sheet), row, value: what, message: CLASH });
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
      if (outcome === 'changed')
        problems.add({
          file: fileAndSheet(plan.name, plan.sheet),
          row: column.rows[i],
          value: what(i),
          message: CLASH,
        });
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
    contents.map((given) => {
      const { content, notes } = withUnmentioned(stored, given);
      const plan: PlannedTable = {
        sheet: content.sheet,
        notes,
        sample: [],
        downloads: content.table === 'prices' ? content.downloads : undefined,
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
      return { ...plan, sample: sampleOf(plan) };
    }),
  );

  problems.throwIfAny();
  return plans;
}

export const plannedDelta = (plans: readonly PlannedTable[], importId: number): MarketDelta => ({
  rows: plans.flatMap(({ table, rows }) => rows.map(({ key, values }) => ({ table, key, values, importId }))),
  prices: plans.map(({ prices }) => prices),
});

export const countsOf = ({ table, name, sheet, read, added, changed }: TableCounts): TableCounts => ({
  table,
  name,
  sheet,
  read,
  added,
  changed,
});

export const storedRows = (tables: readonly TableCounts[]): number =>
  tables.reduce((count, { added, changed }) => count + added + changed, 0);
