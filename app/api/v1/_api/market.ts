import * as z from 'zod';
import { mappingFields } from '@/app/_lib/mapping';
import { endpoint } from '@/app/api/v1/_api/endpoint';
import { LIMITS } from '@/lib/files/limits';
import { importWithKey } from '@/lib/workbench/running/imports/import-market';
import { quoteBatch, receiveQuotes } from '@/lib/workbench/running/intraday/quotes';

export const MARKET_ENDPOINTS = [
  endpoint({
    method: 'POST',
    path: '/imports',
    name: 'importFile',
    summary:
      'Market data: one file of CSV, TSV, gzip or xlsx. It is stored whole or not at all, and twice changes nothing',
    scope: 'data:write',
    input: z.strictObject({
      name: z.string().max(200).default('a file').describe("The file's name, for the record"),
      ...mappingFields,
      columns: z
        .string()
        .max(2000)
        .regex(/^\w+:[^,]*(,\w+:[^,]*)*$/, 'Write the columns as date:When,close:Mid.')
        .optional()
        .describe('The header that holds each column, as date:When,close:Mid'),
    }),
    body: { megabytes: LIMITS.uploadMegabytes, schema: z.instanceof(Buffer), raw: true },
    output: z.object({
      tables: z.array(z.object({ table: z.string(), read: z.int(), added: z.int(), changed: z.int() })),
      warnings: z.array(z.string()),
    }),
    async answer({ key, body, input: { name, columns: chosen, ...mapping } }) {
      const columns = chosen && Object.fromEntries(chosen.split(',').map((each) => each.split(/:(.*)/, 2)));
      return { json: await importWithKey({ key, file: { name, bytes: body, mapping: { ...mapping, columns } } }) };
    },
  }),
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
