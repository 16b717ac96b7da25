import { gridOf, type Sheet } from '../tables/grid';
import { headingOf, TITLE_ROWS } from '../tables/header';
import { isHeaderOfTable } from './recognise';

/** More would be pages of one table, whose repeated headers are passed over anyway. */
const MOST_TABLES = 50;

/** A workbook's sheet, split wherever an empty row is followed by the header of another table. */
export function stackedTables(sheet: Sheet): Sheet[] {
  if (sheet.name === undefined) return [sheet];
  const [grid] = sheet.grids;
  const rows: (string[] | undefined)[] = [];
  const starts: { row: number; header: string }[] = [];
  grid.eachRow((cells, row) => {
    const mayBegin = starts.length === 0 ? row <= TITLE_ROWS : rows.length < row - 1 && starts.length < MOST_TABLES;
    if (mayBegin && starts.at(-1)?.header !== cells.join() && isHeaderOfTable(headingOf(grid, row, cells)))
      starts.push({ row, header: cells.join() });
    rows[row - 1] = cells;
  });
  if (starts.length < 2) return [sheet];
  return starts.map(({ row }, i) => {
    const [from, until] = [i === 0 ? 1 : row, starts[i + 1]?.row ?? Infinity];
    const own = rows.map((cells, at) => (from <= at + 1 && at + 1 < until ? cells : undefined));
    return { name: `${sheet.name}, from row ${row}`, grids: [gridOf(own)] };
  });
}
