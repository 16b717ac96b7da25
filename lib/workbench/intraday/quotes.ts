import * as z from 'zod';
import { db } from '../db';
import { invalid } from '../errors';
import { loadMarket } from '../market/load-market';
import { authorizeKey, type ApiKey } from '../people/api-keys';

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

/** Keeps the latest of each. These never reach a closing level, so they are no part of the record. */
export async function storeQuotes({ quotes, rates }: QuoteBatch): Promise<void> {
  const kinds = {
    price: quotes.map(({ id, price }) => [id, price] as const),
    rate: rates.map(({ base, quote, rate }) => [base + quote, rate] as const),
  };
  for (const [kind, entries] of Object.entries(kinds)) {
    const latest = new Map(entries);
    await db().$executeRaw`
      INSERT INTO "Quote" (kind, key, value, at)
      SELECT ${kind}, key, value, now() FROM unnest(${[...latest.keys()]}::text[], ${[...latest.values()]}::text[]) AS given (key, value) ORDER BY key
      ON CONFLICT (kind, key) DO UPDATE SET value = excluded.value, at = excluded.at`;
  }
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
