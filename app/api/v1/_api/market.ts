import { z } from 'zod';
import { endpoint } from '@/app/api/v1/_api/endpoint';
import { quoteBatch, receiveQuotes } from '@/lib/workbench/intraday/quotes';

export const MARKET_ENDPOINTS = [
  endpoint({
    method: 'POST',
    path: '/quotes',
    name: 'sendQuotes',
    summary: 'Live quotes, for indicative levels. A batch is taken whole or not at all',
    scope: 'quotes:write',
    input: z.strictObject({}),
    body: { megabytes: 8, schema: quoteBatch },
    output: z.object({ quotes: z.int(), rates: z.int() }),
    answer: async ({ key, body }) => ({ json: await receiveQuotes({ key, batch: body }) }),
  }),
];
