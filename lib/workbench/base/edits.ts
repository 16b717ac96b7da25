import { conflict } from './errors';
import { hashOf } from './hash';

/** What a form that edits a record sends along. */
export interface Editing {
  /** The stamp of the record as the form showed it. */
  seen?: string;
}

export const stampOf = (record: unknown): string => hashOf(record ?? null).slice(0, 32);

/** Refuses an edit that was made without seeing someone else's. `what` begins a sentence. */
export function checkUnchanged(seen: string | undefined, record: unknown, what: string): void {
  if (seen !== undefined && seen !== stampOf(record))
    throw conflict(
      `${what} has changed since you opened this page, so nothing was saved. Load the page again, and then make your change.`,
    );
}
