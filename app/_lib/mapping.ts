import * as z from 'zod';
import { DATE_ORDERS, isTimeZone } from '@/lib/files/tables/dates';
import { TABLE_NAMES } from '@/lib/files/tables/definitions';
import { CLOSES, PAIR } from '@/lib/files/tables/mapping';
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
  pair: z
    .string()
    .trim()
    .toUpperCase()
    .regex(PAIR, 'Write the currencies as EUR/USD, or the base alone.')
    .optional()
    .describe('The currencies that a history of rates is for'),
  index: z.string().trim().max(200).optional().describe("The composition that a fund's holdings become"),
  list: z.string().trim().max(200).optional().describe("The list that a fund's holdings become"),
  date: z.iso.date('Write the day as 2019-12-31.').optional().describe('The day that a file without dates is for'),
  closes: z.enum(CLOSES).optional().describe("What a price history's closes are, where they are misjudged"),
  skipUnknown: z.stringbool().optional().describe('Count and pass over rows of securities that are not on record'),
  timeZone: z
    .string()
    .trim()
    .max(100)
    .refine(isTimeZone, 'Write the time zone as Europe/Berlin.')
    .optional()
    .describe('Where the market is, for times in UTC'),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
};
