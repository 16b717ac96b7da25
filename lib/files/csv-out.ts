export type CsvCell = string | number | null | undefined;

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
const inert = (text: string): string => (/^[=+\-@\t\r]/.test(text) && !NUMBER.test(text) ? `'${text}` : text);

const quoted = (text: string): string => (/[",\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Comma-separated lines. It runs in the browser too. */
export const toCsv = (rows: readonly (readonly CsvCell[])[]): string =>
  rows.map((row) => `${row.map((cell) => quoted(inert(String(cell ?? '')))).join(',')}\n`).join('');
