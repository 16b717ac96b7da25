/** A decision laid out for reading. The preview, the proposal and its announcement all show the same one. */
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
  }[];
  rows: Record<string, string | undefined>[];
}
