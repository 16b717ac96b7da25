import { InputError } from '../input-error';
import { TABLE_NAMES, type TableName } from './definitions';
import type { FormatChoices } from './formats';
import type { Grid } from './grid';
import {
  headingsOf,
  plainHeading,
  matchTable,
  missingColumns,
  refuseRepeats,
  widthOf,
  type ColumnChoices,
  type Heading,
} from './header';
import { vendorOf, type Subject, type TablePart } from './vendors';

/** What a user has said about one file. It overrules what would be detected. */
export interface Mapping extends FormatChoices, Subject {
  table?: TableName;
  columns?: ColumnChoices;
}

/** What a file was taken for. */
export interface Recognised {
  table?: TableName;
  vendor?: string;
  /** What the vendor's layout lets the user say. */
  takes: (keyof Subject)[];
  titles: string[];
  /** The header of each of the table's columns. */
  columns: Record<string, string>;
  wide?: boolean;
  parts: TablePart[];
  /** Why there are no parts. */
  refusal?: InputError;
}

/** The table that a file holds, going by its name. */
export function tableOfFile(name: string): TableName | undefined {
  const stem = /^(.*?)\.(csv|tsv|xlsx|csv\.gz|tsv\.gz)$/.exec(name.toLowerCase())?.[1];
  return TABLE_NAMES.find((table) => table === stem);
}

function asVendor(file: string, heading: Heading, mapping: Mapping): Recognised | undefined {
  const vendor = vendorOf(heading);
  if (!vendor) return undefined;
  const parts = vendor.parts(heading, mapping);
  const refusal = parts
    ? undefined
    : new InputError([{ file, message: 'does not say which security it is for', asks: 'security' }]);
  return {
    table: parts?.[0]?.table ?? 'prices',
    vendor: vendor.name,
    takes: vendor.takes,
    titles: heading.titles,
    columns: {},
    parts: parts ?? [],
    refusal,
  };
}

/** Finds the header, under any title rows, with any separator, on any sheet, and says which table or vendor's it is. */
export function recognise(
  file: string,
  grids: readonly Grid[],
  mapping: Mapping,
  isSecurity: (id: string) => boolean,
): Recognised {
  const given = mapping.table ?? tableOfFile(file);
  const headings = (given && !mapping.columns && plainHeading(grids[0], given)) || headingsOf(file, grids);
  const matches = headings.flatMap((heading) =>
    (given ? [given] : TABLE_NAMES).map((table) => ({
      heading,
      table,
      ...matchTable(heading, table, isSecurity, mapping.columns),
    })),
  );
  const score = ({ table, found, layout }: (typeof matches)[number]): number =>
    layout ? (layout.wide ? 100 : 200 + (file.toLowerCase().includes(table) ? 100 : 0) + found.length) : found.length;
  const [best, second] = matches.toSorted((a, b) => score(b) - score(a));

  // USD and JPY could be tickers too, so a vendor's header beats a wide price table that nobody has named as one.
  if (!best?.layout || (best.layout.wide && !given)) {
    const vendor = headings
      .map((heading) => asVendor(file, heading, mapping))
      .find((each) => each && (!given || each.table === given || mapping.series));
    if (vendor && !(best?.layout && vendor.vendor === 'FRED series')) return vendor;
  }

  const tied = !given && second?.layout && second.heading === best.heading && score(second) === score(best);
  const table = given ?? (best?.layout && !tied ? best.table : undefined);
  const heading = best?.found.length ? best.heading : headings.toSorted((a, b) => widthOf(b) - widthOf(a)).at(0);
  const columns = Object.fromEntries(table && best ? best.found.map(({ column, title }) => [column.name, title]) : []);
  const known = { table, takes: [], titles: heading?.titles ?? [], columns, parts: [] };
  if (!table)
    return {
      ...known,
      refusal: new InputError([{ file, message: 'has no header that tells which table it is', asks: 'table' }]),
    };
  if (!best?.layout)
    return {
      ...known,
      refusal: missingColumns(file, table, best?.found.length ? best.heading.row : undefined, best?.found ?? []),
    };
  refuseRepeats(file, best.heading, best.layout);
  return { ...known, wide: best.layout.wide, parts: [{ table, layout: best.layout }] };
}
