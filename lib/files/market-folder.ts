import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { MarketData } from '../engine/market/rows';
import { someOf } from '../wording/format';
import { InputError } from './input-error';
import { marketData } from './market-data';
import { notesOf, readFiles, refuseFaulty, type GivenFile } from './read-files';
import { TABLE_NAMES, type TableName } from './tables/definitions';
import { tableOfFile } from './tables/file-names';
import type { FormatChoices, Mapping } from './tables/mapping';
import type { SourceFile } from './tables/read-table';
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

export interface FolderOptions {
  choices?: FormatChoices;
  only?: readonly TableName[];
  /** What the user has said of each file. */
  mappingOf?(name: string): Mapping;
  /** Told of all that is passed over, converted or taken for granted. */
  onNote?(note: string): void;
}

const DATA_FILE = /^([^.~].*)\.(csv|tsv|xls[xmb]?|ods)(\.gz)?$/i;

/** The files of a market folder that hold a table, or the one workbook that is given in its place. */
export async function marketFiles(
  folder: string,
  { only = TABLE_NAMES, mappingOf, onNote }: FolderOptions = {},
): Promise<GivenFile[]> {
  const mapped = (file: SourceFile): GivenFile => ({ ...file, mapping: mappingOf?.(file.name) });
  if (/\.xlsx$/i.test(folder)) return [mapped(await fileAt(folder))];
  const names = await readdir(folder).catch(() =>
    refuse(folder, 'is not a folder that can be read. Give the folder that holds the tables'),
  );
  const files: GivenFile[] = [];
  const taken = new Set(names.filter(tableOfFile));
  for (const table of TABLE_NAMES) {
    const [name, twin] = names.filter((each) => tableOfFile(each) === table).sort();
    // One in a format that cannot be read is taken too, so that it is refused by its true cause.
    const given = name ?? names.find((each) => DATA_FILE.exec(each)?.[1].toLowerCase() === table);
    taken.add(given);
    if (!given || !only.includes(table)) continue;
    if (twin) refuse(folder, `holds the ${table} table twice, as ${name} and ${twin}. Keep one`);
    files.push(mapped(await fileAt(path.join(folder, given))));
  }
  if (!names.some((name) => taken.has(name)))
    refuse(folder, 'holds no table. Name each file after its table, such as securities.csv or prices.csv.gz');
  const others = names.filter((name) => DATA_FILE.test(name) && !taken.has(name));
  if (others.length > 0) onNote?.(`Files that are not named after a table are not read: ${someOf(others.sort())}.`);
  return files;
}

export async function readMarket(
  files: readonly GivenFile[],
  { choices, onNote }: FolderOptions = {},
): Promise<MarketData> {
  const readings = await readFiles(files, choices);
  refuseFaulty(readings);
  for (const note of notesOf(readings)) onNote?.(note);
  return marketData(readings);
}

export const readMarketFolder = async (folder: string, options?: FolderOptions): Promise<MarketData> =>
  readMarket(await marketFiles(folder, options), options);
