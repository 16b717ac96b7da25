import { db } from '../../base/db';

/**
 * A hash of what an import stored, for each table and for each security's closes. They go into its audit entry, so that
 * a row that is altered later can be found.
 */
export async function digestsOf(importId: number): Promise<Record<string, string>> {
  const rows = await db().$queryRaw<{ name: string; digest: string }[]>`
    SELECT name, left(encode(sha256(convert_to(lines, 'UTF8')), 'hex'), 32) AS digest FROM (
      SELECT 'the closes of ' || "securityId" AS name, string_agg(concat_ws(',', day - date '1970-01-01', close, volume), ';' ORDER BY day) AS lines
      FROM "Price" WHERE "importId" = ${importId} GROUP BY "securityId"
      UNION ALL
      SELECT 'the ' || "table" || ' table', string_agg(key || "values"::text, ';' ORDER BY file, "row", key COLLATE "C")
      FROM "MarketRow" WHERE "importId" = ${importId} GROUP BY "table"
    ) AS stored`;
  return Object.fromEntries(rows.map(({ name, digest }) => [name, digest]));
}
