'use client';

import {
  createColumnHelper,
  createSortedRowModel,
  rowSortingFeature,
  sortFn_basic,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { useMemo } from 'react';
import { folded } from '@/lib/wording/format';
import { cellOf, isNumeric, type Column, type Row } from './columns';

const features = tableFeatures({ rowSortingFeature, sortedRowModel: createSortedRowModel() });
const helper = createColumnHelper<typeof features, Row>();
const NONE: Row[] = [];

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

/** The rows that have a tag and some words, in the order of a column: its key, after a minus for the largest first. */
export function useRows(
  columns: readonly Column[],
  rows: readonly Row[],
  { show, query, sort }: { show?: string; query: string; sort?: string },
): readonly Row[] {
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
  const state = useMemo(() => {
    const sorted = columns.find(({ key }) => sort === key || sort === `-${key}`);
    return { sorting: sorted ? [{ id: sorted.key, desc: sort !== sorted.key }] : [] };
  }, [columns, sort]);
  // Until it is sorted, the rows need no model.
  const isSorted = state.sorting.length > 0;
  const sorted = useTable({ features, columns: definitions, data: isSorted ? data : NONE, state }).getRowModel().rows;
  return useMemo(() => (isSorted ? sorted.map(({ original }) => original) : data), [isSorted, sorted, data]);
}
