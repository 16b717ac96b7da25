import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { cached } from '../../engine/collections';
import { InputError } from '../input-error';
import { LIMITS, MEGABYTE, refuseAbove } from '../limits';
import { SHEET_NUMBER } from './sheet-number';

/** Small enough that no one piece can unpack to much. */
const PIECE = 16_384;

/** A zip's own account of its sizes can lie, so the bytes are counted as they come. */
function unpack(file: string, bytes: Buffer): Record<string, Buffer> {
  const parts = new Map<string, Uint8Array[]>();
  let size = 0;
  const zip = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      if ((size += chunk.length) > LIMITS.workbookMegabytes * MEGABYTE)
        refuseAbove(file, LIMITS.workbookMegabytes, 'MB once unpacked');
      cached(parts, entry.name, () => []).push(chunk);
    };
    entry.start();
  });
  zip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE) zip.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  return Object.fromEntries([...parts].map(([name, chunks]) => [name, Buffer.concat(chunks)]));
}

/** The rectangle up to a sheet's furthest cell, all of which is held in memory. */
function extentOf(xml: Buffer): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.toString('latin1').matchAll(/\sr\s*=\s*["']([A-Za-z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + parseInt(letter, 36) - 9, 0),
    );
  }
  return rows * columns;
}

function cellText(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'invalid date' : value.toISOString();
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return typeof value === 'string' ? value : '';
}

/** Each sheet's cells as text. */
export async function readSheets(file: string, bytes: Buffer): Promise<string[][][]> {
  const { default: readWorkbook } = await import('read-excel-file/node');
  try {
    const parts = unpack(file, bytes);
    if (Object.values(parts).reduce((cells, xml) => cells + extentOf(xml), 0) > LIMITS.sheetCells)
      refuseAbove(file, LIMITS.sheetCells, 'cells');
    const sheets = await readWorkbook(Buffer.from(zipSync(parts, { level: 0 })), {
      parseNumber: (text) => SHEET_NUMBER + text,
    });
    return sheets.map(({ data }) => data.map((values) => values.map(cellText)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError([{ file, message: 'is not a workbook that can be read. Save it again as .xlsx or CSV' }]);
  }
}
