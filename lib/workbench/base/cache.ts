import type { Actor } from './access';
import { db, processCache } from './db';
import { hashOf } from './hash';

export const cacheNamed = <T>(name: string): Map<string, Promise<T>> => processCache(name, () => new Map());

/** Caches the latest few results in this process. The key must name all that a result rests on; a failure is not cached. */
export function cachedLatest<T>(name: string, most: number, key: string, make: () => Promise<T>): Promise<T> {
  const cache = cacheNamed<T>(name);
  let result = cache.get(key);
  if (!result) (result = make()).catch(() => cache.delete(key));
  cache.delete(key);
  cache.set(key, result);
  if (cache.size > most) cache.delete(cache.keys().next().value ?? key);
  return result;
}

/**
 * Caches a view for as long as the workspace is as it was. Everything that a view reads has an audit entry, except the
 * status of the runs, so those two and the day make the key. `asked` must hold the asker's permissions too, or one person could be
 * given a view that was authorised for another.
 */
export async function cachedView<T>(name: string, asked: unknown[], make: () => Promise<T>): Promise<T> {
  const [state] = await db().$queryRaw<object[]>`
    SELECT (SELECT hash FROM "AuditEntry" ORDER BY number DESC LIMIT 1), (now() AT TIME ZONE 'UTC')::date::text AS calendar,
      (SELECT max(today)::text FROM "Workspace") AS demo, md5(string_agg(own::text, '' ORDER BY "indexId")) FROM "Run" AS own`;
  return cachedLatest(name, 50, hashOf([state, asked]), make);
}

/** What decides which permissions someone has, for the key of a cached view. */
export const permissionsOf = ({ roles, committeeIds }: Actor): unknown => [roles, committeeIds];
