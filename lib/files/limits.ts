import { InputError } from './input-error';

/** Well above real use. Past any of them a file is refused before it can exhaust the memory. */
export const LIMITS = {
  uploadMegabytes: 200,
  filesInUpload: 200,
  /** Of a clean, gzipped price table, which is read as it is unpacked. */
  streamedMegabytes: 2000,
  /** Of any other file: the longest text that Node can hold. */
  unpackedMegabytes: 500,
  workbookMegabytes: 150,
  sheetCells: 10_000_000,
  closes: 30_000_000,
  /** In any table but the prices. */
  rows: 2_000_000,
  columns: 20_000,
  cellCharacters: 20_000,
  /** Of an id, a code or another name that rows are found by. */
  nameCharacters: 200,
};

export const MEGABYTE = 2 ** 20;

export function refuseAbove(file: string, limit: number, what: string, row?: number): never {
  throw new InputError([{ file, row, message: `has more than ${limit.toLocaleString('en')} ${what}. Split it` }]);
}
