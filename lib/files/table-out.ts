import { toCsv } from './csv-out';
import type { SourceFile } from './tables/read-table';

/** A table for a program or a spreadsheet. Every value is text; `numbers` and `dates` name the columns that are more. */
export interface OutTable {
  name: string;
  header: readonly string[];
  rows: readonly (readonly (string | undefined)[])[];
  numbers?: readonly string[];
  dates?: readonly string[];
}

export const TABLE_FORMATS = ['csv', 'xlsx'] as const;

async function workbookOf({ header, rows, numbers = [], dates = [] }: OutTable): Promise<Buffer> {
  const { writeXlsx } = await import('hucre/xlsx');
  const columns = header.map((name) => ({
    width: name === 'name' ? 36 : 16,
    numFmt: dates.includes(name) ? 'yyyy-mm-dd' : numbers.includes(name) ? undefined : '@',
  }));
  const typed = (value: string | undefined, i: number): string | number | Date | null =>
    value && numbers.includes(header[i])
      ? Number(value)
      : value && dates.includes(header[i])
        ? new Date(`${value}T00:00:00Z`)
        : (value ?? null);
  const sheet = {
    name: 'Data',
    columns,
    rows: [[...header], ...rows.map((row) => row.map(typed))],
    cells: new Map(header.map((value, i) => [`0,${i}`, { value, style: { font: { bold: true } } }])),
    freezePane: { rows: 1 },
  };
  return Buffer.from(await writeXlsx({ sheets: [sheet] }));
}

export async function tableFile(table: OutTable, format: (typeof TABLE_FORMATS)[number]): Promise<SourceFile> {
  return {
    name: `${table.name}.${format}`,
    bytes: format === 'csv' ? Buffer.from(toCsv([table.header, ...table.rows])) : await workbookOf(table),
  };
}
