import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip, createGzip } from 'node:zlib';
import * as z from 'zod';
import { compareText, groupBy } from '../../../engine/collections';
import { dayFromNumber } from '../../../engine/day';
import { overlaid, type PriceColumn } from '../../../engine/market/price-columns';
import type { MarketData, MarketTables, SecurityRow } from '../../../engine/market/rows';
import { toExactCsv } from '../../../files/csv-out';
import { marketData } from '../../../files/market-data';
import { ROW_TABLES } from '../../../files/market-folder';
import { readFiles, refuseFaulty } from '../../../files/read-files';
import { fileOfRows } from '../../../files/tables/templates';
import { fromJson } from '../../base/db';
import { DECIDED_OVER, type StoredRow } from '../../record/market/decided-rows';
import { withVerdicts } from '../../record/market/decided-themes';
import type { MarketDelta, StoredMarket } from '../../record/market/market-state';
import { supersedingKey, textAt } from '../../record/market/new-rows';
import { parsedRow } from '../../record/market/stored-rows';
import { text } from '../../record/shapes';
import type { Evidence } from './evidence';

export type Folder = Map<string, Buffer>;

const PRICES = 'prices.csv.gz';
/** Rows that come from decisions have no table in a market folder. */
const DECIDED = 'decided.json';

const decidedRows = z.array(z.object({ table: text, key: text, importId: z.int(), values: z.unknown() }));

function* priceLines(prices: Iterable<[string, PriceColumn]>): Generator<string> {
  yield 'date,id,close,volume\n';
  for (const [id, { days, closes, volumes }] of [...prices].sort(([a], [b]) => compareText(a, b))) {
    const security = toExactCsv([[id]]).slice(0, -1);
    yield Array.from(
      days,
      (day, i) => `${dayFromNumber(day)},${security},${textAt(closes, i)},${textAt(volumes, i)}\n`,
    ).join('');
  }
}

/** With the columns of `like`, where that is given: an earlier release did not write those that were added since. */
function tableFiles(tables: MarketTables, like?: Folder): Folder {
  const headerOf = (table: string): string[] | undefined =>
    like?.get(`${table}.csv`)?.toString('latin1', 0, 1000).split(/\r?\n/)[0].split(',');
  return new Map(
    ROW_TABLES.flatMap((table) =>
      tables[table]?.length ? [[`${table}.csv`, fileOfRows(table, tables[table], headerOf(table)).bytes]] : [],
    ),
  );
}

/** A market in the market-folder format. */
export async function folderOf(data: MarketData): Promise<Folder> {
  const folder = tableFiles(data);
  return data.prices?.size
    ? folder.set(PRICES, await buffer(Readable.from(priceLines(data.prices)).pipe(createGzip({ level: 3 }))))
    : folder;
}

/** The first file of a folder that does not hold what a market does. */
export async function firstDifference(folder: Folder, data: MarketData): Promise<string | undefined> {
  const tables = tableFiles(data, folder);
  const table = [...tables.keys(), ...folder.keys()].find(
    (name) => name !== PRICES && !folder.get(name)?.equals(tables.get(name) ?? Buffer.of()),
  );
  const [wanted, found] = [createHash('sha256'), createHash('sha256')];
  if (data.prices?.size) for (const lines of priceLines(data.prices)) wanted.update(lines);
  try {
    if (folder.has(PRICES))
      for await (const piece of createGunzip().end(folder.get(PRICES))) found.update(piece as Buffer);
  } catch {
    return PRICES;
  }
  return table ?? (wanted.digest().equals(found.digest()) ? undefined : PRICES);
}

/** What one import stored. */
export async function folderOfDelta({ rows, prices }: MarketDelta): Promise<Folder> {
  const tables = Object.fromEntries(
    [...groupBy(rows, ({ table }) => table)].map(([table, own]) => [table, own.map(({ values }) => values)]),
  );
  const folder = await folderOf({ ...tables, prices: prices[0] });
  const decided = rows.filter(({ table }) => DECIDED_OVER.has(table));
  return decided.length > 0 ? folder.set(DECIDED, Buffer.from(JSON.stringify(decided, undefined, 1))) : folder;
}

async function readFolder(folder: Folder, securities: readonly SecurityRow[]): Promise<MarketData> {
  const files = [...folder]
    .filter(([name]) => name !== DECIDED)
    .map(([name, bytes]) => ({ name, bytes, mapping: { decimalMark: '.', origin: 'stored' } as const }));
  const readings = await readFiles(files, {}, { securities });
  refuseFaulty(readings);
  return marketData(readings);
}

/** Reads the imports' folders back through the one reader, each only when it is asked for. They come in order. */
export async function deltaReader(folders: ReadonlyMap<number, Folder>): Promise<Evidence['deltaOf']> {
  const securitiesBefore = new Map<number, readonly SecurityRow[]>();
  let securities: readonly SecurityRow[] = [];
  for (const [importId, folder] of folders) {
    securitiesBefore.set(importId, securities);
    const own = new Map([...folder].filter(([name]) => name === 'securities.csv'));
    if (own.size > 0) securities = securities.concat((await readFolder(own, securities)).securities ?? []);
  }
  return async (importIds) => {
    const [rows, columns] = [[] as StoredRow[][], new Map<string, PriceColumn>()];
    for (const importId of importIds) {
      const folder = folders.get(importId) ?? new Map<string, Buffer>();
      const { prices = [], ...tables } = await readFolder(folder, securitiesBefore.get(importId) ?? []);
      for (const [id, column] of prices) columns.set(id, overlaid(columns.get(id), column));
      for (const table of ROW_TABLES)
        rows.push(
          (tables[table] ?? []).map((values) => ({ table, key: supersedingKey(table, values), importId, values })),
        );
      rows.push(fromJson(decidedRows, JSON.parse(folder.get(DECIDED)?.toString() ?? '[]')).map(parsedRow));
    }
    return { rows: rows.flat(), prices: [columns] };
  };
}

/** A market's tables with what was decided on top, and without the theme scores that a release works out for itself. */
export const lastKnown = ({ market, rows, tables }: StoredMarket): MarketData => ({
  ...market.data,
  ...withVerdicts(rows, tables),
});
