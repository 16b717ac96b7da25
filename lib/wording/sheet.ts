import { NOTATIONS, type Language } from './language';

/** A decision laid out for reading. The preview and the proposal show the same one. */
export interface Sheet {
  summary: string;
  warnings: string[];
  tables: SheetTable[];
}

export interface SheetTable {
  title: string;
  hint?: string;
  columns: {
    key: string;
    header: string;
    kind?: 'prose' | 'number' | 'percent' | 'day';
    decimals?: number;
    padded?: boolean;
    beneath?: boolean;
    /** It opens from the row. */
    detail?: boolean;
    /** It is seen on any screen. */
    main?: boolean;
    language?: Language;
  }[];
  rows: Record<string, string | undefined>[];
}

/** A table's value as a page and a paper both show it. */
export function cellText(
  { kind, decimals, padded, language = 'en' }: SheetTable['columns'][number],
  value: string | number,
): string {
  const { day, number, percent } = NOTATIONS[language];
  if (kind === 'number') return number(value, padded ? (String(value).split('.')[1]?.length ?? 0) : decimals);
  if (kind === 'percent') return percent(value, decimals ?? 2);
  return kind === 'day' ? day(String(value)) : String(value);
}

export const textRows = ({ columns, rows }: SheetTable): string[][] =>
  rows.map((row) =>
    columns.map((column) => {
      const value = row[column.key];
      return value === undefined ? '–' : cellText(column, value);
    }),
  );
