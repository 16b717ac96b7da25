import type { Day } from '../../engine/day';
import type { MarketRows } from '../../engine/market/rows';
import type { Question } from '../input-error';
import type { RowTable, TableName } from '../tables/definitions';
import type { Heading, Layout } from '../tables/header';
import type { Identities } from '../tables/identities';
import type { Mapping, Subject } from '../tables/mapping';
import type { Notes } from '../tables/notes';
import type { ReadPrices } from '../tables/read-prices';
import type { NumberedRow } from '../tables/read-table';

/** One security's price history, as a vendor gave it. */
export interface Download {
  id: string;
  from: Day;
  to: Day;
  /** The last close that has been adjusted for later actions, if any has. */
  adjustedUpTo?: Day;
  /** For dividends too, for all that the file shows, and not only for splits. */
  forDividends?: boolean;
}

/** One table as read from one file or sheet, each row with its place in it. */
export type TableContent = { sheet?: string } & (
  | {
      table: RowTable;
      rows: NumberedRow<MarketRows[RowTable]>[];
      /** Those that the file has. It says nothing of the others. */
      columns: string[];
    }
  | (ReadPrices & { table: 'prices'; downloads?: Download[] })
);

/** One table's worth of a file. */
export interface TablePart {
  table: TableName;
  layout: Layout;
}

/** What a sheet is looked at with. */
export interface Looking {
  file: string;
  /** The sheet's name, and the file's without its ending. */
  names: string[];
  /** Its first rows, under each separator. */
  headings: readonly Heading[];
  /** By the mapping, or by the file's name. */
  given?: TableName;
  mapping: Mapping;
  identities: Identities;
  isOneOfSeveral: boolean;
}

/** A layout that is none of our tables, and how it becomes some of them. */
export interface Shape {
  name: string;
  /** What it becomes, unless the user says more. */
  table: TableName;
  heading: Heading;
  /** Where its header begins, if that is above the heading. */
  firstRow?: number;
  /** What the user can say of it. */
  takes: (keyof Subject | 'closes')[];
  /** The headers that it takes for columns which the user can choose otherwise. */
  columns?: Record<string, string>;
  parts: TablePart[]; /** In place of the parts. */
  question?: { asks: Question; message: string };
  /** Columns that it reads, but in no part's field. */
  alsoRead?: number[];
  /** What only the whole of its rows can tell. */
  finish?(contents: TableContent[], notes: Notes): TableContent[];
}

/** A file, or one of its sheets, as a message names it. */
export const fileAndSheet = (file: string, sheet: string | undefined): string =>
  sheet ? `${file}, sheet ${sheet}` : file;
