import * as z from 'zod';
import type { TypedPrice } from '../../../quality/guard/account';
import { db, fromJson } from '../../base/db';
import { text } from '../shapes';
import { isBinding, statusesThat } from './status';

const storedTyped: z.ZodType<TypedPrice[]> = z.array(
  z.object({ id: text, day: text, currency: text, price: z.number(), market: z.number() }),
);

/** The prices far from the market's that an index's, or the market's, approved proposals were submitted as meaning. */
export async function meantPrices(indexId: string): Promise<TypedPrice[]> {
  const rows = await db().$queryRaw<{ meant: unknown }[]>`
    SELECT s.meant FROM "Proposal" AS p,
      LATERAL (SELECT inputs -> 'meant' AS meant FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1) AS s
    WHERE coalesce(p."indexId", ${indexId}) = ${indexId} AND p.day IS NOT NULL AND p."reviewId" IS NULL
      AND p.status::text = ANY(${statusesThat(isBinding)}) AND s.meant IS NOT NULL`;
  return rows.flatMap(({ meant }) => fromJson(storedTyped, meant));
}
