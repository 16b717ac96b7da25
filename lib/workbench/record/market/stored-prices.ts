import { groupBy } from '../../../engine/collections';
import { dayFromNumber } from '../../../engine/day';
import { PriceColumnsBuilder, type PriceColumn } from '../../../engine/market/price-columns';
import { db } from '../../base/db';
import { Prisma } from '../../generated/client';

/** A security, from a day's number on. */
export interface Stretch {
  id: string;
  from: number;
}

/** About this many closes are fetched at a time: it bounds the text in memory, and how long a page waits for its turn. */
const BATCH = 100_000;

type OnProgress = (done: number, total: number) => void;

/** Before any day that can be stored. */
const EVER = -700_000;

/** One line of text for each security: a row object for each close would cost ten times as much. */
const LINE = Prisma.sql`string_agg(concat_ws(',', day - date '1970-01-01', close, volume), ',' ORDER BY day, "importId")`;

export const storedBy = (importIds: readonly number[]): Prisma.Sql =>
  Prisma.sql`"importId" BETWEEN ${importIds[0]} AND ${importIds.at(-1)} AND "importId" = ANY(${importIds}::int[])`;

async function countIn(importIds: readonly number[]): Promise<number> {
  const { _sum } = await db().importFile.aggregate({
    where: { table: 'prices', importId: { in: [...importIds] } },
    _sum: { stored: true },
  });
  return _sum.stored ?? 0;
}

interface Line {
  id: string;
  closes: string | null;
}

function addLines(builder: PriceColumnsBuilder, lines: readonly Line[]): PriceColumnsBuilder {
  for (const { id, closes } of lines) {
    const cells = closes?.split(',') ?? [];
    for (let i = 0; i < cells.length; i += 3)
      if (cells[i + 3] !== cells[i]) builder.add(id, dayFromNumber(Number(cells[i])), cells[i + 1], cells[i + 2]);
  }
  return builder;
}

async function columnsOf(
  queries: readonly Prisma.Sql[],
  onQuery?: (number: number) => void,
): Promise<Map<string, PriceColumn>> {
  const builder = new PriceColumnsBuilder();
  for (const [number, query] of queries.entries()) {
    onQuery?.(number);
    addLines(builder, await db().$queryRaw<Line[]>(query));
  }
  return builder.build();
}

/** The closes that some imports stored in some stretches. Their ids come in order. */
export async function pricesOver(
  stretches: readonly Stretch[],
  importIds: readonly number[],
  onProgress?: OnProgress,
): Promise<Map<string, PriceColumn>> {
  const count = await countIn(importIds);
  const step = Math.ceil((stretches.length * BATCH) / count);
  const queries = [];
  for (let at = 0; count > 0 && at < stretches.length; at += step) {
    const some = stretches.slice(at, at + step);
    // The sum keeps the planner from a look-up in the index for each import.
    queries.push(Prisma.sql`
      SELECT id, (
        SELECT ${LINE} FROM "Price" WHERE "securityId" = id AND day >= date '1970-01-01' + first
          AND "importId" <= ${importIds.at(-1)} AND "importId" + 0 = ANY(${importIds}::int[])) AS closes
      FROM unnest(${some.map(({ id }) => id)}::text[], ${some.map(({ from }) => from)}::int[]) AS stretch (id, first)`);
  }
  return columnsOf(queries, (number) => onProgress?.(Math.round((number * count) / queries.length), count));
}

/** All the closes that some imports stored. Their ids come in order. */
export async function pricesOf(
  importIds: readonly number[],
  onProgress?: OnProgress,
): Promise<Map<string, PriceColumn>> {
  const count = await countIn(importIds);
  if (count === 0) return new Map();
  if (count <= BATCH)
    return columnsOf([
      Prisma.sql`SELECT "securityId" AS id, ${LINE} AS closes FROM "Price" WHERE ${storedBy(importIds)} GROUP BY 1`,
    ]);
  return pricesOver(
    await db().$queryRaw<Stretch[]>`
      SELECT DISTINCT key AS id, ${EVER}::int AS "from" FROM "MarketRow" WHERE "table" = 'securities'`,
    importIds,
    onProgress,
  );
}

/** The closes of each of some imports, in one query. None where they are too many for that. */
export async function pricesOfEach(
  importIds: readonly number[],
): Promise<((importId: number) => Map<string, PriceColumn>) | undefined> {
  if ((await countIn(importIds)) > BATCH) return undefined;
  const lines = await db().$queryRaw<(Line & { importId: number })[]>`
    SELECT "importId", "securityId" AS id, ${LINE} AS closes FROM "Price" WHERE ${storedBy(importIds)} GROUP BY 1, 2`;
  const byImport = groupBy(lines, ({ importId }) => importId);
  return (importId) => addLines(new PriceColumnsBuilder(), byImport.get(importId) ?? []).build();
}

/** Each security for which some imports stored a close, from the first such day on. */
export const stretchesOf = (importIds: readonly number[]): Promise<Stretch[]> =>
  db().$queryRaw`
    SELECT "securityId" AS id, min(day) - date '1970-01-01' AS "from" FROM "Price" WHERE ${storedBy(importIds)} GROUP BY 1`;
