import { db } from '../../base/db';
import { storedBy } from './stored-prices';

/**
 * A hash of what an import stored, for each table and for each security's closes. They go into its audit entry, so that
 * a row that is altered later can be found.
 */
export const digestsOf = async (importId: number): Promise<Digests> =>
  (await digestsIn([importId])).get(importId) ?? {};

type Digests = Record<string, string>;

/** The same for some imports at once. Their ids come in order. */
export async function digestsIn(importIds: readonly number[]): Promise<Map<number, Digests>> {
  const rows = await db().$queryRaw<{ id: number; digests: string }[]>`
    SELECT "importId" AS id, json_object_agg(name, left(encode(sha256(convert_to(lines, 'UTF8')), 'hex'), 32))::text AS digests FROM (
      SELECT "importId", 'the closes of ' || "securityId" AS name, string_agg(concat_ws(',', day - date '1970-01-01', close, volume), ';' ORDER BY day) AS lines
      FROM "Price" WHERE ${storedBy(importIds)} GROUP BY "importId", "securityId"
      UNION ALL
      SELECT "importId", 'the ' || "table" || ' table', string_agg(key || "values"::text, ';' ORDER BY file, "row", key COLLATE "C")
      FROM "MarketRow" WHERE ${storedBy(importIds)} GROUP BY "importId", "table"
    ) AS stored GROUP BY 1`;
  return new Map(rows.map(({ id, digests }) => [id, JSON.parse(digests) as Digests]));
}
