import { closesBefore } from '../../../engine/market/price-columns';
import { db } from '../../base/db';
import type { StoredRow } from './decided-rows';
import { standingImports, withDelta, type StoredMarket } from './market-state';
import { pricesOver, stretchesOf } from './stored-prices';
import { parsedRow } from './stored-rows';

/**
 * The market at an earlier version, as a view of a later one. Only what the imports between the two touch is read again, and
 * the rest is shared.
 */
export async function pastMarket(later: StoredMarket, version: number): Promise<StoredMarket> {
  const imports = await db().import.findMany({ select: { id: true, withdraws: true }, orderBy: { id: 'asc' } });
  const [then, since] = [version, later.version].map(
    (last) =>
      new Set(
        standingImports(
          imports.filter(({ id }) => id <= last),
          undefined,
        ),
      ),
  );
  const standing = [...then];
  const between = imports.flatMap(({ id }) => (then.has(id) === since.has(id) ? [] : id));

  const keys = await db().$queryRaw<Pick<StoredRow, 'table' | 'key'>[]>`
    SELECT DISTINCT "table", key FROM "MarketRow" WHERE "importId" = ANY(${between}::int[])`;

  const rowsThen = await db().$queryRaw<StoredRow[]>`
    SELECT "table", key, "importId", "values" FROM "MarketRow"
    WHERE "importId" = ANY(${standing}::int[])
      AND ("table", key) IN (SELECT "table", key FROM "MarketRow" WHERE "importId" = ANY(${between}::int[]))
    ORDER BY "importId", file, "row"`;

  const stretches = between.length > 0 ? await stretchesOf(between) : [];
  const prices = new Map(later.prices);
  for (const { id, from } of stretches) {
    const column = prices.get(id);
    const kept = column && closesBefore(column, from);
    if (kept) prices.set(id, kept);
    else prices.delete(id);
  }
  return withDelta({ ...later, prices }, version, {
    without: keys,
    rows: rowsThen.map(parsedRow),
    prices: [await pricesOver(stretches, standing)],
  });
}
