import type { Actor } from './access';
import { db, remembered } from './db';
import { hashOf } from './hash';

/** Keeps the latest few results in this process. The key must name all that a result rests on; a failure is not kept. */
export function recent<T>(name: string, most: number, key: string, make: () => Promise<T>): Promise<T> {
  const kept = remembered(name, () => new Map<string, Promise<T>>());
  let result = kept.get(key);
  if (!result) (result = make()).catch(() => kept.delete(key));
  kept.delete(key);
  kept.set(key, result);
  if (kept.size > most) kept.delete(kept.keys().next().value ?? key);
  return result;
}

/**
 * Keeps a view for as long as the workspace is as it was. All that a view rests on has an audit entry, but for where the
 * runs stand. `asked` must hold whatever of the asker it depends on, so that nobody gets what was checked for another.
 */
export async function keptView<T>(name: string, asked: unknown[], make: () => Promise<T>): Promise<T> {
  const [state] = await db().$queryRaw<object[]>`
    SELECT (SELECT hash FROM "AuditEntry" ORDER BY number DESC LIMIT 1), md5(string_agg(own::text, '' ORDER BY "indexId")) FROM "Run" AS own`;
  return recent(name, 50, hashOf([state, asked]), make);
}

/** All that a permission goes by. */
export const permissionsOf = ({ roles, committeeIds }: Actor): unknown => [roles, committeeIds];
