import { AsyncLocalStorage } from 'node:async_hooks';
import type { Calendars } from '../../../engine/calendar/calendars';
import { dayFromNumber, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { PriceColumnsBuilder, type PriceColumn } from '../../../engine/market/price-columns';
import type { TableName } from '../../../files/tables/definitions';
import { cachedLatest } from '../../base/cache';
import { db, processCache } from '../../base/db';
import { Prisma } from '../../generated/client';
import type { StoredRow } from './decided-rows';
import { standingImports, withDelta, type MarketDelta, type StoredMarket } from './market-state';
import { parsedRow } from './stored-rows';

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

/** About this many closes are fetched at a time: it bounds the text in memory. */
const BATCH = 500_000;

async function readPricesIn(importIds: readonly number[]): Promise<Map<string, PriceColumn>> {
  const builder = new PriceColumnsBuilder();
  const { _sum } = await db().importFile.aggregate({
    where: { table: 'prices', importId: { in: [...importIds] } },
    _sum: { stored: true },
  });
  if (!_sum.stored) return builder.build();

  // One line of text for each security: a row object for each close would cost ten times as much.
  const line = Prisma.sql`string_agg(concat_ws(',', day - date '1970-01-01', close, volume), ',' ORDER BY day, "importId")`;
  const wanted = Prisma.sql`"importId" BETWEEN ${importIds[0]} AND ${importIds.at(-1)} AND "importId" = ANY(${importIds}::int[])`;
  const take = async (query: Prisma.Sql): Promise<void> => {
    for (const { id, closes } of await db().$queryRaw<{ id: string; closes: string | null }[]>(query)) {
      const cells = closes?.split(',') ?? [];
      for (let i = 0; i < cells.length; i += 3)
        if (cells[i + 3] !== cells[i]) builder.add(id, dayFromNumber(Number(cells[i])), cells[i + 1], cells[i + 2]);
    }
  };
  if (_sum.stored <= BATCH) {
    await take(Prisma.sql`SELECT "securityId" AS id, ${line} AS closes FROM "Price" WHERE ${wanted} GROUP BY 1`);
    return builder.build();
  }
  const ids = (
    await db().$queryRaw<{ key: string }[]>`SELECT DISTINCT key FROM "MarketRow" WHERE "table" = 'securities'`
  ).map(({ key }) => key);
  const step = Math.ceil((ids.length * BATCH) / _sum.stored);
  for (let from = 0; from < ids.length; from += step) {
    await take(Prisma.sql`
      SELECT id, (SELECT ${line} FROM "Price" WHERE "securityId" = id AND "importId" + 0 = ANY(${importIds}::int[])) AS closes
      FROM unnest(${ids.slice(from, from + step)}::text[]) AS id`);
  }
  return builder.build();
}

/** What some imports stored in every table but the prices. */
export async function rowsOf(importIds: readonly number[]): Promise<StoredRow[]> {
  const rows = await db().$queryRaw<StoredRow[]>`
    SELECT "table", key, "importId", "values" FROM "MarketRow" WHERE "importId" = ANY(${importIds}::int[]) ORDER BY "importId", file, "row"`;
  return rows.map(parsedRow);
}

/** What some imports stored. Their ids come in order. */
export const deltaOf = async (importIds: readonly number[]): Promise<MarketDelta> => ({
  rows: await rowsOf(importIds),
  prices: [await readPricesIn(importIds)],
});

interface CachedMarket {
  version: number;
  market: Promise<StoredMarket>;
}

/** Builds on a cached earlier version where it can, so that loading after a day's import reads only that day's rows. */
async function readMarketAt(version: number, cache: ReadonlyMap<string, CachedMarket>): Promise<StoredMarket> {
  const candidates = new Map(cache);
  const imports = await db().import.findMany({
    where: { id: { lte: version } },
    select: { id: true, at: true, withdraws: true },
    orderBy: { id: 'asc' },
  });
  const lastWithdrawal = imports.findLast(({ withdraws }) => withdraws)?.id ?? 0;
  const start = imports.findLast((each) => each.id >= lastWithdrawal && candidates.has(stampOf(each)));
  const base = start && (await candidates.get(stampOf(start))?.market);
  return withDelta(base, version, await deltaOf(standingImports(imports, base)));
}

/** The cache key of a version. It includes the time, because the number of a rolled-back import is used again. */
const stampOf = (version: { id: number; at: Date } | undefined): string => `${version?.id} ${version?.at.getTime()}`;

async function versionAt(wanted = 2 ** 31 - 1): Promise<{ id: number; at: Date } | undefined> {
  const rows = await db().$queryRaw<
    { id: number; at: Date }[]
  >`SELECT id, at FROM "Import" WHERE id <= ${wanted} ORDER BY id DESC LIMIT 1`;
  return rows.at(0);
}

/** The present one, and one that a past day is being explained on. */
const VERSIONS_CACHED = 2;

const supposed = (): AsyncLocalStorage<StoredMarket> => processCache('supposed-market', () => new AsyncLocalStorage());

/** Runs `work` as if this were the present market, to see what an import would do before it is stored. */
export const supposing = <T>(market: StoredMarket, work: () => Promise<T>): Promise<T> => supposed().run(market, work);

/** The market as it is known now, or was at a version. A version never changes, so it can be cached. */
export async function loadMarket(wanted?: number): Promise<StoredMarket> {
  const pretended = wanted === undefined && supposed().getStore();
  if (pretended) return pretended;
  const latest = await versionAt(wanted);
  const [version, stamp] = [latest?.id ?? 0, stampOf(latest)];
  const cache = processCache('markets', () => new Map<string, CachedMarket>());
  const entry = cache.get(stamp) ?? { version, market: readMarketAt(version, cache) };
  entry.market.catch(() => cache.delete(stamp));
  cache.delete(stamp);
  cache.set(stamp, entry);
  if (cache.size > VERSIONS_CACHED) cache.delete([...cache.keys()][0]);
  return entry.market;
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
