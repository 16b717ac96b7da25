export type CsvCell = string | number | null | undefined;

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
const inert = (text: string): string => (/^[=+\-@\t\r]/.test(text) && !NUMBER.test(text) ? `'${text}` : text);

const quoted = (text: string): string => (/[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Lines for a program to read back, with every value as it is. */
export const toExactCsv = (rows: readonly (readonly (CsvCell | boolean)[])[]): string =>
  rows.map((row) => `${row.map((cell) => quoted(String(cell ?? ''))).join(',')}\n`).join('');

/** Comma-separated lines. It runs in the browser too. */
export const toCsv = (rows: readonly (readonly CsvCell[])[]): string =>
  toExactCsv(rows.map((row) => row.map((cell) => inert(String(cell ?? '')))));
