import { groupBy } from '../../engine/collections';
import { isDate } from '../tables/dates';
import { columnOf, type TableName } from '../tables/definitions';
import { heldInMemory } from '../tables/grid';
import { fixedField, namesOf, titleParts, widthOf, type Field, type Heading } from '../tables/header';
import { isMissing, isNumber } from '../tables/numbers';
import type { TablePart } from './shape';

/** A column of figures, with all that is written above it. */
export interface ValueColumn {
  at: number;
  /** Where its dates are. */
  dateAt: number;
  /** From the bottom up. */
  labels: string[];
  /** What a row of tickers says of it. */
  ticker?: string;
}

/** Most downloads: dates down the side, columns of figures, and one or more rows that name those. */
export interface DatedColumns {
  /** The row just above the data. */
  heading: Heading;
  /** Where the rows that name the columns begin. */
  firstRow: number;
  dateTitle: string;
  columns: ValueColumn[];
  /** Presents some of the columns as one of our tables. A text stands for the same value in every row. */
  part(table: TableName, column: ValueColumn, origins: Origins, passOver?: PassOver): TablePart;
}

type Origins = Record<string, ValueColumn | string | Omit<Field, 'column'> | undefined>;
type PassOver = (cells: readonly string[]) => string | undefined;

const isDateTitle = ({ parts }: Heading, at: number): boolean =>
  namesOf(columnOf('prices', 'date')).includes(parts[at]?.key);

const isFigure = (cell: string): boolean => isNumber(cell) || /^\d{1,3}[:/]\d{1,3}$/.test(cell);

/** The first row with a date and figures, among those under one separator. */
function firstDataRow(rows: readonly Heading[]): { first: number; dateAt: number } | undefined {
  for (const [first, { titles }] of rows.entries()) {
    const above = rows.slice(0, first).findLast((each) => each.titles.length > 1);
    if (!above || titles.length < 2) continue;
    const dateAt = titles.findIndex((cell, at) => (at === 0 || isDateTitle(above, at)) && isDate(cell));
    if (dateAt >= 0 && titles.some((cell, at) => at !== dateAt && (isMissing(cell) || isFigure(cell))))
      return { first, dateAt };
  }
  return undefined;
}

/** A ticker that stands over several columns is often written only over the first. */
function tickersOver(head: readonly Heading[], isSecurity: (name: string) => boolean): (string | undefined)[] {
  const named = ({ titles }: Heading): string[] => titles.filter(Boolean);
  const isRepeating = (each: Heading): boolean => new Set(named(each)).size < named(each).length;
  // Where the same fields come again and again, the row above them tells whose they are.
  const row =
    head.findLast(
      (each) => /^(tickers?|symbols?)$/.test(each.parts[0].key) || (head.length > 1 && each.titles.some(isSecurity)),
    ) ??
    (isRepeating(head[head.length - 1])
      ? head.slice(0, -1).findLast((each) => new Set(named(each)).size > 1)
      : undefined);
  const width = Math.max(...head.map(({ titles }) => titles.length));
  let ticker: string | undefined;
  return Array.from({ length: width }, (_, at) => {
    const title = row?.titles[at];
    return (ticker = title && !/^(tickers?|symbols?)$/i.test(title) ? title : ticker);
  });
}

export function datedColumns(
  file: string,
  headings: readonly Heading[],
  isSecurity: (name: string) => boolean,
): DatedColumns | undefined {
  const [found] = [...groupBy(headings, ({ grid }) => grid).values()]
    .flatMap((rows) => {
      const start = firstDataRow(rows);
      return start ? { rows, ...start } : [];
    })
    .sort((a, b) => b.rows[b.first].titles.length - a.rows[a.first].titles.length);
  if (!found) return undefined;
  const head = found.rows.slice(0, found.first).filter(({ titles }) => titles.length > 1);
  const sample = found.rows.slice(found.first).filter(({ titles }) => isDate(titles[found.dateAt] ?? ''));
  const heading = head[head.length - 1];
  const width = Math.max(...head.map(widthOf));
  const tickers = tickersOver(head, isSecurity);

  const columns: ValueColumn[] = [];
  for (let at = 0, { dateAt } = found; at < width; at++) {
    const labels = head
      .map(({ titles }) => titles[at])
      .filter(Boolean)
      .reverse();
    const cells = sample.map(({ titles }) => titles[at] ?? '').filter((cell) => !isMissing(cell));
    // Some give each security its own dates.
    if (at > found.dateAt + 1 && isDateTitle(heading, at) && cells.every(isDate)) dateAt = at;
    else if (
      at !== dateAt &&
      labels.length > 0 &&
      !/flag|status|footnote/i.test(labels.join()) &&
      (cells.length === 0 || cells.some(isFigure))
    )
      columns.push({ at, dateAt, labels, ticker: tickers[at] });
  }

  let held: Heading['grid'] | undefined;
  let parts = 0;
  const dateTitle = head.findLast(({ titles }) => titles[found.dateAt])?.titles[found.dateAt] ?? '';
  return {
    heading,
    firstRow: head[0].row,
    dateTitle,
    columns,
    part(table, { at, dateAt }, origins, passOver) {
      const dateField = {
        column: columnOf(table, table === 'actions' ? 'ex_date' : 'date'),
        at: dateAt,
        title: isDateTitle(heading, dateAt) ? dateTitle : 'date',
      };
      const fields = Object.entries(origins).flatMap(([name, origin]): Field | [] => {
        const column = columnOf(table, name);
        if (typeof origin !== 'object') return origin === undefined ? [] : fixedField(column, origin);
        if (!('labels' in origin)) return { column, ...origin };
        const title = origin.labels.find((label) => /^[A-Z0-9_.]{4,}$/.test(label)) ?? (origin.labels.at(-1) as string);
        return { column, at: origin.at, title, unit: column.kind === 'number' ? titleParts(title).unit : undefined };
      });
      const grid = ++parts > 3 ? (held ??= heldInMemory(file, heading.grid)) : heading.grid;
      const hasBlocks = columns.at(-1)?.dateAt !== found.dateAt;
      const isUnused = (cells: readonly string[]): boolean => hasBlocks && !cells[dateAt]?.trim() && !cells[at]?.trim();
      return {
        table,
        layout: {
          grid,
          headerRow: found.rows[found.first].row - 1,
          width,
          fields: [dateField, ...fields],
          wide: false,
          passOver: (cells) => (isUnused(cells) ? '' : passOver?.(cells)),
        },
      };
    },
  };
}
