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
  const { default: ExcelJS } = await import('exceljs');
  const workbook = new ExcelJS.Workbook();
  const sheet = workbook.addWorksheet('Data', { views: [{ state: 'frozen', ySplit: 1 }] });
  sheet.columns = header.map((name) => ({
    header: name,
    width: name === 'name' ? 36 : 16,
    style: { numFmt: dates.includes(name) ? 'yyyy-mm-dd' : numbers.includes(name) ? undefined : '@' },
  }));
  const typed = (value: string | undefined, i: number): string | number | Date | undefined =>
    value && numbers.includes(header[i])
      ? Number(value)
      : value && dates.includes(header[i])
        ? new Date(`${value}T00:00:00Z`)
        : value;
  for (const row of rows) sheet.addRow(row.map(typed));
  sheet.getRow(1).font = { bold: true };
  return Buffer.from(await workbook.xlsx.writeBuffer());
}

export async function tableFile(table: OutTable, format: (typeof TABLE_FORMATS)[number]): Promise<SourceFile> {
  return {
    name: `${table.name}.${format}`,
    bytes: format === 'csv' ? Buffer.from(toCsv([table.header, ...table.rows])) : await workbookOf(table),
  };
}
