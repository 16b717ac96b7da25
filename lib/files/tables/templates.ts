import { toExactCsv } from '../csv-out';
import type { OutTable } from '../table-out';
import { TABLES, type RowTable, type TableName } from './definitions';
import type { SourceFile } from './read-table';

/** An invented row for each table, by column. */
const EXAMPLES: Record<TableName, string> = {
  securities: 'EXA,Example AG,EUR,XETR,DE,,,Industrials,An invented maker of pumps,no,,yes,yes',
  prices: '2024-01-02,EXA,41.25,120000',
  shares: '2024-01-02,EXA,50000000,0.85',
  actions: '2024-05-16,EXA,cash_dividend,1.20',
  fx: '2024-01-02,EUR,USD,1.0950',
  series: '2024-01-02,EURIBOR3M,3.905',
  withholding: '2024-01-01,DE,26.375',
  themes: '2024-01-02,3d-printing,EXA,yes,,,Its main business',
  lists: 'europe-675,EXA,2024-01-02',
  fundamentals: 'EXA,2023-12-31,2024-03-14,900000000',
  compositions: '2024-01-02,my-index,EXA,1',
  holidays: 'XETR,2024-12-24,closed',
  calendar_changes: 'XETR,2024-12-24,open',
  tickers: '2024-07-01,EXA,EXB',
  fields: '2024-01-02,EXA,esg,61.5',
  descriptions: 'EXA,An invented maker of pumps,2024-01-02,Example AG',
  currency_changes: '2024-07-01,EXA,USD,EUR',
  country_groups: 'developed,DE',
};

/** A table's header, with a row to replace. */
export function templateOf(table: TableName): OutTable {
  const header = TABLES[table].columns.map(({ name }) => name);
  const example = EXAMPLES[table].split(',');
  const [numbers, dates] = ['number', 'date'].map((kind) =>
    TABLES[table].columns.flatMap((column) => (column.kind === kind ? column.name : [])),
  );
  return { name: table, header, numbers, dates, rows: [header.map((_, i) => example.at(i))] };
}

/** Rows as a file of the market folder. A column that is not among `wanted` is left out, unless a row has a value in it. */
export function fileOfRows(table: RowTable, rows: readonly object[], wanted?: readonly string[]): SourceFile {
  const header = TABLES[table].columns
    .map(({ name }) => name)
    .filter((name) => !wanted || wanted.includes(name) || rows.some((row) => Reflect.get(row, name) !== undefined));
  const lines = rows.map((row) => header.map((name) => Reflect.get(row, name) as string | boolean | undefined));
  return { name: `${table}.csv`, bytes: Buffer.from(toExactCsv([header, ...lines])) };
}
