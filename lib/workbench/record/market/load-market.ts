import { AsyncLocalStorage } from 'node:async_hooks';
import type { Calendars } from '../../../engine/calendar/calendars';
import type { Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { TableName } from '../../../files/tables/definitions';
import { authorize, type Actor } from '../../base/access';
import { cachedLatest, cacheNamed } from '../../base/cache';
import { db, processCache } from '../../base/db';
import { standingImports, withDelta, type MarketDelta, type StoredMarket } from './market-state';
import { pastMarket } from './past-market';
import { pricesOf } from './stored-prices';
import { parsedRow, rowPages, rowsOf } from './stored-rows';

export async function marketVersion(): Promise<number> {
  return (await db().import.aggregate({ _max: { id: true } }))._max.id ?? 0;
}

/** The imports that had been withdrawn by a version. */
export async function withdrawnBy(version: number): Promise<number[]> {
  const rows = await db().import.findMany({
    where: { id: { lte: version }, withdraws: { not: null } },
    select: { withdraws: true },
  });
  return rows.flatMap(({ withdraws }) => withdraws ?? []);
}

/** What some imports stored. Their ids come in order. */
export const deltaOf = async (importIds: readonly number[]): Promise<MarketDelta> => ({
  rows: await rowsOf(importIds),
  prices: [await pricesOf(importIds)],
});

export interface LoadProgress {
  message: string;
  done: number;
  total: number;
}

const loads = (): Set<LoadProgress> => processCache('market-loads', () => new Set());

/** How far this process has come with reading the market, while it does. */
export function marketProgress({ actor }: { actor: Actor }): LoadProgress | undefined {
  authorize(actor, 'see indices');
  return [...loads()].find(({ total }) => total > 0);
}

/** Builds on a cached earlier version where it can, so that loading after a day's import reads only that day's rows. */
async function readMarketAt(
  version: number,
  candidates: ReadonlyMap<string, Promise<StoredMarket>>,
): Promise<StoredMarket> {
  const imports = await db().import.findMany({
    where: { id: { lte: version } },
    select: { id: true, at: true, withdraws: true },
    orderBy: { id: 'asc' },
  });
  const lastWithdrawal = imports.findLast(({ withdraws }) => withdraws)?.id ?? 0;
  const start = imports.findLast((each) => each.id >= lastWithdrawal && candidates.has(stampOf(each)));
  let market = start && (await candidates.get(stampOf(start)));
  const ids = standingImports(imports, market);
  const progress = { message: 'Reading the market', done: 0, total: 0 };
  loads().add(progress);
  try {
    for await (const { rows, total } of rowPages(ids)) {
      market = withDelta(market, version, { rows, prices: [] });
      Object.assign(progress, { done: progress.done + rows.length, total });
    }
    const prices = await pricesOf(ids, (done, total) =>
      Object.assign(progress, { message: 'Reading the closes', done, total }),
    );
    return market?.version === version && prices.size === 0
      ? market
      : withDelta(market, version, { rows: [], prices: [prices] });
  } finally {
    loads().delete(progress);
  }
}

/** The cache key of a version. It includes the time, because the number of a rolled-back import is used again. */
const stampOf = (version: { id: number; at: Date } | undefined): string => `${version?.id} ${version?.at.getTime()}`;

async function versionAt(wanted = 2 ** 31 - 1): Promise<{ id: number; at: Date } | undefined> {
  const rows = await db().$queryRaw<
    { id: number; at: Date }[]
  >`SELECT id, at FROM "Import" WHERE id <= ${wanted} ORDER BY id DESC LIMIT 1`;
  return rows.at(0);
}

/** Two can be the present one at once: to a change under way, and to everyone else. */
const PRESENT_CACHED = 2;
const PAST_CACHED = 4;

const supposed = (): AsyncLocalStorage<StoredMarket> => processCache('supposed-market', () => new AsyncLocalStorage());

/** Runs `work` as if this were the present market, to see what an import would do before it is stored. */
export const supposing = <T>(market: StoredMarket, work: () => Promise<T>): Promise<T> => supposed().run(market, work);

/** The market as it is known now, or was at a version. A version never changes, so it can be cached. */
export async function loadMarket(wanted?: number): Promise<StoredMarket> {
  const pretended = wanted === undefined && supposed().getStore();
  if (pretended) return pretended;
  const latest = await versionAt();
  const present = (): Promise<StoredMarket> =>
    cachedLatest('markets', PRESENT_CACHED, stampOf(latest), () =>
      readMarketAt(latest?.id ?? 0, new Map(cacheNamed('markets'))),
    );
  if (wanted === undefined || wanted >= (latest?.id ?? 0)) return present();
  const past = await versionAt(wanted);
  return cachedLatest('past-markets', PAST_CACHED, stampOf(past), async () =>
    pastMarket(await present(), past?.id ?? 0),
  );
}

/** A market with only some of its tables, at a version or at present. */
async function marketOfTables(cache: string, tables: TableName[], wanted?: number): Promise<Market> {
  const pretended = wanted === undefined && supposed().getStore();
  if (pretended) return pretended.market;
  const latest = await versionAt(wanted);
  return cachedLatest(cache, 2, stampOf(latest), async () => {
    const imports = await db().import.findMany({ where: { id: { lte: latest?.id ?? 0 } }, orderBy: { id: 'asc' } });
    const rows = await db().marketRow.findMany({
      where: { table: { in: tables }, importId: { in: standingImports(imports, undefined) } },
      orderBy: { importId: 'asc' },
    });
    return withDelta(undefined, 0, { rows: rows.map(parsedRow), prices: [] }).market;
  });
}

/** The calendars, without loading the rest of the market. */
export const loadCalendars = async (wanted?: number): Promise<Calendars> =>
  (await marketOfTables('calendars', ['holidays', 'calendar_changes'], wanted)).calendars;

/** Each security's ticker on a day, without loading the rest of the market. */
export async function loadTickers(): Promise<(id: string, day: Day) => string> {
  const market = await marketOfTables('tickers', ['tickers']);
  return (id, day) => market.tickerOf(id, day);
}
