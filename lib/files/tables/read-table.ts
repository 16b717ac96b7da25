import { dec, fraction } from '../../engine/decimal';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import type { MarketRows } from '../../engine/market/rows';
import { Problems } from '../input-error';
import { LIMITS, refuseAbove } from '../limits';
import { BadCell, cellReader, NotPlain, type CellValue } from './cells';
import { TABLES, type Column } from './definitions';
import { detectFormats, PLAIN, type Format, type FormatChoices } from './formats';
import type { Field, Layout } from './header';
import { ROW_RULES, type Fault } from './row-rules';
import { SHEET_NUMBER } from './sheet-number';
import type { TablePart } from './vendors';

export interface SourceFile {
  name: string;
  bytes: Buffer;
}

export interface ReadOptions extends FormatChoices {
  /** Whether an id is in the securities table. */
  isSecurity: (id: string) => boolean;
  /** The ids of securities by their later tickers. */
  tickers?: ReadonlyMap<string, string>;
  /** Formats that overrule the file. */
  set?: FormatChoices;
  /** Told how the file was read. */
  onFormats?(formats: FormatChoices): void;
}

export interface NumberedRow<Row> {
  row: number;
  values: Row;
}

/** Takes the values of a good row, in the order of the layout's fields. */
interface Sink<Result> {
  add(values: readonly CellValue[], row: number): void;
  finish(): Result;
}

type SinkMaker<Result> = (layout: Layout, problems: Problems) => Sink<Result>;

const UNKNOWN_ID = 'is not in the securities table. Add it there, or correct the id';
const TOO_LONG = new BadCell(`is longer than ${LIMITS.cellCharacters} characters. Shorten it`);
/** A day with no value for these is a gap in the data, not a fault in the row. */
const MAY_BE_MISSING = new Set(['close', 'rate', 'value', 'shares']);

const idOf = (ticker: string, { isSecurity, tickers }: ReadOptions): string | undefined =>
  isSecurity(ticker) ? ticker : tickers?.get(ticker);

function read<Result>(
  file: string,
  { table, layout }: TablePart,
  options: ReadOptions,
  makeSink: SinkMaker<Result>,
): Result {
  const pass = (formatOf: (field: Field) => Format | undefined): Result => {
    const problems = new Problems();
    const sink = makeSink(layout, problems);
    const [date, number] = [['date'], ['number', 'ratio']].map((kinds) =>
      layout.fields.find(({ column }) => kinds.includes(column.kind)),
    );
    options.onFormats?.({
      dateOrder: date && formatOf(date)?.dateOrder,
      decimalMark: number && (formatOf(number) ?? PLAIN).decimalMark,
    });
    readRows(file, layout, formatOf, (id) => (table === 'securities' ? id : idOf(id, options)), sink, problems);
    const result = sink.finish();
    problems.throwIfAny();
    return result;
  };
  // A clean file is read in one pass. Any other is looked through first, to decide each column's format.
  try {
    if (layout.grid.separator === ',' && (options.set?.decimalMark ?? options.decimalMark) !== ',')
      return pass(() => undefined);
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
  }
  return pass(detectFormats(file, layout, options, options.set));
}

function readRows(
  file: string,
  { grid, headerRow, width, fields, wide }: Layout,
  formatOf: (field: Field) => Format | undefined,
  securityId: (ticker: string) => string | undefined,
  sink: Sink<unknown>,
  problems: Problems,
): void {
  const readers = fields.map((field) => cellReader(field.column, formatOf(field)));
  const holdsId = fields.map(({ column }) => column.name === 'id' || column.name === 'other_id');
  const values: CellValue[] = [];

  grid.eachRow((cells, row) => {
    if (row <= headerRow) return;
    const extra = cells.length > width ? cells.slice(width).find((cell) => cell.trim() !== '') : undefined;
    if (extra !== undefined && grid.separator) {
      return problems.add({
        file,
        row,
        value: extra,
        message: 'stands beyond the last column. Put quotes around any value that holds the separator',
      });
    }
    let complete = true;
    for (let i = 0; i < fields.length; i++) {
      const { column, at, title } = fields[i];
      const cell = cells[at] ?? '';
      let value = cell.length > LIMITS.cellCharacters ? TOO_LONG : readers[i](cell);
      if (holdsId[i] && typeof value === 'string')
        value = securityId(value) ?? (isOutsideBuyer(column, fields, values) ? value : new BadCell(UNKNOWN_ID));
      if (value instanceof BadCell) {
        problems.add({
          file,
          row,
          column: title,
          value: cells[at].replace(SHEET_NUMBER, '').trim(),
          message: value.message,
        });
        complete = false;
      } else if (value === undefined && column.required && !(wide && i > 0)) {
        const gap = MAY_BE_MISSING.has(column.name) && at < cells.length;
        if (!gap) problems.add({ file, row, column: title, message: 'is empty. Fill it in, or remove the row' });
        complete = false;
      }
      values[i] = value instanceof BadCell ? undefined : value;
    }
    if (complete) sink.add(values, row);
  });
}

