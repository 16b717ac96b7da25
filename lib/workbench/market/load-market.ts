import { groupBy } from '../../engine/collections';
import { Market } from '../../engine/market/market';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import type { ActionRow, MarketTables } from '../../engine/market/rows';
import { shippedThemes } from '../../files/shipped-themes';
import { withThemeScores } from '../../themes/scored-rows';
import { db, remembered } from '../db';
import { ROW_TABLES } from '../../files/market-folder';
import { withDecidedActions, withOverrides, type DecidedAction, type StoredRow } from './decided-rows';

/** The market as it was known after one import. */
export interface StoredMarket {
  version: number;
  market: Market;
  /** As imported: without theme scores, and without what has been decided on top. */
  tables: MarketTables;
  prices: ReadonlyMap<string, PriceColumn>;
  /** Imported actions that nobody has approved in their present terms. */
  unapproved: ActionRow[];
  decidedActions: DecidedAction[];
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
  const rows = await db().$queryRaw<StoredRow[]>`
    SELECT "table", key, "importId", "values" FROM (
      SELECT *, max("importId") OVER (PARTITION BY "table", key) AS latest FROM "MarketRow" WHERE "importId" <= ${version}
    ) AS known WHERE "importId" = latest ORDER BY "table", key, "row"`;
  const byTable = groupBy(rows, ({ table }) => table);
  const tables = Object.fromEntries(
    ROW_TABLES.map((table) => [table, byTable.get(table)?.map(({ values }) => values)]),
  ) as MarketTables;
  const prices = await loadPrices(tables.securities?.map(({ id }) => id) ?? [], version);
  const { actions, ...approvals } = withDecidedActions(byTable);
  const data = { ...tables, actions, prices: withOverrides(prices, byTable) };
  return { version, tables, prices, ...approvals, market: new Market(withThemeScores(data, shippedThemes())) };
}

/** The present one, and one that a past day is being explained on. */
const VERSIONS_KEPT = 2;

/** The market as it is known now, or was at a version. A version never changes, so it can be kept in memory. */
export async function loadMarket(wanted?: number): Promise<StoredMarket> {
  const version = wanted ?? (await marketVersion());
  const kept = remembered('markets', () => new Map<number, Promise<StoredMarket>>());
  const loading = kept.get(version) ?? readMarketAt(version);
  loading.catch(() => kept.delete(version));
  kept.delete(version);
  kept.set(version, loading);
  if (kept.size > VERSIONS_KEPT) kept.delete([...kept.keys()][0]);
  return loading;
}
