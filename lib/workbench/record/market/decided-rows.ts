import { groupBy } from '../../../engine/collections';
import { dayFromNumber, type Day } from '../../../engine/day';
import { priceColumns, type PriceColumn, type PriceRow } from '../../../engine/market/price-columns';
import type { ActionRow } from '../../../engine/market/rows';
import { valueAt } from '../../../engine/market/scaled-column';
import type { TableName } from '../../../files/tables/definitions';
import { canonical } from '../../base/hash';

// Decisions on the market lie on top of the imports, so that importing the same file again cannot undo one.

export const DECIDED_ACTIONS = 'decided_actions';
export const PRICE_OVERRIDES = 'price_overrides';
export const THEME_VERSIONS = 'theme_versions';
export const THEME_VERDICTS = 'theme_verdicts';

/** The table that each kind of decided row lies on. */
export const DECIDED_OVER = new Map<string, TableName>([
  [DECIDED_ACTIONS, 'actions'],
  [PRICE_OVERRIDES, 'prices'],
  [THEME_VERSIONS, 'themes'],
  [THEME_VERDICTS, 'themes'],
]);

export interface StoredRow {
  table: string;
  key: string;
  importId: number;
  values: unknown;
}

export type DecidedAction = ActionRow & { cancelled?: boolean };

export interface PriceOverride {
  id: string;
  date: Day;
  close: string;
}

export type DecidedTables = ReadonlyMap<string, { rows: readonly StoredRow[] }>;

/** An imported action is in the market until a decision amends or cancels it. `liveMarket` keeps an unapproved one from a live index. */
export function withDecidedActions(tables: DecidedTables): {
  actions: ActionRow[];
  unapproved: ActionRow[];
  decidedActions: DecidedAction[];
} {
  const decided = new Map(tables.get(DECIDED_ACTIONS)?.rows.map((row) => [row.key, row]));
  const imported = tables.get('actions')?.rows ?? [];
  const isSettled = ({ key, importId, values }: StoredRow): boolean => {
    const decision = decided.get(key);
    return !!decision && (decision.importId > importId || canonical(decision.values) === canonical(values));
  };
  const decidedActions = [...decided.values()].map(({ values }) => values as DecidedAction);
  const actionsOf = (rows: readonly StoredRow[]): ActionRow[] => rows.map(({ values }) => values as ActionRow);
  return {
    actions: [
      ...actionsOf(imported.filter(({ key }) => !decided.has(key))),
      ...decidedActions.filter(({ cancelled }) => !cancelled),
    ],
    unapproved: actionsOf(imported.filter((row) => !isSettled(row))),
    decidedActions,
  };
}

export function withOverrides(
  prices: ReadonlyMap<string, PriceColumn>,
  tables: DecidedTables,
): Map<string, PriceColumn> {
  const overrides = (tables.get(PRICE_OVERRIDES)?.rows ?? []).map(({ values }) => values as PriceOverride);
  const rows = [...groupBy(overrides, ({ id }) => id)].flatMap(([id, own]) => {
    const byDate = new Map<Day, PriceRow>();
    const column = prices.get(id);
    column?.days.forEach((day, i) => {
      const date = dayFromNumber(day);
      byDate.set(date, {
        id,
        date,
        close: valueAt(column.closes, i).toFixed(),
        volume: valueAt(column.volumes, i).toFixed(),
      });
    });
    for (const override of own) byDate.set(override.date, { ...byDate.get(override.date), ...override });
    return [...byDate.values()];
  });
  return new Map([...prices, ...priceColumns(rows)]);
}
