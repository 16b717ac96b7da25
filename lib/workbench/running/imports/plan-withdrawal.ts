import { groupBy } from '../../../engine/collections';
import { closesAt } from '../../../engine/market/price-columns';
import type { TableContent } from '../../../files/layouts/shape';
import { readFiles, type FileReading, type GivenFile } from '../../../files/read-files';
import { listed } from '../../../wording/format';
import { db, fromJson } from '../../base/db';
import { conflict, notFound } from '../../base/errors';
import type { ImportFile } from '../../generated/client';
import { deltaOf } from '../../record/market/load-market';
import { standingImports, withDelta, type MarketDelta, type StoredMarket } from '../../record/market/market-state';
import { supersedingKey } from '../../record/market/new-rows';
import { storedFile } from '../../record/market/stored-files';
import { trialVersion } from './import-effects';
import { planImport, plannedDelta, storedRows, type PlannedTable } from './plan-import';
import { storedMapping } from './stored-upload';
// An import stores only what is new. So a row that a later file repeats is stored once, with the first, and would go
// with it. A withdrawal therefore reads the later files again, and stores such rows anew under their own import's name.

/** The rows of a later import that have to be held again. */
export interface Restoration {
  importId: number;
  plans: PlannedTable[];
}

export interface Withdrawal {
  source: string;
  /** The import, and what was held again on its behalf. */
  gone: number[];
  /** All that those stored. */
  delta: MarketDelta;
  restorations: Restoration[];
  /** The market afterwards. */
  tried: StoredMarket;
  /** The later files that cannot be read again. */
  unread: string[];
}

/** The keys that a withdrawal takes rows from, by table, and for closes by security and day. Each is settled by the newest file to mention it. */
class Unsettled {
  private readonly rows: Map<string, Set<string>>;
  private readonly closes: Map<string, Set<number>>;

  constructor({ rows, prices }: MarketDelta) {
    this.rows = new Map(
      [...groupBy(rows, ({ table }) => table)].map(([table, own]) => [table, new Set(own.map(({ key }) => key))]),
    );
    this.closes = new Map(
      prices.flatMap((columns) => [...columns].map(([id, { days }]) => [id, new Set(days)] as const)),
    );
  }

  has(table: string): boolean {
    return table === 'prices' ? [...this.closes.values()].some(({ size }) => size > 0) : !!this.rows.get(table)?.size;
  }

  /** The part of a table that settles some of them. */
  take(content: TableContent): TableContent {
    if (content.table === 'prices') {
      const columns = [...content.prices].flatMap(([id, column]) => {
        const positions = [...column.days.keys()].filter((i) => this.closes.get(id)?.delete(column.days[i]));
        return positions.length > 0 ? [[id, closesAt(column, positions)] as const] : [];
      });
      return { ...content, prices: new Map(columns) };
    }
    const { table } = content;
    const byKey = [...groupBy(content.rows, ({ values }) => supersedingKey(table, values))];
    return { ...content, rows: byKey.flatMap(([key, rows]) => (this.rows.get(table)?.delete(key) ? rows : [])) };
  }
}

async function readAgain(files: readonly ImportFile[], { tables }: StoredMarket): Promise<FileReading[]> {
  const given: GivenFile[] = [];
  for (const { name, sha256, mapping } of new Map(files.map((file) => [file.sha256 + file.name, file])).values())
    given.push({ name, bytes: (await storedFile(sha256)) ?? Buffer.of(), mapping: fromJson(storedMapping, mapping) });
  return readFiles(given, {}, tables);
}

/** The securities that would go, although later data or an index's state relies on them. */
async function reliedOn(stored: StoredMarket, tried: StoredMarket): Promise<string[]> {
  const lost = stored.market.listings.map(({ id }) => id).filter((id) => !tried.market.find(id));
  if (lost.length === 0) return [];
  const rows = [...tried.rows.values()].flatMap((keyed) => keyed.rows);
  const held = await db().$queryRaw<
    { id: string }[]
  >`SELECT DISTINCT jsonb_array_elements(components) ->> 'id' AS id FROM "Checkpoint"`;
  const named = new Set([
    ...tried.prices.keys(),
    ...rows.flatMap(({ values }) => ['id', 'other_id'].map((column): unknown => Reflect.get(Object(values), column))),
    ...held.map(({ id }) => id),
  ]);
  return lost.filter((id) => named.has(id));
}

/** Works out the market without an import, in which every other file still holds whole. */
export async function planWithdrawal(stored: StoredMarket, importId: number): Promise<Withdrawal> {
  const imports = await db().import.findMany({
    include: { files: { orderBy: { number: 'asc' } } },
    orderBy: { id: 'asc' },
  });
  const found = imports.find(({ id, files }) => id === importId && files.length > 0);
  const standing = new Set(standingImports(imports, undefined));
  if (!found) throw notFound('There is no such import.');
  if (!standing.has(importId)) throw conflict('This import is withdrawn already.');
  if (found.restores) throw conflict(`These rows came with import ${found.restores}. Withdraw that one.`);
  const gone = imports
    .filter(({ id, restores }) => standing.has(id) && (id === importId || restores === importId))
    .map(({ id }) => id);
  for (const id of gone) standing.delete(id);
  const delta = await deltaOf(gone);
  const without = withDelta(undefined, trialVersion(), await deltaOf([...standing]));

  const unsettled = new Unsettled(delta);
  const firstWithdrawn = imports.find(({ id }) => !standing.has(id))?.id ?? importId;
  const [restorations, unread]: [Restoration[], string[]] = [[], []];
  for (const { id, restores, files } of imports.toReversed()) {
    if (id < firstWithdrawn || !standing.has(id) || restores) continue;
    const readings = await readAgain(
      files.filter(({ table }) => unsettled.has(table)),
      stored,
    );
    unread.push(...readings.filter(({ error }) => error).map(({ file }) => `${file.name} of import ${id}`));
    const settling = readings.map((reading) => ({
      ...reading,
      contents: reading.contents.map((content) => unsettled.take(content)),
    }));
    const plans = planImport(without, settling).filter((plan) => storedRows([plan]) > 0);
    if (plans.length > 0) restorations.unshift({ importId: id, plans });
  }
  const tried = restorations.reduce(
    (market, { plans }, i) =>
      withDelta(market, market.version, plannedDelta(plans, stored.version + gone.length + i + 1)),
    without,
  );

  const needed = await reliedOn(stored, tried);
  if (needed.length > 0)
    throw conflict(
      `An index or a later import relies on securities that came with this one, such as ${listed(needed.slice(0, 5))}. Withdraw the later import first, or import corrected rows instead.`,
    );
  return { source: found.source, gone, delta, restorations, tried, unread };
}
