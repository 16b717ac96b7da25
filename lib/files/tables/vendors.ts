import { TABLES, type TableName } from './definitions';
import type { Grid } from './grid';
import { clean, normalised, widthOf, type Heading, type Layout } from './header';
import { isMissing } from './numbers';

/** What a vendor's file leaves unsaid. */
export interface Subject {
  security?: string;
  /** The name to store a series under. For a price history, it says that this is the level of an index. */
  series?: string;
}

/** One table's worth of a file. */
export interface TablePart {
  table: TableName;
  layout: Layout;
}

/** A column of the file, a fixed value, or a value made from a column. */
type Origin = number | string | [number, (cell: string) => string];

/** Presents some of a vendor's columns as one of our tables, so that the one reader can read it. */
function part(
  heading: Heading,
  table: TableName,
  origins: Record<string, Origin>,
  keep?: (cells: string[]) => boolean,
): TablePart {
  const { grid, row, titles } = heading;
  const columns = TABLES[table].columns.filter(({ name }) => origins[name] !== undefined && origins[name] !== -1);
  const own = columns.map(({ name }) => origins[name]);
  const width = widthOf(heading);
  const eachRow: Grid['eachRow'] = (visit) =>
    grid.eachRow((cells, at) => {
      if (at <= row || (keep && !keep(cells))) return;
      const values = own.map((origin) =>
        typeof origin === 'string'
          ? origin
          : typeof origin === 'number'
            ? (cells[origin] ?? '')
            : origin[1](cells[origin[0]] ?? ''),
      );
      return visit(cells.length > width ? [...values, ...cells.slice(width)] : values, at);
    });
  const fields = columns.map((column, at) => ({
    column,
    at,
    title: titles[Number([own[at]].flat()[0])] ?? column.name,
  }));
  return {
    table,
    layout: { grid: { separator: grid.separator, eachRow }, headerRow: row, width: fields.length, fields, wide: false },
  };
}

interface Vendor {
  name: string;
  /** Tried on the normalised titles, joined by commas. */
  header: RegExp;
  /** For a header that is too plain to tell it from others. */
  confirm?(titles: readonly string[]): boolean;
  /** Which of the subject's fields it can use. */
  takes: (keyof Subject)[];
  /** None until the user has said what it is about. */
  parts(heading: Heading, subject: Subject): TablePart[] | undefined;
}

const valueColumns = ({ titles }: Heading): number[] => titles.flatMap((title, at) => (at > 0 && title ? at : []));

function seriesParts(heading: Heading, { series }: Subject): TablePart[] {
  const columns = valueColumns(heading);
  return columns.map((at) =>
    part(heading, 'series', { date: 0, series: (columns.length === 1 && series) || heading.titles[at], value: at }),
  );
}

/** The traded close is taken, and never the adjusted one. */
function historyParts(heading: Heading, { security: id, series }: Subject): TablePart[] | undefined {
  const at = (...names: string[]): number => heading.titles.findIndex((title) => names.includes(normalised(title)));
  if (series) return [part(heading, 'series', { date: 0, series, value: at('close') })];
  if (!id) return undefined;
  const events = (type: string, column: string, from: number, nothing: RegExp): TablePart[] => {
    const happened = (cells: string[]): boolean =>
      !isMissing(clean(cells[from] ?? '')) && !nothing.test(clean(cells[from]));
    return from < 0 ? [] : [part(heading, 'actions', { ex_date: 0, id, type, [column]: from }, happened)];
  };
  return [
    part(heading, 'prices', { date: 0, id, close: at('close'), volume: at('volume') }),
    ...events('cash_dividend', 'amount', at('dividend', 'dividends', 'dividendamount', 'exdividend'), /^0([.,]0*)?$/),
    ...events('split', 'ratio', at('split', 'splitcoefficient', 'splitratio', 'stocksplits'), /^[01]([.,]0*)?$/),
  ];
}

const history = (name: string, header: RegExp): Vendor => ({
  name,
  header,
  takes: ['security', 'series'],
  parts: historyParts,
});

const VENDORS: Vendor[] = [
  {
    name: 'ECB reference rates',
    header: /^date,usd,jpy(,[a-z]{3})+$/,
    takes: [],
    parts: (heading) =>
      valueColumns(heading).map((at) =>
        part(heading, 'fx', { date: 0, base: 'EUR', quote: heading.titles[at], rate: at }),
      ),
  },
  { name: 'Federal Reserve H.15', header: /^timeperiod,/, takes: [], parts: seriesParts },
  {
    name: 'FRED series',
    header: /^(date|observationdate)(,[a-z0-9]+)+$/,
    confirm: ([date, ...ids]) => date !== 'Date' && date !== 'date' && ids.every((id) => /^[A-Z0-9_]*$/.test(id)),
    takes: ['series'],
    parts: seriesParts,
  },
  {
    name: 'Euribor series',
    header: /^date,rate,maturitylevel(,granularity)?$/,
    takes: ['series'],
    parts: (heading, { series }) => [
      part(heading, 'series', {
        date: 0,
        value: 1,
        series: series ?? [2, (term) => `EURIBOR${clean(term).toUpperCase()}`],
      }),
    ],
  },
  history('Alpha Vantage history', /^timestamp,open,high,low,close,/),
  history('Quandl history', /^date,open,high,low,close,volume,(ex)?dividend,split/),
  history('Yahoo history', /^date,open,high,low,close,(adjclose,volume|volume,adjclose)/),
  history('Price history', /^date,open,high,low,close(,|$)/),
];

export function vendorOf({ titles }: Heading): Vendor | undefined {
  const header = titles.map(normalised).join(',').replace(/,+$/, '');
  return VENDORS.find((vendor) => vendor.header.test(header) && vendor.confirm?.(titles) !== false);
}
