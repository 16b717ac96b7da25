import { exact, formatChange } from '@/lib/wording/format';
import type { Status, Tone } from '@/lib/wording/labels';
import type { Language } from '@/lib/wording/language';
import { cellText } from '@/lib/wording/sheet';

// Columns and rows are plain data, so that a server component can hand them to the one data table.

export type Value = string | number | undefined;

export interface Column {
  key: string;
  header: string;
  /** Under the header: a unit, or a threshold. */
  unit?: string;
  /** `prose` is text that may wrap. Numbers are exact text or statistics; percentages are fractions of 1. */
  kind?: 'text' | 'prose' | 'number' | 'percent' | 'change' | 'day' | 'moment' | 'status';
  decimals?: number;
  /** Each value has the decimals that it should be shown with. */
  padded?: boolean;
  /** Shown as a second line in the first column, to leave the width to figures. */
  beneath?: boolean;
  /** Where not all fit, the `minor` ones give way first, and the `main` ones and a status last. */
  minor?: boolean;
  main?: boolean;
  /** It opens from the row, unless the reader asks for it as a column. */
  detail?: boolean;
  /** Whose dates and numbers it has. */
  language?: Language;
}

export interface Cell {
  value: Value;
  href?: string; /** Its link leads to a file. */
  download?: boolean;
  /** Sets this parameter of the address to the row's id, for a drawer to open on. */
  opens?: string;
  /** A status's tone; on any other cell, `bad` marks a value that fails. */
  tone?: Tone;
  marks?: Status[];
  note?: string;
  /** An asterisk, explained under the table. */
  footnote?: boolean;
}

export interface Row {
  id: string;
  /** The filters that it belongs to. */
  tags?: string[];
  cells: Record<string, Value | Cell>;
}

/** JSON writes a statistic that is not finite as null. It is read as an empty cell. */
export const rowsOfJson = (json: string): Row[] =>
  JSON.parse(json, json.includes(':null') ? (_, value: unknown) => value ?? undefined : undefined) as Row[];

export const cellOf = (row: Row, key: string): Cell => {
  const cell = row.cells[key];
  return typeof cell === 'object' ? cell : { value: cell };
};

export const statusCell = ({ label, tone }: Status): Cell => ({ value: label, tone });

export const isNumeric = ({ kind }: Column): boolean => kind === 'number' || kind === 'percent' || kind === 'change';

export function shown({ kind, ...column }: Column, value: string | number): string {
  if (kind === 'change') return formatChange(value, column.decimals);

  return kind === 'status' || kind === 'text' || kind === 'moment'
    ? String(value)
    : cellText({ ...column, kind }, value);
}

/** The keys of some columns, in the order in which they give way: within each rank, from the right. */
export function sparest(columns: readonly Column[]): string[] {
  const rank = ({ minor, main, kind }: Column): number => (minor ? 0 : main ? 3 : kind === 'status' ? 2 : 1);
  return columns
    .toReversed()
    .sort((a, b) => rank(a) - rank(b))
    .map(({ key }) => key);
}

export const headerOf = ({ header, unit }: Column): string =>
  unit ? `${header} (${unit.replace('\n', '; ')})` : header;

const inPercent = ({ kind }: Column): boolean => kind === 'percent' || kind === 'change';

/** The rows for a CSV file: dates as ISO, and numbers with no separators and more digits than the screen has. */
export function exported(columns: readonly Column[], rows: readonly Row[]): Value[][] {
  const header = columns.map((column) => (inPercent(column) ? `${column.header} (%)` : headerOf(column)));
  const valueOf = (column: Column, { value }: Cell): Value =>
    value !== undefined && isNumeric(column)
      ? exact(value)
          .times(inPercent(column) ? 100 : 1)
          .toDecimalPlaces(10)
          .toFixed()
      : value;
  return [header, ...rows.map((row) => columns.map((column) => valueOf(column, cellOf(row, column.key))))];
}
