/** A spreadsheet's number is marked, because it has no decimal mark to guess. */
export const SHEET_NUMBER = '\u0001';
