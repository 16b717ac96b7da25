import { deserialize, serialize } from 'node:v8';
import { db, dbOutside } from './db';
import { hashOf } from './hash';
import { log } from './log';

const MOST_BYTES = 2 ** 30;

/**
 * A costly result that never changes, made once for all processes and across restarts. It is plain data. `basis` names all that
 * it rests on, and `kind` ends in a number, which goes up when a release makes such results otherwise.
 */
export async function kept<T>(kind: string, basis: unknown, make: () => Promise<T>): Promise<T> {
  const key = `${kind} ${hashOf(basis)}`;
  const row = await db().kept.findUnique({ where: { key } });
  if (row) return deserialize(row.bytes) as T;
  const made = await make();
  await dbOutside()
    .kept.createMany({ data: { key, bytes: new Uint8Array(serialize(made)) }, skipDuplicates: true })
    .catch((error: unknown) => log.warn({ err: error, kind }, 'a result could not be kept'));
  return made;
}

/** The oldest go, until the rest fit. */
export async function trimKept(mostBytes = MOST_BYTES): Promise<void> {
  await db().$executeRaw`
    DELETE FROM "Kept" WHERE key IN (
      SELECT key FROM (SELECT key, sum(octet_length(bytes)) OVER (ORDER BY at DESC, key) AS total FROM "Kept") AS own
      WHERE total > ${mostBytes})`;
}
