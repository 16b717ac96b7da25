import { cached, compareText, groupBy } from '../../../engine/collections';
import { Market } from '../../../engine/market/market';
import { overlaid, type PriceColumn } from '../../../engine/market/price-columns';
import type { ActionRow, MarketTables } from '../../../engine/market/rows';
import { ROW_TABLES } from '../../../files/market-folder';
import { shippedThemes } from '../../../files/shipped-themes';
import { withThemeScores } from '../../../themes/scored-rows';
import { withDecidedActions, withOverrides, type DecidedAction, type StoredRow } from './decided-rows';

/** Each table's rows, by the key under which a later import replaces them. */
export type KeyedRows = ReadonlyMap<string, ReadonlyMap<string, readonly StoredRow[]>>;

/** The market as it was known after one import. */
export interface StoredMarket {
  version: number;
  market: Market;
  rows: KeyedRows;
  /** As imported: without theme scores, and without what has been decided on top. */
  tables: MarketTables;
  prices: ReadonlyMap<string, PriceColumn>;
  /** Imported actions that nobody has approved in their present terms. */
  unapproved: ActionRow[];
  decidedActions: DecidedAction[];
}

/** What some imports add to a market, oldest first. */
export interface MarketDelta {
  rows: readonly StoredRow[];
  prices: readonly ReadonlyMap<string, PriceColumn>[];
}

const inOrder = new WeakMap<object, StoredRow[]>();

/** A market with a delta laid over it. What the delta does not touch is shared. */
export function withDelta(
  base: Pick<StoredMarket, 'rows' | 'prices'> | undefined,
  version: number,
  delta: MarketDelta,
): StoredMarket {
  const rows = new Map(base?.rows);
  for (const [table, own] of groupBy(delta.rows, (row) => row.table)) {
    const keyed = new Map(rows.get(table));
    for (const [key, all] of groupBy(own, (row) => row.key))
      keyed.set(
        key,
        all.filter(({ importId }) => importId === all[all.length - 1].importId),
      );
    rows.set(table, keyed);
  }
  const prices = new Map(base?.prices);
  for (const columns of delta.prices)
    for (const [id, column] of columns) prices.set(id, overlaid(prices.get(id), column));

  const byTable = new Map(
    [...rows].map(([table, keyed]) => [
      table,
      cached(inOrder, keyed, () => [...keyed.keys()].sort(compareText).flatMap((key) => keyed.get(key) ?? [])),
    ]),
  );
  const tables = Object.fromEntries(
    ROW_TABLES.map((table) => [table, byTable.get(table)?.map(({ values }) => values)]),
  ) as MarketTables;
  const { actions, ...approvals } = withDecidedActions(byTable);
  const data = { ...tables, actions, prices: withOverrides(prices, byTable) };
  return { version, rows, tables, prices, ...approvals, market: new Market(withThemeScores(data, shippedThemes())) };
}

/** The imports that a market lacks, without those that have been withdrawn. */
export function standingImports(
  imports: readonly { id: number; withdraws: number | null }[],
  base: StoredMarket | undefined,
): number[] {
  const withdrawn = new Set(imports.map(({ withdraws }) => withdraws));
  return imports.flatMap(({ id }) => (id > (base?.version ?? 0) && !withdrawn.has(id) ? id : []));
}
