import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { MarketData } from '../engine/market/rows';
import { InputError } from './input-error';
import { marketData, readFiles, refuseFaulty, type GivenFile } from './read-files';
import { TABLE_NAMES, type TableName } from './tables/definitions';
import type { FormatChoices } from './tables/formats';
import type { SourceFile } from './tables/read-table';
import { tableOfFile } from './tables/recognise';
import { takeReadAhead } from './tables/scan-prices';

export const ROW_TABLES = TABLE_NAMES.filter((table) => table !== 'prices');

function refuse(file: string, message: string): never {
  throw new InputError([{ file, message }]);
}

export const fileAt = async (file: string): Promise<SourceFile> => ({
  name: path.basename(file),
  bytes:
    takeReadAhead(file) ??
    (await readFile(file).catch(() => refuse(file, 'cannot be read. Check its name and its permissions'))),
});

/** The files of a market folder that hold a table. Others in it are left alone. */
export async function marketFiles(folder: string, only: readonly TableName[] = TABLE_NAMES): Promise<SourceFile[]> {
  const names = await readdir(folder).catch(() =>
    refuse(folder, 'is not a folder that can be read. Give the folder that holds the tables'),
  );
  if (!names.some(tableOfFile))
    refuse(folder, 'holds no table. Name each file after its table, such as securities.csv or prices.csv.gz');
  const files: SourceFile[] = [];
  for (const table of TABLE_NAMES.filter((each) => only.includes(each))) {
    const [name, twin] = names.filter((each) => tableOfFile(each) === table).sort();
    if (twin) refuse(folder, `holds the ${table} table twice, as ${name} and ${twin}. Keep one`);
    if (name) files.push(await fileAt(path.join(folder, name)));
  }
  return files;
}

/** Reads files that hold each table once. */
export async function readMarket(files: readonly GivenFile[], choices?: FormatChoices): Promise<MarketData> {
  const readings = await readFiles(files, choices);
  refuseFaulty(readings);
  return marketData(readings);
}

export const readMarketFolder = async (
  folder: string,
  choices?: FormatChoices,
  only?: readonly TableName[],
): Promise<MarketData> => readMarket(await marketFiles(folder, only), choices);
