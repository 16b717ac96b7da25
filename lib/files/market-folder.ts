import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { PriceColumn } from '../engine/market/price-columns';
import type { MarketData, MarketRows } from '../engine/market/rows';
import { InputError } from './input-error';
import { TABLE_NAMES, type TableName } from './tables/definitions';
import type { FormatChoices } from './tables/formats';
import { readPrices, readTable, type NumberedRow, type SourceFile } from './tables/read-table';

export type MarketFiles = Partial<Record<TableName, SourceFile>>;

/** A market's tables as read, each row with its place in its file. */
export type MarketContents = { [Table in keyof MarketRows]?: NumberedRow<MarketRows[Table]>[] } & {
  prices?: Map<string, PriceColumn>;
};

export const ROW_TABLES = TABLE_NAMES.filter((table) => table !== 'prices');

/** The table that a file holds, going by its name. */
export function tableOfFile(name: string): TableName | undefined {
  const stem = /^(.*?)\.(csv|tsv|xlsx|csv\.gz|tsv\.gz)$/.exec(name.toLowerCase())?.[1];
  return TABLE_NAMES.find((table) => table === stem);
}

/** The files of a market folder, by table. Other files in it are left alone. */
export async function marketFiles(folder: string, only: readonly TableName[] = TABLE_NAMES): Promise<MarketFiles> {
  const refuse = (file: string, message: string): never => {
    throw new InputError([{ file, message }]);
  };
  const names = await readdir(folder).catch(() =>
    refuse(folder, 'is not a folder that can be read. Give the folder that holds the tables'),
  );
  if (!names.some(tableOfFile))
    refuse(folder, 'holds no table. Name each file after its table, such as securities.csv or prices.csv.gz');

  const files: MarketFiles = {};
  for (const name of names.sort()) {
    const table = tableOfFile(name);
    if (!table || !only.includes(table)) continue;
    if (files[table]) refuse(folder, `holds the ${table} table twice, as ${files[table].name} and ${name}. Keep one`);
    files[table] = {
      name,
      bytes: await readFile(path.join(folder, name)).catch(() => refuse(name, 'cannot be read. Check its permissions')),
    };
  }
  return files;
}

/** Reads every table, and reports the problems of all of them together. `knownIds` are securities stored before. */
export async function readMarket(
  files: MarketFiles,
  choices: FormatChoices = {},
  knownIds: Iterable<string> = [],
): Promise<MarketContents> {
  const ids = new Set(knownIds);
  const options = { ...choices, isSecurity: (id: string) => ids.has(id) };
  const contents: MarketContents = {};
  if (files.securities) contents.securities = await readTable('securities', files.securities, options);
  for (const { values } of contents.securities ?? []) ids.add(values.id);

  const errors: InputError[] = [];
  for (const table of TABLE_NAMES) {
    const file = files[table];
    if (!file || table === 'securities') continue;
    try {
      Object.assign(contents, {
        [table]: await (table === 'prices' ? readPrices(file, options) : readTable(table, file, options)),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
    }
  }
  if (errors.length > 0)
    throw errors.length === 1 ? errors[0] : new InputError(errors.flatMap(({ problems }) => problems));
  return contents;
}

export function marketData(contents: MarketContents): MarketData {
  const tables = ROW_TABLES.map((table) => [table, contents[table]?.map(({ values }) => values)]);
  return { ...(Object.fromEntries(tables) as MarketData), prices: contents.prices };
}

export const readMarketFolder = async (
  folder: string,
  choices?: FormatChoices,
  only?: readonly TableName[],
): Promise<MarketData> => marketData(await readMarket(await marketFiles(folder, only), choices));
