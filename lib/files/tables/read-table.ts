import { dec, fraction } from '../../engine/decimal';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import type { MarketRows } from '../../engine/market/rows';
import { Problems } from '../input-error';
import { BadCell, cellReader, NotPlain, type CellValue } from './cells';
import { TABLES, type Column, type TableName } from './definitions';
import { detectFormats, type Format, type FormatChoices } from './formats';
import { gridsOf, SHEET_NUMBER } from './grid';
import { findLayout, type Field, type Layout } from './header';
import { ROW_RULES, type Fault } from './row-rules';

export interface SourceFile {
  name: string;
  bytes: Buffer;
}

export interface ReadOptions extends FormatChoices {
  /** Whether an id is in the securities table. */
  isSecurity: (id: string) => boolean;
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
/** A day with no value for these is a gap in the data, not a fault in the row. */
const MAY_BE_MISSING = new Set(['close', 'rate', 'value', 'shares']);

async function read<Result>(
  table: TableName,
  file: SourceFile,
  options: ReadOptions,
  makeSink: SinkMaker<Result>,
): Promise<Result> {
  const layout = findLayout(file.name, table, await gridsOf(file.name, file.bytes), options.isSecurity);
  const pass = (formatOf: (field: Field) => Format | undefined): Result => {
    const problems = new Problems();
    const sink = makeSink(layout, problems);
    readRows(file.name, layout, formatOf, table === 'securities' ? () => true : options.isSecurity, sink, problems);
    const result = sink.finish();
    problems.throwIfAny();
    return result;
  };
  // A clean file is read in one pass. Any other is looked through first, to decide each column's format.
  try {
    if (layout.grid.separator === ',' && options.decimalMark !== ',') return pass(() => undefined);
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
  }
  return pass(detectFormats(file.name, layout, options));
}

function readRows(
  file: string,
  { grid, headerRow, width, fields, wide }: Layout,
  formatOf: (field: Field) => Format | undefined,
  isSecurity: (id: string) => boolean,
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
      let value = readers[i](cells[at] ?? '');
      if (holdsId[i] && typeof value === 'string' && !isSecurity(value) && !isOutsideBuyer(column, fields, values))
        value = new BadCell(UNKNOWN_ID);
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
export function readPrices(file: SourceFile, options: ReadOptions): Promise<Map<string, PriceColumn>> {
  return read('prices', file, options, ({ fields, wide, headerRow }, problems) => {
    const builder = new PriceColumnsBuilder();
    for (const { title } of wide ? fields.slice(1) : []) {
      if (!options.isSecurity(title))
        problems.add({ file: file.name, row: headerRow, column: title, value: title, message: UNKNOWN_ID });
    }
    return {
      add(cells, row) {
        const values = cells as readonly string[];
        if (!wide) return builder.add(values[1], values[0], values[2], values[3], row);
        for (let i = 1; i < fields.length; i++)
          if (values[i]) builder.add(fields[i].title, values[0], values[i], undefined, row);
      },
      finish: () =>
        builder.build(({ id, date, column, first, second }) => {
          const message = `differs from ${first.value} in row ${first.row}, which is also for ${id} on ${date}. Keep one`;
          problems.add({ file: file.name, row: second.row, column: wide ? id : column, value: second.value, message });
        }),
    };
  });
}

/** One spelling for each value, so that 2.50 and 2.5 are the same row. */
function canonical(column: Column, value: CellValue): CellValue {
  if (typeof value !== 'string') return value;
  if (column.kind === 'number') return dec(value).toFixed();
  if (column.kind !== 'ratio') return value;
  const { over, under } = fraction(value);
  return under.eq(1) ? over.toFixed() : `${over.toFixed()}:${under.toFixed()}`;
}

/** Reads any other table into rows. Exact repeats count once. */
export function readTable<Table extends keyof MarketRows>(
  table: Table,
  file: SourceFile,
  options: ReadOptions,
): Promise<NumberedRow<MarketRows[Table]>[]> {
  const { key } = TABLES[table];
  const rule: ((row: MarketRows[Table]) => Fault | undefined) | undefined = ROW_RULES[table];
  return read(table, file, options, ({ fields }, problems) => {
    const rows = new Map<string, NumberedRow<Record<string, CellValue>>>();
    // The table's definition and the engine's row type name the same columns.
    const typed = (values: Record<string, CellValue>): MarketRows[Table] => values as unknown as MarketRows[Table];
    return {
      add(cells, row) {
        const values: Record<string, CellValue> = {};
        fields.forEach(
          ({ column }, i) => cells[i] !== undefined && (values[column.name] = canonical(column, cells[i])),
        );
        const report = (column: string, message: string): void =>
          problems.add({ file: file.name, row, column, value: values[column]?.toString(), message });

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
