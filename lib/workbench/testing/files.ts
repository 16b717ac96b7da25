import { parse } from 'csv-parse/sync';
import { readXlsx } from 'hucre/xlsx';
import { extractText } from 'unpdf';

export const csvRows = (bytes) => parse(bytes, { columns: true });

export async function sheetCells(bytes) {
  return (await readXlsx(bytes)).sheets[0].rows.flat().filter((cell) => cell !== null);
}

export const pdfText = async (bytes) =>
  (await extractText(new Uint8Array(bytes), { mergePages: true })).text.replace(/\s+/g, ' ');
