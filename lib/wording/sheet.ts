import type { Language } from './language';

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
    language?: Language;
  }[];
  rows: Record<string, string | undefined>[];
}
