import { groupBy } from '../../../engine/collections';
import { Market } from '../../../engine/market/market';
import { overlaid, type PriceColumn } from '../../../engine/market/price-columns';
import type { ActionRow, MarketTables } from '../../../engine/market/rows';
import { ROW_TABLES } from '../../../files/market-folder';
import { withThemeScores } from '../../../themes/scored-rows';
import {
  DECIDED_ACTIONS,
  THEME_VERDICTS,
  THEME_VERSIONS,
  withDecidedActions,
  withOverrides,
  type DecidedAction,
  type StoredRow,
} from './decided-rows';
import { themeVersions, withVerdicts } from './decided-themes';
import { KeyedTable } from './keyed-table';

export type KeyedRows = ReadonlyMap<string, KeyedTable>;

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
  /** Keys that lose their rows. */
  without?: readonly Pick<StoredRow, 'table' | 'key'>[];
}

/** Its tables as the engine reads them: with decisions on top, and with theme scores. What is as in `base` is taken from it. */
function decided(
  base: StoredMarket | undefined,
  rows: KeyedRows,
  tables: MarketTables,
): Pick<StoredMarket, 'unapproved' | 'decidedActions'> & Pick<MarketTables, 'actions' | 'themes' | 'fields'> {
  const keeps = (...names: string[]): boolean => names.every((name) => rows.get(name) === base?.rows.get(name));
  const { actions, unapproved, decidedActions } =
    base && keeps('actions', DECIDED_ACTIONS) ? { ...base, ...base.market.data } : withDecidedActions(rows);
  const judged = base && keeps('themes', 'fields', 'securities', 'descriptions', THEME_VERSIONS, THEME_VERDICTS);
  const { themes, fields } = judged
    ? base.market.data
    : withThemeScores({ ...tables, ...withVerdicts(rows, tables) }, (id) => themeVersions(rows, id));
  return { actions, themes, fields, unapproved, decidedActions };
}

/** A market with a delta laid over it. What the delta does not touch is shared. */
export function withDelta(base: StoredMarket | undefined, version: number, delta: MarketDelta): StoredMarket {
  const rows = new Map(base?.rows);
  const [added, removed] = [
    groupBy(delta.rows, ({ table }) => table),
    groupBy(delta.without ?? [], ({ table }) => table),
  ];
  for (const table of new Set([...added.keys(), ...removed.keys()])) {
    const keyed = (rows.get(table) ?? KeyedTable.EMPTY).with(
      added.get(table) ?? [],
      removed.get(table)?.map(({ key }) => key),
    );
    if (keyed.rows.length > 0) rows.set(table, keyed);
    else rows.delete(table);
  }
  const prices = new Map(base?.prices);
  for (const columns of delta.prices)
    for (const [id, column] of columns) prices.set(id, overlaid(prices.get(id), column));

  const tables = Object.fromEntries(ROW_TABLES.map((table) => [table, rows.get(table)?.values])) as MarketTables;
  const { actions, themes, fields, ...approvals } = decided(base, rows, tables);
  const data = { ...tables, actions, themes, fields, prices: withOverrides(prices, rows) };
  return { version, rows, tables, prices, ...approvals, market: base?.market.with(data) ?? new Market(data) };
}

/** The imports that a market lacks, without those that have been withdrawn. */
export function standingImports(
  imports: readonly { id: number; withdraws: number | null }[],
  base: StoredMarket | undefined,
): number[] {
  const withdrawn = new Set(imports.map(({ withdraws }) => withdraws));
  return imports.flatMap(({ id }) => (id > (base?.version ?? 0) && !withdrawn.has(id) ? id : []));
}
