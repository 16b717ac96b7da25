import { cached, groupBy } from '../../engine/collections';
import { InputError } from '../input-error';
import { LIMITS, refuseAbove } from '../limits';
import { columnsRead, TABLES, type Column, type TableName } from './definitions';
import type { Grid } from './grid';
import type { Mapping, Subject } from './mapping';
import { fitsUnit, unitNamed, type Unit } from './numbers';
import { clean } from './sheet-marks';

/** A column of the table, and where it stands in the file. */
export interface Field {
  column: Column;
  /** Negative where the file has no such column. */
  at: number;
  /** As the file names it. In a wide price table, that is the security's id. */
  title: string;
  /** What its header says after its name. */
  unit?: Unit;
  /** Makes its value of the cell, or of nothing. */
  made?(cell: string): string;
}

export const cellOf = ({ at, made }: Field, cells: readonly string[]): string =>
  made ? made(at < 0 ? '' : (cells[at] ?? '')) : (cells[at] ?? '');

/** A column that the file leaves unsaid, because it is the same in every row. */
export const fixedField = (column: Column, value: string): Field => ({
  column,
  at: -1,
  title: column.name,
  made: () => value,
});

export interface Layout {
  grid: Grid;
  headerRow: number;
  width: number;
  fields: Field[];
  /** Prices with a column for each security. */
  wide: boolean;
  /** Where a row has further codes of its security, such as an ISIN beside a ticker. */
  otherIds?: number[];
  /** Why a row is not for this table, as "… are passed over"; empty where that needs no saying. */
  passOver?(cells: readonly string[]): string | undefined;
}

export const TITLE_ROWS = 50;

export const normalised = (title: string): string =>
  title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

/** A header's name, normalised, and any unit after it, as in "Close (EUR)" and "Streubesitz in %". */
export function titleParts(title: string): { key: string; unit?: Unit } {
  const parts =
    title.length <= LIMITS.nameCharacters
      ? (/^(.+?)[([](?:in |en )?(.+)[)\]]$/i.exec(title) ?? /^(.+?)(?: (?:in|en) (.+)|(%))$/i.exec(title))
      : null;
  const unit = parts && unitNamed((parts[2] ?? parts[3]).trim());
  return unit ? { key: normalised(parts[1]), unit } : { key: normalised(title) };
}

const namesOfColumn = new WeakMap<Column, string[]>();

/** Normalised, the best first. */
export const namesOf = (column: Column): string[] =>
  cached(namesOfColumn, column, () => [column.name, ...column.synonyms].map(normalised));

/** A volume in euros is a turnover, and a price in percent a change. */
const canHold = (column: Column, unit: Unit | undefined): boolean =>
  !unit ||
  (column.kind === 'number' &&
    (column.range === 'any' || (fitsUnit(column, unit) && !(column.counted && unit.currency))));

/** A row near the top of a file, which may be its header. */
export interface Heading {
  grid: Grid;
  row: number;
  titles: string[];
  parts: ReturnType<typeof titleParts>[];
}

export function headingOf(grid: Grid, row: number, cells: readonly string[]): Heading {
  const titles = cells.map(clean);
  return { grid, row, titles, parts: titles.map(titleParts) };
}

/** The first rows under each separator. */
export function headingsOf(file: string, grids: readonly Grid[]): Heading[] {
  const headings: Heading[] = [];
  let unreadable: InputError | undefined;
  for (const grid of grids) {
    let seen = 0;
    try {
      grid.eachRow((cells, row) => {
        if (cells.length > LIMITS.columns) refuseAbove(file, LIMITS.columns, 'columns', row);
        headings.push(headingOf(grid, row, cells));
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
    grid.eachRow((cells, row) => ((heading = headingOf(grid, row, cells)), false));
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

/** The column of a heading that goes by the earliest of some names. */
export function fieldNamed({ titles, parts }: Heading, column: Column, names = namesOf(column)): Field | undefined {
  for (const name of names) {
    const at = parts.findIndex(({ key, unit }) => key === name && canHold(column, unit));
    if (at >= 0) return { column, at, title: titles[at], unit: parts[at].unit };
  }
  return undefined;
}

/** What the user has said of all rows, by column. */
function givenFor({ security, series, index, list, date, pair }: Mapping): Record<string, string | undefined> {
  const [base, quote] = pair?.split('/') ?? [];
  return { id: security, series, index, list, date, from: date, base, quote };
}

export const SUBJECT_OF: Record<string, keyof Subject | undefined> = {
  id: 'security',
  series: 'series',
  index: 'index',
  list: 'list',
  date: 'date',
  from: 'date',
  base: 'pair',
  quote: 'pair',
};

/** The user's choice beats a column's own name, that a synonym, and an earlier synonym a later one. */
function fieldsIn(heading: Heading, table: TableName, mapping: Mapping): Field[] {
  const { titles, parts } = heading;
  const columns = columnsRead(table);
  const own = new Set(columns.map((column) => namesOf(column)[0]));
  const given = mapping.table ? givenFor(mapping) : {};
  return columns.flatMap((column) => {
    const [chosen, value] = [mapping.columns?.[column.name], column.required ? given[column.name] : undefined];
    const at = titles.includes(chosen ?? '')
      ? titles.indexOf(chosen ?? '')
      : titles.findIndex((title) => normalised(title) === normalised(chosen ?? ''));
    if (chosen)
      return at < 0
        ? []
        : { column, at, title: titles[at], unit: canHold(column, parts[at].unit) ? parts[at].unit : undefined };
    const names = namesOf(column).filter(
      (name, i) => i === 0 || !own.has(name) || (column.name === 'id' && name === 'isin'),
    );
    return (
      (chosen === undefined ? fieldNamed(heading, column, names) : undefined) ??
      (value ? fixedField(column, value) : [])
    );
  });
}

/** Where a heading has codes of a security, other than in its id's column. */
export const otherIdsIn = ({ parts }: Heading, fields: readonly Field[]): number[] =>
  parts.flatMap(({ key }, at) => (/^(isin|sedol)$/.test(key) && !fields.some((field) => field.at === at) ? at : []));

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
  mapping: Mapping,
): { found: Field[]; layout?: Layout } {
  const { grid, row, titles } = heading;
  const found = fieldsIn(heading, table, mapping);
  const complete = found.some(({ at }) => at >= 0) && lacking(table, found).length === 0;
  const fields = complete ? found : table === 'prices' ? wideFields(titles, found, isSecurity) : undefined;
  return {
    found,
    layout: fields && {
      grid,
      headerRow: row,
      width: widthOf(heading),
      fields,
      wide: !complete,
      otherIds: complete ? otherIdsIn(heading, found) : [],
    },
  };
}

export const lacking = (table: TableName, found: readonly Field[]): Column[] =>
  TABLES[table].columns.filter((column) => column.required && !found.some((field) => field.column === column));

export function refuseRepeats(file: string, { row, titles }: Heading, { fields, wide }: Layout): void {
  const keys = wide ? titles : titles.map(normalised);
  const places = groupBy(keys, (key) => key);
  const repeated = fields.find(({ at }) => at >= 0 && (wide || keys[at] !== '') && places.get(keys[at])?.length !== 1);
  if (repeated)
    throw new InputError([
      {
        file,
        row,
        value: repeated.title,
        message: 'heads two columns. Remove or rename one, or give each table a sheet of its own',
      },
    ]);
}
