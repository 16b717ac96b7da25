/**
 * The edition of the calculation. A mended result is a new one, and a record is calculated again under the edition
 * that made it. docs/calculation.md says what each has changed.
 */
export const EDITION = 2;
