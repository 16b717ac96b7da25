import * as z from 'zod';
import { db, exclusively, LOCKS } from '../../base/db';
import { invalid } from '../../base/errors';
import { Prisma } from '../../generated/client';
import { authorizeKey, type ApiKey } from '../../people/api-keys';
import { loadMarket } from '../../record/market/load-market';

const DECIMAL = 'must be a decimal above 0, as a string such as "12.50"';
const decimal = z.string(DECIMAL).regex(/^(?=.*[1-9])\d{1,18}(\.\d{1,18})?$/, DECIMAL);
const currency = z.string().regex(/^[A-Z]{3}$/, 'must be a currency code such as USD');

export const MOST_QUOTES = 50_000;

export const quoteBatch = z.strictObject({
  /** The id is a security's, or a series'. */
  quotes: z
    .array(z.strictObject({ id: z.string().max(200), price: decimal }))
    .max(MOST_QUOTES)
    .default([]),
  rates: z
    .array(z.strictObject({ base: currency, quote: currency, rate: decimal }))
    .max(1000)
    .default([]),
});

export type QuoteBatch = z.output<typeof quoteBatch>;

/** Most keys are there already, and updating them takes half the time of an upsert. */
async function keep(kind: 'price' | 'rate', latest: ReadonlyMap<string, string>): Promise<void> {
  if (latest.size === 0) return;
  // As JSON, since the client would look at an array's elements one by one.
  const [keys, values] = [latest.keys(), latest.values()].map((column) => JSON.stringify([...column]));
  const given = Prisma.sql`ROWS FROM (json_array_elements_text(${keys}::json), json_array_elements_text(${values}::json)) AS given (key, value)`;
  const updated = await db().$executeRaw`
    UPDATE "Quote" SET value = given.value, at = now() FROM ${given}
    WHERE kind = ${kind} AND "Quote".key = given.key`;
  if (updated === latest.size) return;
  await db().$executeRaw`
    INSERT INTO "Quote" (kind, key, value, at)
    SELECT ${kind}, key, value, now() FROM ${given} ON CONFLICT DO NOTHING`;
}

/** Keeps the latest of each. These never reach a closing level, so they are no part of the record. */
export async function storeQuotes({ quotes, rates }: QuoteBatch): Promise<void> {
  const prices = new Map(quotes.map(({ id, price }) => [id, price]));
  await exclusively(LOCKS.quotes, async () => {
    // With statistics from when the table was small, the planner would compare every quote with every row.
    await db().$executeRaw`SET LOCAL enable_nestloop = off`;
    await keep('price', prices);
    await keep('rate', new Map(rates.map(({ base, quote, rate }) => [base + quote, rate])));
  });
}

/** Takes a feed's batch, whole or not at all. */
export async function receiveQuotes({
  key,
  batch,
}: {
  key: ApiKey | undefined;
  batch: QuoteBatch;
}): Promise<{ quotes: number; rates: number }> {
  authorizeKey(key, 'quotes:write');
  const { market } = await loadMarket();
  const { quotes, rates } = batch;
  const unknown = quotes.findIndex(({ id }) => !market.find(id) && !market.lastSeriesDay(id));
  if (unknown >= 0)
    throw invalid(
      `quotes.${unknown}.id: ${JSON.stringify(quotes[unknown].id)} is no security or series of this workspace.`,
    );
  await storeQuotes(batch);
  return { quotes: quotes.length, rates: rates.length };
}
