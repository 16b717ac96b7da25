import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { extractText } from 'unpdf';

export const csvRows = (bytes) => parse(bytes, { columns: true });

export async function sheetCells(bytes) {
  const workbook = await new ExcelJS.Workbook().xlsx.load(bytes);
  return workbook.worksheets[0].getSheetValues().flat();
}

export const pdfText = async (bytes) =>
  (await extractText(new Uint8Array(bytes), { mergePages: true })).text.replace(/\s+/g, ' ');