/** A buyer need not be listed: it matters only if it is a component. */
function isOutsideBuyer(column: Column, fields: readonly Field[], values: readonly CellValue[]): boolean {
  const type = values[fields.findIndex((field) => field.column.name === 'type')];
  return column.name === 'other_id' && type !== 'spin_off' && type !== 'distribution_in_kind';
}

/** Reads a price table, long or wide, into columns. */
export function readPrices(file: string, layout: Layout, options: ReadOptions): Map<string, PriceColumn> {
  return read(file, { table: 'prices', layout }, options, ({ fields, wide, headerRow }, problems) => {
    const builder = new PriceColumnsBuilder();
    const ids = fields.map(({ title }, i) => {
      const id = wide && i > 0 ? idOf(title, options) : title;
      if (id === undefined) problems.add({ file, row: headerRow, column: title, value: title, message: UNKNOWN_ID });
      return id ?? title;
    });
    let count = 0;
    return {
      add(cells, row) {
        if ((count += wide ? fields.length - 1 : 1) > LIMITS.closes) refuseAbove(file, LIMITS.closes, 'closes');
        const values = cells as readonly string[];
        if (!wide) return builder.add(values[1], values[0], values[2], values[3], row);
        for (let i = 1; i < fields.length; i++)
          if (values[i]) builder.add(ids[i], values[0], values[i], undefined, row);
      },
      finish: () =>
        builder.build(({ id, date, column, first, second }) => {
          const message = `differs from ${first.value} in row ${first.row}, which is also for ${id} on ${date}. Keep one`;
          problems.add({ file, row: second.row, column: wide ? id : column, value: second.value, message });
        }),
    };
  });
}

/** One spelling for each value, so that 2.50 and 2.5 are the same row. */
function canonical(column: Column, value: CellValue): CellValue {
  if (typeof value !== 'string') return value;
  if (column.kind === 'number') return /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(value) ? value : dec(value).toFixed();
  if (column.kind !== 'ratio') return value;
  const { over, under } = fraction(value);
  return under.eq(1) ? over.toFixed() : `${over.toFixed()}:${under.toFixed()}`;
}

/** Reads any other table into rows. Exact repeats count once. */
export function readTable<Table extends keyof MarketRows>(
  table: Table,
  file: string,
  layout: Layout,
  options: ReadOptions,
): NumberedRow<MarketRows[Table]>[] {
  const { key } = TABLES[table];
  const rule: ((row: MarketRows[Table]) => Fault | undefined) | undefined = ROW_RULES[table];
  return read(file, { table, layout }, options, ({ fields }, problems) => {
    const rows = new Map<string, NumberedRow<Record<string, CellValue>>>();
    // The table's definition and the engine's row type name the same columns.
    const typed = (values: Record<string, CellValue>): MarketRows[Table] => values as unknown as MarketRows[Table];
    return {
      add(cells, row) {
        if (rows.size >= LIMITS.rows) refuseAbove(file, LIMITS.rows, 'rows');
        const values: Record<string, CellValue> = {};
        for (let i = 0; i < fields.length; i++)
          if (cells[i] !== undefined) values[fields[i].column.name] = canonical(fields[i].column, cells[i]);
        const report = (column: string, message: string): void =>
          problems.add({ file, row, column, value: values[column]?.toString(), message });

        const fault = rule?.(typed(values));
        if (fault) return report(fault.column, fault.message);
        const identity = key.map((name) => values[name]).join('\n');
        const first = rows.get(identity);
        if (!first) return void rows.set(identity, { row, values });
        const name = fields.map(({ column }) => column.name).find((each) => first.values[each] !== values[each]);
        if (name)
          report(
            name,
            `differs from ${first.values[name] ?? 'the empty cell'} in row ${first.row}, which has the same ${key.join(', ')}. Keep one`,
          );
      },
      finish: () => [...rows.values()].map(({ row, values }) => ({ row, values: typed(values) })),
    };
  });
}
