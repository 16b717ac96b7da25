import { groupBy } from '../../engine/collections';
import { InputError } from '../input-error';
import { LIMITS, refuseAbove } from '../limits';
import { TABLES, type Column, type TableName } from './definitions';
import type { Grid } from './grid';
import { SHEET_NUMBER } from './sheet-number';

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

export const normalised = (title: string): string =>
  title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

export const clean = (cell: string): string => cell.replace(SHEET_NUMBER, '').trim().normalize('NFC');

/** The header that holds each of a table's columns, where the user has said. An empty one means that none does. */
export type ColumnChoices = Readonly<Record<string, string | undefined>>;

/** A row near the top of a file, which may be its header. */
export interface Heading {
  grid: Grid;
  row: number;
  titles: string[];
}

/** The first rows under each separator, or on each sheet. */
export function headingsOf(file: string, grids: readonly Grid[]): Heading[] {
  const headings: Heading[] = [];
  let unreadable: InputError | undefined;
  for (const grid of grids) {
    let seen = 0;
    try {
      grid.eachRow((cells, row) => {
        if (cells.length > LIMITS.columns) refuseAbove(file, LIMITS.columns, 'columns', row);
        headings.push({ grid, row, titles: cells.map(clean) });
        return ++seen < TITLE_ROWS;
      });
    } catch (error) {
      // Quotes can look unbalanced only because the separator is the wrong one.
      if (!(error instanceof InputError)) throw error;
      unreadable ??= error;
    }
  }
  if (unreadable && headings.every(({ titles }) => titles.length < 2)) throw unreadable;
  return headings;
}

/** A first row that has a table's own column names, and no others, needs no rival looked for. */
export function plainHeading(grid: Grid | undefined, table: TableName): Heading[] | undefined {
  if (grid?.separator !== ',') return undefined;
  const { columns } = TABLES[table];
  let heading: Heading | undefined;
  try {
    grid.eachRow((cells, row) => ((heading = { grid, row, titles: [...cells] }), false));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const titles = heading?.titles ?? [];
  const plain =
    titles.every((title) => columns.some(({ name }) => name === title)) &&
    columns.every(({ name, required }) => !required || titles.includes(name));
  return heading && plain ? [heading] : undefined;
}

export const widthOf = ({ titles }: Heading): number => titles.findLastIndex(Boolean) + 1;

/** The user's choice beats a column's own name, that a synonym, and an earlier synonym a later one. */
function fieldsIn(titles: readonly string[], columns: readonly Column[], chosen: ColumnChoices): Field[] {
  const keys = titles.map(normalised);
  const own = new Set(columns.map(({ name }) => normalised(name)));
  return columns.flatMap((column) => {
    const names = [normalised(column.name), ...column.synonyms.map(normalised).filter((synonym) => !own.has(synonym))];
    const title = chosen[column.name];
    const at = (
      title === undefined ? names.map((name) => keys.indexOf(name)) : title ? [titles.indexOf(title)] : []
    ).find((position) => position >= 0);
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

/** How a heading reads as a table's header: its layout, or else the columns that it does have. */
export function matchTable(
  heading: Heading,
  table: TableName,
  isSecurity: (id: string) => boolean,
  chosen: ColumnChoices = {},
): { found: Field[]; layout?: Layout } {
  const { grid, row, titles } = heading;
  const { columns } = TABLES[table];
  const found = fieldsIn(titles, columns, chosen);
  const complete = columns.every((column) => !column.required || found.some((field) => field.column === column));
  const fields = complete ? found : table === 'prices' ? wideFields(titles, found, isSecurity) : undefined;
  return { found, layout: fields && { grid, headerRow: row, width: widthOf(heading), fields, wide: !complete } };
}

export function missingColumns(
  file: string,
  table: TableName,
  row: number | undefined,
  found: readonly Field[],
): InputError {
  const missing = TABLES[table].columns.filter(
    (column) => column.required && !found.some((field) => field.column === column),
  );
  const names = missing.map(({ name }) => name).join(', ');
  return new InputError([
    { file, row, message: `has no column called ${names}. The ${table} table needs it in its header row` },
  ]);
}

export function refuseRepeats(file: string, { row, titles }: Heading, { fields, wide }: Layout): void {
  const keys = wide ? titles : titles.map(normalised);
  const places = groupBy(keys, (key) => key);
  const repeated = fields.find(({ at }) => (wide || keys[at] !== '') && places.get(keys[at])?.length !== 1);
  if (repeated)
    throw new InputError([{ file, row, value: repeated.title, message: 'heads two columns. Remove or rename one' }]);
}
