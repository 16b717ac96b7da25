import { groupBy } from '../../engine/collections';
import { Market } from '../../engine/market/market';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import type { MarketTables } from '../../engine/market/rows';
import { shippedThemes } from '../../files/shipped-themes';
import { withThemeScores } from '../../themes/scored-rows';
import { db, remembered } from '../db';

/** The market as it was known after one import. */
export interface StoredMarket {
  version: number;
  market: Market;
  /** As imported, without the scores that were worked out for theme rows. */
  tables: MarketTables;
}

export async function marketVersion(): Promise<number> {
  return (await db().import.aggregate({ _max: { id: true } }))._max.id ?? 0;
}

/** How many securities' closes one query fetches: this bounds the text in memory. */
const BATCH = 100;

async function loadPrices(ids: readonly string[], version: number): Promise<Map<string, PriceColumn>> {
  const builder = new PriceColumnsBuilder();
  for (let from = 0; from < ids.length; from += BATCH) {
    // One line of text for each security: a row object for each close would cost ten times as much.
    const rows = await db().$queryRaw<{ id: string; closes: string }[]>`
      SELECT id, (
        SELECT string_agg(concat_ws(',', day, close, volume, "row"), ',')
        FROM (SELECT * FROM "Price" WHERE "securityId" = id AND "importId" <= ${version} ORDER BY day, "importId") AS known
      ) AS closes
      FROM unnest(${ids.slice(from, from + BATCH)}::text[]) AS id`;
    for (const { id, closes } of rows) {
      const cells = closes?.split(',') ?? [];
      for (let i = 0; i < cells.length; i += 4) {
        if (cells[i + 4] !== cells[i]) builder.add(id, cells[i], cells[i + 1], cells[i + 2], Number(cells[i + 3]));
      }
    }
  }
  return builder.build();
}

async function readMarketAt(version: number): Promise<StoredMarket> {
  const rows = await db().$queryRaw<{ table: string; values: unknown }[]>`
    SELECT "table", "values" FROM (
      SELECT *, max("importId") OVER (PARTITION BY "table", key) AS latest FROM "MarketRow" WHERE "importId" <= ${version}
    ) AS known WHERE "importId" = latest ORDER BY "table", key, "row"`;
  const byTable = [...groupBy(rows, ({ table }) => table)].map(([table, list]) => [
    table,
    list.map(({ values }) => values),
  ]);
  const tables = Object.fromEntries(byTable) as MarketTables;
  const prices = await loadPrices(tables.securities?.map(({ id }) => id) ?? [], version);
  return { version, tables, market: new Market(withThemeScores({ ...tables, prices }, shippedThemes())) };
}

/** The market as it is known now. A version never changes, so the latest is kept in memory. */
export async function loadMarket(): Promise<StoredMarket> {
  const version = await marketVersion();
  const cache = remembered<{ version?: number; loading?: Promise<StoredMarket> }>('market', () => ({}));
  if (cache.version !== version || !cache.loading) {
    cache.version = version;
    cache.loading = readMarketAt(version);
    cache.loading.catch(() => (cache.loading = undefined));
  }
  return cache.loading;
}
