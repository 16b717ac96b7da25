import * as z from 'zod';
import type { MarketRows } from '../../../engine/market/rows';
import { TABLE_NAMES, TABLES, type Column, type TableName } from '../../../files/tables/definitions';
import { db, fromJson } from '../../base/db';
import { Prisma } from '../../generated/client';
import { text } from '../shapes';
import { DECIDED_OVER, THEME_VERDICTS, THEME_VERSIONS, type StoredRow } from './decided-rows';
import { themeVersionRow, verdictParticulars } from './decided-themes';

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
  [THEME_VERSIONS, themeVersionRow],
  [THEME_VERDICTS, rowOf('themes').extend(verdictParticulars.shape)],
]);

export const parsedRow = (row: StoredRow): StoredRow => ({
  ...row,
  values: fromJson(ROWS.get(row.table) ?? z.never(), row.values),
});

/** What some imports stored in every table but the prices. */
export async function rowsOf(importIds: readonly number[]): Promise<StoredRow[]> {
  const rows = await db().$queryRaw<StoredRow[]>`
    SELECT "table", key, "importId", "values" FROM "MarketRow" WHERE "importId" = ANY(${importIds}::int[]) ORDER BY "importId", file, "row"`;
  return rows.map(parsedRow);
}

/** So many rows are parsed in a few hundredths of a second, after which a page gets its turn. */
const PAGE = 10_000;

/** The same, a page of one table's keys at a time, with the number of rows in all. */
export async function* rowPages(importIds: readonly number[]): AsyncGenerator<{ rows: StoredRow[]; total: number }> {
  const ofImports = Prisma.sql`"importId" = ANY(${importIds}::int[])`;
  const counts = await db().$queryRaw<{ table: string; count: number }[]>`
    SELECT "table", count(*)::int FROM "MarketRow" WHERE ${ofImports} GROUP BY 1 ORDER BY 2`;
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  if (total <= PAGE) return total > 0 ? yield { rows: await rowsOf(importIds), total } : undefined;
  for (const { table } of counts) {
    // The sum keeps the planner on the index of keys.
    const own = Prisma.sql`FROM "MarketRow" WHERE "table" = ${table} AND "importId" + 0 = ANY(${importIds}::int[])`;
    for (let after = Prisma.empty, isLast = false; !isLast;) {
      const [last] = await db().$queryRaw<({ key: string } | undefined)[]>`
        SELECT key ${own} ${after} ORDER BY key OFFSET ${PAGE} LIMIT 1`;
      const rows = await db().$queryRaw<StoredRow[]>`
        SELECT "table", key, "importId", "values" ${own} ${after} ${last ? Prisma.sql`AND key <= ${last.key}` : Prisma.empty}
        ORDER BY key, "importId", file, "row"`;
      yield { rows: rows.map(parsedRow), total };
      [after, isLast] = [Prisma.sql`AND key > ${last?.key}`, !last];
    }
  }
}
