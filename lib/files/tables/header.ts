import { InputError } from '../input-error';
import { TABLES, type Column, type TableName } from './definitions';
import { SHEET_NUMBER, type Grid } from './grid';

/** A column of the table, and where it stands in the file. */
export interface Field {
  column: Column;
  at: number;
  /** As the file names it. In a wide price table, that is the security's id. */
  title: string;
}

export interface Layout {
  grid: Grid;
  headerRow: number;
  width: number;
  fields: Field[];
  /** Prices with a column for each security. */
  wide: boolean;
}

const TITLE_ROWS = 30;

const normalised = (title: string): string =>
  title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

const clean = (cell: string): string => cell.replace(SHEET_NUMBER, '').trim().normalize('NFC');

/** A column's own name beats a synonym, and an earlier synonym a later one. */
function fieldsIn(titles: readonly string[], columns: readonly Column[]): Field[] {
  const keys = titles.map(normalised);
  const own = new Set(columns.map(({ name }) => normalised(name)));
  return columns.flatMap((column) => {
    const names = [normalised(column.name), ...column.synonyms.map(normalised).filter((synonym) => !own.has(synonym))];
    const at = names.map((name) => keys.indexOf(name)).find((position) => position >= 0);
    return at === undefined ? [] : [{ column, at, title: titles[at] }];
  });
}

/** A date, then a column for each id. It takes one known id to tell it from a long table that lacks a column. */
function wideFields(
  titles: readonly string[],
  found: readonly Field[],
  isSecurity: (id: string) => boolean,
): Field[] | undefined {
  const date = found.find(({ column }) => column.name === 'date');
  const close = TABLES.prices.columns.find(({ name }) => name === 'close');
  if (!date || !close || !titles.some(isSecurity)) return undefined;
  return [
    date,
    ...titles.flatMap((title, at) => (at === date.at || title === '' ? [] : [{ column: close, at, title }])),
  ];
}

/** Finds the header: under any title rows, with any separator, on any sheet. */
export function findLayout(
  file: string,
  table: TableName,
  grids: readonly Grid[],
  isSecurity: (id: string) => boolean,
): Layout {
  const { columns } = TABLES[table];
  let nearest: { row?: number; fields: Field[] } = { fields: [] };
  let unreadable: InputError | undefined;
  const layouts: Layout[] = [];

  for (const grid of grids) {
    let seen = 0;
    try {
      grid.eachRow((cells, row) => {
        const titles = cells.map(clean);
        const found = fieldsIn(titles, columns);
        const complete = columns.every((column) => !column.required || found.some((field) => field.column === column));
        const fields = complete ? found : table === 'prices' ? wideFields(titles, found, isSecurity) : undefined;
        if (fields)
          layouts.push({ grid, headerRow: row, width: titles.findLastIndex(Boolean) + 1, fields, wide: !complete });
        else if (found.length > nearest.fields.length) nearest = { row, fields: found };
        if (fields) refuseRepeats(file, row, titles, fields, !complete);
        return !fields && ++seen < TITLE_ROWS;
      });
    } catch (error) {
      // Quotes can look unbalanced only because the separator is the wrong one.
      if (!(error instanceof InputError) || layouts.length > 0) throw error;
      unreadable ??= error;
    }
    if (layouts.length > 0) return layouts[0];
  }

  if (unreadable && nearest.fields.length === 0) throw unreadable;
  const missing = columns.filter(
    (column) => column.required && !nearest.fields.some((field) => field.column === column),
  );
  const names = missing.map(({ name }) => name).join(', ');
  throw new InputError([
    { file, row: nearest.row, message: `has no column called ${names}. The ${table} table needs it in its header row` },
  ]);
}

function refuseRepeats(
  file: string,
  row: number,
  titles: readonly string[],
  fields: readonly Field[],
  wide: boolean,
): void {
  const keys = wide ? titles : titles.map(normalised);
  const repeated = fields.find(({ at }) => keys.indexOf(keys[at]) !== keys.lastIndexOf(keys[at]));
  if (repeated)
    throw new InputError([{ file, row, value: repeated.title, message: 'heads two columns. Remove or rename one' }]);
}
