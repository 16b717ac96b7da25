import { groupBy } from '../engine/collections';
import type { PriceColumn } from '../engine/market/price-columns';
import type { MarketData, MarketRows, MarketTables } from '../engine/market/rows';
import { InputError } from './input-error';
import type { TableName } from './tables/definitions';
import type { FormatChoices } from './tables/formats';
import { gridsOf } from './tables/grid';
import { readPrices, readTable, type NumberedRow, type ReadOptions, type SourceFile } from './tables/read-table';
import { recognise, tableOfFile, type Mapping, type Recognised } from './tables/recognise';
import { scanPrices } from './tables/scan-prices';
import type { TablePart } from './tables/vendors';

export interface GivenFile extends SourceFile {
  mapping?: Mapping;
}

export type RowTable = keyof MarketRows;

/** One table as read from one file, each row with its place in it. */
export type TableContent =
  | { table: RowTable; rows: NumberedRow<MarketRows[RowTable]>[] }
  | { table: 'prices'; prices: Map<string, PriceColumn> };

export interface FileReading {
  file: GivenFile;
  detected: Omit<Recognised, 'parts' | 'refusal'> & FormatChoices;
  contents: TableContent[];
  error?: InputError;
}

/** The securities that a workspace holds already. */
export type KnownSecurities = Pick<MarketTables, 'securities' | 'tickers'>;

const PLAIN_PRICES: FileReading['detected'] = {
  table: 'prices',
  takes: [],
  titles: ['date', 'id', 'close', 'volume'],
  columns: { date: 'date', id: 'id', close: 'close', volume: 'volume' },
  decimalMark: '.',
};

/** A vendor's file gives one table in several parts, such as a part for each currency. */
function contentsOf(file: string, parts: readonly TablePart[], options: ReadOptions): TableContent[] {
  return [...groupBy(parts, ({ table }) => table)].map(([table, own]) =>
    table === 'prices'
      ? { table, prices: readPrices(file, own[0].layout, options) }
      : { table, rows: own.flatMap(({ layout }) => readTable(table, file, layout, options)) },
  );
}

/** `now` says whether the table that it turns out to be is to be read in this round. */
async function readFile(
  reading: FileReading,
  options: ReadOptions,
  now: (table: TableName | undefined) => boolean,
): Promise<void> {
  const { name, bytes, mapping = {} } = reading.file;
  const named = mapping.table ?? tableOfFile(name);
  if (named && !now(named)) return;
  try {
    const asItIs =
      (named ?? 'prices') === 'prices' &&
      now('prices') &&
      !mapping.columns &&
      (mapping.decimalMark ?? options.decimalMark) !== ',';
    const prices = asItIs ? await scanPrices(bytes) : undefined;
    if (prices && [...prices.keys()].every(options.isSecurity))
      return void Object.assign(reading, { detected: PLAIN_PRICES, contents: [{ table: 'prices', prices }] });

    const { parts, refusal, ...detected } = recognise(name, await gridsOf(name, bytes), mapping, options.isSecurity);
    if (!now(detected.table)) return;
    reading.detected = detected;
    if (refusal) throw refusal;
    reading.contents = contentsOf(name, parts, {
      ...options,
      set: mapping,
      onFormats: (formats) => Object.assign(detected, formats),
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reading.error = error;
  }
}

/** The one reader of market data. Securities and their tickers go first, because the other tables name them. */
export async function readFiles(
  files: readonly GivenFile[],
  choices: FormatChoices = {},
  known: KnownSecurities = {},
): Promise<FileReading[]> {
  const ids = new Set(known.securities?.map(({ id }) => id));
  const tickers = new Map(known.tickers?.map(({ id, new_ticker }) => [new_ticker, id]));
  const options = { ...choices, tickers, isSecurity: (id: string) => ids.has(id) };
  const readings = files.map((file): FileReading => ({
    file,
    detected: { takes: [], titles: [], columns: {} },
    contents: [],
  }));
  // Prices go last, since they may still be under way on their thread.
  const inTurn = readings.toSorted(
    (a, b) => Number(tableOfFile(a.file.name) === 'prices') - Number(tableOfFile(b.file.name) === 'prices'),
  );
  for (const round of ['securities', 'tickers', undefined]) {
    for (const reading of inTurn.filter(({ contents, error }) => contents.length === 0 && !error)) {
      await readFile(reading, options, (table) => !round || table === round);
      const { securities = [], tickers: changes = [] } = round ? marketData([reading]) : {};
      for (const { id } of securities) ids.add(id);
      for (const { id, new_ticker } of changes) tickers.set(new_ticker, id);
    }
    // With the securities at fault, every other row would be too.
    if (readings.some(({ error, detected }) => error && detected.table === 'securities')) break;
  }
  return readings;
}

/** Reports the problems of all the files together. */
export function refuseFaulty(readings: readonly FileReading[]): void {
  const errors = readings.flatMap(({ error }) => error ?? []);
  if (errors.length > 0)
    throw new InputError(
      errors.flatMap(({ problems }) => problems),
      errors.reduce((count, { total }) => count + total, 0),
    );
}

/** For files that hold each table once. */
export function marketData(readings: readonly FileReading[]): MarketData {
  const contents = readings.flatMap((reading) => reading.contents);
  return Object.fromEntries(
    contents.map((content) => [
      content.table,
      content.table === 'prices' ? content.prices : content.rows.map(({ values }) => values),
    ]),
  );
}
