import { gunzipSync } from 'node:zlib';
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../input-error';
import { LIMITS, MEGABYTE, refuseAbove } from '../limits';
import { decodeText, isGzip } from '../text';
import type { Notes } from './notes';

/** Called with each row that is not blank; returning false stops. The array may be reused. */
export type RowVisitor = (cells: string[], row: number) => boolean | void;

/** A file's cells as text, read one way. */
export interface Grid {
  /** None for a spreadsheet. */
  separator?: string;
  eachRow(visit: RowVisitor): void;
}

/** A text file, or a sheet or a table of a workbook. */
export interface Sheet {
  name?: string;
  /** The ways that it might be read: one for each separator. Its header tells which is right. */
  grids: Grid[];
}

const LONGEST_LINE = 1_000_000;
const SEPARATORS = [',', ';', '\t', '|'];

export const isZip = (bytes: Buffer): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** What is no table of ours, by how it begins. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, "is in Excel's old .xls format, or has a password. Save it as .xlsx or CSV, with no password"],
  [/^%PDF-/, 'is a PDF. Give the table as .xlsx or CSV'],
  [
    /^(\xef\xbb\xbf)?\s*<(!doctype|html|table|\?xml)/i,
    'is a web page or an XML file, whatever its name. Open it in a spreadsheet program, and save it as .xlsx or CSV',
  ],
];

export async function sheetsOf(file: string, bytes: Buffer, notes: Notes): Promise<Sheet[]> {
  const unpacked = isGzip(bytes) ? gunzip(file, bytes) : bytes;
  if (unpacked.length > LIMITS.unpackedMegabytes * MEGABYTE) refuseAbove(file, LIMITS.unpackedMegabytes, 'MB');
  const [, message] = OTHER_FORMATS.find(([start]) => start.test(unpacked.toString('latin1', 0, 100))) ?? [];
  if (message) throw new InputError([{ file, message }]);
  if (!isZip(unpacked)) return [{ grids: gridsOf(file, unpacked) }];
  const { readSheets } = await import('./workbook');
  return (await readSheets(file, unpacked, notes)).map(({ name, rows }) => ({ name, grids: [gridOf(rows)] }));
}

/** Rows that are in memory, the first being row 1. */
export const gridOf = (rows: readonly (string[] | undefined)[], separator?: string): Grid => ({
  separator,
  eachRow(visit) {
    for (const [i, cells] of rows.entries()) if (cells && !isBlank(cells) && visit(cells, i + 1) === false) return;
  },
});

/** For a file that is read once for each of many columns. */
export function heldInMemory(file: string, grid: Grid): Grid {
  const rows: string[][] = [];
  let count = 0;
  grid.eachRow((cells, row) => {
    if ((count += cells.length) > LIMITS.sheetCells) refuseAbove(file, LIMITS.sheetCells, 'cells');
    rows[row - 1] = [...cells];
  });
  return gridOf(rows, grid.separator);
}

function gridsOf(file: string, unpacked: Buffer): Grid[] {
  // eslint-disable-next-line no-control-regex -- old Windows programs end a file with Ctrl-Z
  const text = decodeText(unpacked).replace(/\x1a\s*$/, '');
  checkShape(file, text);
  const rowsOf = text.includes('"') ? quotedRows : plainRows;
  // A separator that is nowhere near the top cannot be the header's. The comma stays, for a table of one column.
  const top = text.slice(0, 2 * LONGEST_LINE);
  return SEPARATORS.filter((separator) => separator === ',' || top.includes(separator)).map((separator) => ({
    separator,
    eachRow: (visit) => rowsOf(text, separator, visit, file),
  }));
}

/** Before any cell is split off, so that a monstrous file is refused quickly. */
function checkShape(file: string, text: string): void {
  for (let start = 0, row = 1; start < text.length; row++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    if (row > LIMITS.closes) refuseAbove(file, LIMITS.closes, 'rows');
    if (end - start > LONGEST_LINE) refuseAbove(file, LONGEST_LINE, 'characters in one row', row);
    start = end;
  }
}

function gunzip(file: string, bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedMegabytes * MEGABYTE });
  } catch (error) {
    if (error instanceof RangeError) refuseAbove(file, LIMITS.unpackedMegabytes, 'MB once unpacked');
    throw new InputError([{ file, message: 'is a damaged gzip file. Pack or download it again' }]);
  }
}

/** With no quotes in a file, a cell is what stands between two separators. This is the fast path for large files. */
function plainRows(text: string, separator: string, visit: RowVisitor): void {
  const cells: string[] = [];
  let next = text.indexOf(separator);
  for (let start = 0, row = 1; start < text.length; row++) {
    let end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    let count = 0;
    for (; next >= 0 && next < end; next = text.indexOf(separator, start)) {
      cells[count++] = text.slice(start, next);
      start = next + 1;
    }
    cells[count++] = text.slice(start, end);
    if (cells.length !== count) cells.length = count;
    start = end + 1;
    if (!isBlank(cells) && visit(cells, row) === false) return;
  }
}

/** Takes rows for as long as each quote opens or closes a cell, or is doubled. Returns how many it took, or nothing once it is done. */
function regularRows(text: string, separator: string, visit: RowVisitor): number | undefined {
  const cell = new RegExp(`(?:"([^"]*(?:""[^"]*){0,500})"|([^"\n${separator}]*))([\n${separator}]|$)`, 'y');
  for (let row = 1; cell.lastIndex < text.length; row++) {
    const cells: string[] = [];
    for (let end = separator; end === separator;) {
      const match = cell.exec(text);
      if (!match || match[0].length > LONGEST_LINE) return row - 1;
      cells.push(match[1]?.replaceAll('""', '"') ?? match[2]);
      end = match[3];
    }
    if (!isBlank(cells) && visit(cells, row) === false) break;
  }
  return undefined;
}

const STOP = new Error('The visitor has seen enough');

function quotedRows(text: string, separator: string, visit: RowVisitor, file: string): void {
  // The library reads anything, but a byte at a time.
  const taken = regularRows(text, separator, visit);
  if (taken === undefined) return;
  let row = 0;
  const onRecord = (cells: string[]): null => {
    if (++row > taken && !isBlank(cells) && visit(cells, row) === false) throw STOP;
    return null;
  };
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      max_record_size: LONGEST_LINE,
      on_record: onRecord,
    });
  } catch (error) {
    if (error === STOP) return;
    if (!(error instanceof CsvError)) throw error;
    throw new InputError([
      {
        file,
        row: row + 1,
        message: 'has a quotation mark that is not closed. Close it, or double it inside quoted text',
      },
    ]);
  }
}

function isBlank(cells: readonly string[]): boolean {
  for (const cell of cells) if (cell.trim() !== '') return false;
  return true;
}
