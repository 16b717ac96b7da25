// A spreadsheet's cell becomes text like any other. A mark in front says what that text would not.

/** A number, which has no decimal mark to guess. */
export const SHEET_NUMBER = '\u0001';
/** A date or a time, which is often what a spreadsheet has made of something else. */
export const SHEET_DATE = '\u0002';
/** A formula that was saved without its result. */
export const NO_RESULT = '\u0003';

export const unmarked = (cell: string): string => (cell.charCodeAt(0) <= 3 && cell[0] !== '\0' ? cell.slice(1) : cell);

/** A cell as its author sees it. */
export const clean = (cell: string): string => unmarked(cell).trim().normalize('NFC');
