import { writeXlsx } from 'hucre/xlsx';
import { dayFromNumber } from '../engine/day';
import { valueAt } from '../engine/market/scaled-column';
import { marketData } from '../files/market-data';
import { readFiles } from '../files/read-files';

export const security = (id, fields) => ({ id, name: id, currency: 'USD', exchange: 'XNYS', country: 'US', ...fields });

/** Each table's rows as lines of their values, with the notes, or else the fault and what it asks. */
export async function readAs(
  content,
  mapping,
  { name = 'download.csv', known = { securities: ['A', 'B'].map((id) => security(id)) } } = {},
) {
  const [reading] = await readFiles([{ name, bytes: Buffer.from(await content), mapping }], {}, known);
  if (reading.error) return { fault: reading.error.message, asks: reading.error.problems[0].asks };
  const { prices, ...tables } = marketData([reading]);
  const closes = [...(prices ?? [])].flatMap(([id, { days, closes, volumes }]) =>
    Array.from(days, (day, i) => `${dayFromNumber(day)} ${id} ${valueAt(closes, i)} ${valueAt(volumes, i).toFixed()}`),
  );
  return {
    ...Object.fromEntries(
      Object.entries(tables).map(([table, rows]) => [table, rows.map((row) => Object.values(row).join(' '))]),
    ),
    ...(prices && { prices: closes }),
    notes: reading.notes.join('\n'),
  };
}

/** A cell is a value, or an object with its `value` or `formula` and its `format`. */
export function workbook(sheets, options) {
  const isDetailed = (cell) => cell !== null && typeof cell === 'object' && !(cell instanceof Date);
  return writeXlsx({
    ...options,
    sheets: Object.entries(sheets).map(([name, given]) => {
      const { rows, ...more } = Array.isArray(given) ? { rows: given } : given;
      const cells = rows.flatMap((row, r) =>
        row.flatMap((cell, c) =>
          isDetailed(cell) ? [[`${r},${c}`, { ...cell, style: { numFmt: cell.format } }]] : [],
        ),
      );
      return {
        name,
        rows: rows.map((row) => row.map((cell) => (isDetailed(cell) ? null : cell))),
        cells: new Map(cells),
        ...more,
      };
    }),
  });
}
