import * as z from 'zod';
import type { MarketRows } from '../../../engine/market/rows';
import { TABLE_NAMES, TABLES, type Column, type TableName } from '../../../files/tables/definitions';
import { fromJson } from '../../base/db';
import { text } from '../shapes';
import { DECIDED_OVER, type StoredRow } from './decided-rows';

function cellOf(column: Column): z.ZodType {
  const cell = column.kind === 'yes-no' ? z.boolean() : column.kind === 'choice' ? z.enum(column.choices) : text;
  return column.required ? cell : cell.optional();
}

const rowOf = (table: TableName): z.ZodObject =>
  z.looseObject(Object.fromEntries(TABLES[table].columns.map((column) => [column.name, cellOf(column)])));

/** A table's row as it is stored: what its definition says. */
export const storedRow = <Table extends keyof MarketRows>(table: Table): z.ZodType<MarketRows[Table]> =>
  rowOf(table) as z.ZodType as z.ZodType<MarketRows[Table]>;

const ROWS = new Map<string, z.ZodType>([
  ...TABLE_NAMES.map((table) => [table, rowOf(table)] as const),
  ...[...DECIDED_OVER].map(
    ([table, over]) => [table, rowOf(over).extend({ cancelled: z.boolean().optional() })] as const,
  ),
]);

export const parsedRow = (row: StoredRow): StoredRow => ({
  ...row,
  values: fromJson(ROWS.get(row.table) ?? z.never(), row.values),
});
