import * as z from 'zod';
import { DATE_ORDERS } from '@/lib/files/tables/dates';
import { TABLE_NAMES } from '@/lib/files/tables/definitions';
import { DECIMAL_MARKS } from '@/lib/files/tables/numbers';

/** What can be said about a file, in a form or in a query. */
export const mappingFields = {
  table: z.enum(TABLE_NAMES).optional().describe('Where neither the name nor the header tells'),
  security: z.string().trim().max(200).optional().describe("The id that a vendor's price history is for"),
  series: z
    .string()
    .trim()
    .max(200)
    .optional()
    .describe("The name to store a vendor's series, or an index's history, under"),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
};
