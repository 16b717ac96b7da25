import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { formatValue, type Cell, type CellValue, type Sheet } from 'hucre';
import { parseCellRef, readXlsx } from 'hucre/xlsx';
import { cached } from '../../engine/collections';
import { dec, HUNDRED } from '../../engine/decimal';
import { formatNumber } from '../../wording/format';
import { InputError } from '../input-error';
import { LIMITS, MEGABYTE, refuseAbove } from '../limits';
import type { Notes } from './notes';
import { unitNamed } from './numbers';
import { NO_RESULT, SHEET_DATE, SHEET_NUMBER } from './sheet-marks';

/** Small enough that no one piece can unpack to much. */
const PIECE = 16_384;

/** A zip's own account of its sizes can lie, so the bytes are counted as they come. */
function unpack(file: string, bytes: Buffer): Record<string, Buffer> {
  const parts = new Map<string, Uint8Array[]>();
  let size = 0;
  const zip = new Unzip((entry) => {
    if (!/\.(xml|rels)$|^mimetype$|^xl\/workbook\.bin$/.test(entry.name)) return;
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

/** A cell before this shows only a time. */
const FIRST_YEAR = 1905;

/** The currency or the multiple that a format writes beside a number. */
function unitShownBy(format: string): string {
  const [positive] = format.replace(/[_*]./g, '').split(';');
  const words = [...positive.matchAll(/"([^"]*)"|\[\$([^-\]]*)[^\]]*]|\[[^\]]*]|\\(.)|([$€£¥₹])/g)]
    .map((match) => match.slice(1).find(Boolean) ?? '')
    .join('')
    .trim();
  // A comma after the last digit divides only what is shown, so the value is whole.
  return unitNamed(words) && !/[0#],(?![0#])/.test(positive) ? ` ${words}` : '';
}

/** A number as its format shows it, where that says more than its value: a percentage, a unit, or an id with zeros in front. */
function numberText(value: number, format = ''): string {
  if (!Number.isFinite(value)) return '#NUM!';
  const [positive] = format.replace(/"[^"]*"|[\\_*].|\[[^\]]*]/g, '').split(';');
  // Through its shortest text, so that the float's own digits never count.
  const exact = dec(String(value));
  if (positive.includes('%')) return `${SHEET_NUMBER}${exact.times(HUNDRED).toFixed()}%`;
  return (
    SHEET_NUMBER +
    (/^0{2,}$/.test(positive) && Number.isInteger(value) ? formatValue(value, format) : exact.toFixed()) +
    (format && unitShownBy(format))
  );
}

function cellText(value: CellValue | undefined, cell: Cell | undefined, areResultsSaved: boolean): string {
  if (cell?.formula !== undefined && (value === null || !areResultsSaved)) return `${NO_RESULT}=${cell.formula}`;
  if (typeof value === 'number') return numberText(value, cell?.style?.numFmt);
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  if (!(value instanceof Date)) return value ?? '';
  if (Number.isNaN(value.getTime())) return '#NUM!';
  const [day, time] = new Date(Math.round(value.getTime() / 1000) * 1000).toISOString().split(/[T.]/);
  return SHEET_DATE + (value.getUTCFullYear() < FIRST_YEAR ? time : time === '00:00:00' ? day : `${day} ${time}`);
}

function rowsOf({ rows, cells, merges = [] }: Sheet, areResultsSaved: boolean): string[][] {
  const texts = rows.map((values, r) =>
    Array.from(values, (value, c) => cellText(value, cells?.get(`${r},${c}`), areResultsSaved)),
  );
  // A cell that is merged downwards holds for each of its rows.
  for (const { startRow, startCol, endRow } of merges.filter(({ startCol, endCol }) => startCol === endCol))
    for (let r = startRow + 1; r <= endRow && texts[r]?.[startCol] === ''; r++)
      texts[r][startCol] = texts[startRow][startCol] ?? '';
  return texts;
}

export interface SheetRows {
  name: string;
  /** Counted from the sheet's first, with none for those that belong to another table. */
  rows: (string[] | undefined)[];
}

/** A sheet, or each of the tables that its author has marked out on it. */
function tablesOn({ name, tables = [] }: Sheet, rows: string[][], notes: Notes): SheetRows[] {
  if (tables.length < 2) return [{ name, rows }];
  let left = rows.flat().filter(Boolean).length;
  const own = tables.map(({ name: table, range = '' }) => {
    const [first, last = first] = range.split(':').map(parseCellRef);
    const inside = rows.map((cells, r) =>
      first.row <= r && r <= last.row ? cells.slice(first.col, last.col + 1) : undefined,
    );
    left -= inside.flat().filter(Boolean).length;
    return { name: `${name}, table ${table}`, rows: inside };
  });
  if (left > 0) notes.add(`Cells outside the tables of the sheet ${name} are passed over: ${formatNumber(left)}.`);
  return own;
}

const MOST_TABLES = 100;

/** The cells of each visible sheet, as text. */
export async function readSheets(file: string, bytes: Buffer, notes: Notes): Promise<SheetRows[]> {
  const refuse = (message: string): InputError => new InputError([{ file, message }]);
  try {
    const parts = unpack(file, bytes);
    if (parts.mimetype) throw refuse('is an OpenDocument file. Save it as .xlsx or CSV');
    if (parts['xl/workbook.bin']) throw refuse('is a binary workbook. Save it as .xlsx or CSV');
    if (!parts['[Content_Types].xml'] && Object.keys(parts).length === 0)
      throw refuse('is a zip archive. Unpack it, and give the files that it holds');
    if (Object.values(parts).reduce((cells, xml) => cells + extentOf(xml), 0) > LIMITS.sheetCells)
      refuseAbove(file, LIMITS.sheetCells, 'cells');
    const { sheets } = await readXlsx(zipSync(parts, { level: 0 }), {
      readStyles: true,
      sheets({ name, hidden, veryHidden }) {
        if (hidden || veryHidden) notes.add(`The hidden sheet ${name} is passed over.`);
        return !hidden && !veryHidden;
      },
    });
    if (sheets.some(({ tables = [] }) => tables.length > MOST_TABLES))
      refuseAbove(file, MOST_TABLES, 'tables on a sheet');
    // Some programs write 0 for every result, and leave the calculation to whoever opens the file.
    const areResultsSaved =
      !parts['xl/workbook.xml']?.includes('fullCalcOnLoad="1"') ||
      sheets.some(({ cells }) =>
        [...(cells?.values() ?? [])].some(({ formula, value }) => formula !== undefined && value !== 0),
      );
    return sheets.flatMap((sheet) => {
      const hidden = [...(sheet.rowDefs?.values() ?? [])].filter((row) => row.hidden).length;
      if (hidden > 0) notes.add(`Hidden rows of the sheet ${sheet.name} are read too: ${formatNumber(hidden)}.`);
      return tablesOn(sheet, rowsOf(sheet, areResultsSaved), notes);
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw refuse('is not a workbook that can be read. Save it again as .xlsx or CSV');
  }
}
