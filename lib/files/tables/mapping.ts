import type { Day } from '../../engine/day';
import type { DateOrder } from './dates';
import type { TableName } from './definitions';
import type { DecimalMark } from './numbers';

/** The user's answers, for columns that a file leaves ambiguous. */
export interface FormatChoices {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  /** Where the market is, for times in UTC. */
  timeZone?: string;
}

export const SUBJECTS = ['security', 'series', 'pair', 'index', 'list', 'date'] as const;

/** What a download leaves unsaid. */
export interface Subject {
  security?: string;
  /** The name to store a series under. For a price history, it says that this is the level of an index. */
  series?: string;
  /** Such as EUR/USD; or only the base, where each column names its currency. */
  pair?: string;
  /** The name that a fund's holdings get in the compositions table, or else as a list. */
  index?: string;
  list?: string;
  /** For a file of one day. */
  date?: Day;
}

export const CLOSES = ['traded', 'adjusted'] as const;

/** The header that holds each of a table's columns, where the user has said. An empty one means that none does. */
export type ColumnChoices = Readonly<Record<string, string | undefined>>;

/** What a user has said about one file. It overrules what would be detected. */
export interface Mapping extends FormatChoices, Subject {
  table?: TableName;
  columns?: ColumnChoices;
  /** Rows of securities that are not on record are counted and passed over, and are no fault. */
  skipUnknown?: boolean;
  closes?: (typeof CLOSES)[number];
  /** Quorum wrote the file, so an id is never a ticker. Rows that were `stored` are also not checked again. */
  origin?: 'form' | 'stored';
}

export const PAIR = /^[A-Z]{3}(\/[A-Z]{3})?$/;
