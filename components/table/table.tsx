'use client';

import {
  createColumnHelper,
  createPaginatedRowModel,
  createSortedRowModel,
  rowPaginationFeature,
  rowSortingFeature,
  sortFn_basic,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import clsx from 'clsx';
import { ArrowDown, ArrowUp, ChevronLeft, ChevronRight, Download } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { toCsv } from '@/lib/files/csv-out';
import { folded, formatNumber, plural } from '@/lib/wording/format';
import { Button } from '../ui/button';
import { Chip } from '../ui/chip';
import { Empty } from '../ui/notice';
import { saveFile } from '../ui/transfer';
import { setUrlState, useUrlState } from '../ui/use-url-state';
import { cellOf, exported, isNumeric, rowsOfJson, type Column, type Row } from './columns';
import { SecondLine, TableCell } from './table-cell';

export interface TableProps {
  /** Prefixes its state in the address, and names its export. */
  name: string;
  label: string;
  columns: readonly Column[];
  rows: readonly Row[];
  /** Offered as chips. `NAME.show` in the address picks any tag, whether or not it has one. */
  filters?: readonly { tag: string; label: string }[];
  /** By default, where there are more rows than a glance takes in. */
  searchable?: boolean;
  pageSize?: number;
  empty?: string;
}

const features = tableFeatures({
  rowSortingFeature,
  rowPaginationFeature,
  sortedRowModel: createSortedRowModel(),
  paginatedRowModel: createPaginatedRowModel(),
});
const helper = createColumnHelper<typeof features, Row>();

function sortKey(column: Column, row: Row): string | number | undefined {
  const { value } = cellOf(row, column.key);
  return value === undefined ? undefined : isNumeric(column) ? Number(value) : folded(String(value));
}

function searchText(columns: readonly Column[], row: Row): string {
  const cells = columns.filter((column) => !isNumeric(column)).map(({ key }) => cellOf(row, key));
  return folded(
    cells.flatMap(({ value, note, marks = [] }) => [value, note, ...marks.map(({ label }) => label)]).join(' '),
  );
}

function download(name: string, csv: string): void {
  // The mark tells a spreadsheet that the file is UTF-8.
  saveFile(`${name}.csv`, new Blob(['\uFEFF', csv], { type: 'text/csv' }));
}

/** The one data table: it sorts, filters, pages and exports, and keeps its state in the address. */
export function Table({
  name,
  label,
  columns,
  rows,
  filters = [],
  searchable = rows.length > 8,
  pageSize = 25,
  empty = 'Nothing here yet',
}: TableProps): ReactNode {
  const [sort, show, page] = [useUrlState(`${name}.sort`), useUrlState(`${name}.show`), useUrlState(`${name}.page`)];
  const [query, setQuery] = useState(useUrlState(`${name}.q`) ?? '');
  const set = (changes: Record<string, string | undefined>): void =>
    setUrlState(
      Object.fromEntries(
        Object.entries({ page: undefined, ...changes }).map(([key, value]) => [`${name}.${key}`, value]),
      ),
    );

  const searching = query !== '';
  const texts = useMemo(
    () => (searching ? rows.map((row) => searchText(columns, row)) : undefined),
    [columns, rows, searching],
  );
  const data = useMemo(() => {
    const words = folded(query).split(/\s+/);
    return rows.filter(
      (row, i) => (!show || row.tags?.includes(show)) && (!texts || words.every((word) => texts[i].includes(word))),
    );
  }, [rows, texts, show, query]);
  const definitions = useMemo(
    () =>
      helper.columns(
        columns.map((column) =>
          helper.accessor((row) => sortKey(column, row), {
            id: column.key,
            sortFn: sortFn_basic,
            sortUndefined: 'last',
          }),
        ),
      ),
    [columns],
  );
  const pages = Math.max(1, Math.ceil(data.length / pageSize));
  const pageIndex = Math.min(Math.max(Math.trunc(Number(page)) || 1, 1), pages) - 1;
  const state = useMemo(() => {
    const sorted = columns.find(({ key }) => sort === key || sort === `-${key}`);
    return {
      sorting: sorted ? [{ id: sorted.key, desc: sort !== sorted.key }] : [],
      pagination: { pageIndex, pageSize },
    };
  }, [columns, sort, pageIndex, pageSize]);
  // Until it is sorted, the table needs no more than the page that it shows.
  const isSorted = state.sorting.length > 0;
  const given = useMemo(
    () => (isSorted ? data : data.slice(0, (pageIndex + 1) * pageSize)),
    [data, isSorted, pageIndex, pageSize],
  );
  const table = useTable({ features, columns: definitions, data: given, state, autoResetPageIndex: false });

  const across = columns.filter(({ beneath }) => !beneath);
  const beneath = columns.find((column) => column.beneath);

  if (rows.length === 0) return <Empty title={empty} />;
  return (
    <div>
      <div className="flex flex-wrap items-center gap-2 px-4 py-2.5">
        {(searchable || searching) && (
          <input
            type="search"
            aria-label={`Filter ${label}`}
            placeholder="Filter"
            value={query}
            onChange={({ target }) => {
              setQuery(target.value);
              set({ q: target.value });
            }}
            className="control min-h-8 w-40 py-1 sm:w-52"
          />
        )}
        {filters.map(({ tag, label }) => {
          const count = rows.filter(({ tags }) => tags?.includes(tag)).length;
          return (
            count > 0 && (
              <Chip key={tag} pressed={show === tag} onClick={() => set({ show: show === tag ? undefined : tag })}>
                {label} <span className="tabular-nums">{formatNumber(count)}</span>
              </Chip>
            )
          );
        })}
        <span role="status" className="ml-auto text-xs text-muted">
          {data.length < rows.length && `${formatNumber(data.length)} of `}
          {plural(rows.length, 'row')}
        </span>
        <button
          type="button"
          aria-label={`Export ${label} as CSV`}
          onClick={() =>
            download(
              name,
              toCsv(
                exported(columns, isSorted ? table.getSortedRowModel().rows.map(({ original }) => original) : data),
              ),
            )
          }
          className="flex min-h-7 cursor-pointer items-center gap-1 rounded px-1.5 text-xs font-medium text-muted hover:bg-sunken"
        >
          <Download aria-hidden className="size-3.5" /> CSV
        </button>
      </div>

      <div
        role="group"
        aria-label={label}
        tabIndex={0}
        className="relative overflow-x-auto rounded-b-lg border-t -outline-offset-2"
      >
        <table className="w-full text-[0.8125rem]">
          <caption className="sr-only">{label}</caption>
          <thead>
            <tr className="bg-page">
              {across.map((column, i) => {
                const { key, header, unit } = column;
                const order = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
                const [first, second] = isNumeric(column) ? [`-${key}`, key] : [key, `-${key}`];
                const Arrow = order === 'ascending' ? ArrowUp : ArrowDown;
                return (
                  <th
                    key={key}
                    scope="col"
                    aria-sort={order}
                    className={clsx(
                      'px-3 align-top first:pl-4 last:pr-4',
                      isNumeric(column) ? 'text-right' : 'text-left',
                      column.minor && 'max-sm:hidden',
                      i === 0 && 'bg-inherit lg:sticky lg:left-0',
                    )}
                  >
                    <button
                      type="button"
                      onClick={() => set({ sort: sort === first ? second : sort === second ? undefined : first })}
                      className="min-w-6 cursor-pointer py-2 [text-align:inherit] text-xs font-semibold text-muted sm:whitespace-nowrap -outline-offset-2 hover:text-ink"
                    >
                      {header}
                      {order && <Arrow aria-hidden className="ml-0.5 inline size-3.5" />}
                      {unit && <span className="block font-normal whitespace-pre">{unit}</span>}
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {table.getRowModel().rows.map(({ original: row }) => (
              <tr key={row.id} className="border-t bg-surface hover:bg-page">
                {across.map((column, i) => (
                  <TableCell key={column.key} column={column} row={row} first={i === 0}>
                    {i === 0 && beneath && <SecondLine cell={cellOf(row, beneath.key)} />}
                  </TableCell>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {data.length === 0 && <Empty title="No row matches">Clear the filter to see them all.</Empty>}

      {pages > 1 && (
        <nav aria-label={`Pages of ${label}`} className="flex items-center justify-end gap-2 border-t px-4 py-2">
          <span className="text-xs text-muted tabular-nums">
            Page {pageIndex + 1} of {formatNumber(pages)}
          </span>
          <Button
            aria-label="Previous page"
            disabled={pageIndex === 0}
            onClick={() => set({ page: String(pageIndex) })}
          >
            <ChevronLeft aria-hidden />
          </Button>
          <Button
            aria-label="Next page"
            disabled={pageIndex === pages - 1}
            onClick={() => set({ page: String(pageIndex + 2) })}
          >
            <ChevronRight aria-hidden />
          </Button>
        </nav>
      )}
    </div>
  );
}

export function TableOfJson({ json, ...props }: Omit<TableProps, 'rows'> & { json: string }): ReactNode {
  const rows = useMemo(() => rowsOfJson(json), [json]);
  return <Table {...props} rows={rows} />;
}
