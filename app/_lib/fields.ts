import * as z from 'zod';
import { dec } from '@/lib/engine/decimal';
import { readingsOfDate } from '@/lib/files/tables/dates';
import type { NumberRange } from '@/lib/files/tables/definitions';
import { DECIMAL_MARKS, outOfRange, readNumber } from '@/lib/files/tables/numbers';
import type { SourceFile } from '@/lib/files/tables/read-table';
import { capitalised, formatDay, listed } from '@/lib/wording/format';

// Schemas for what forms send. An empty field arrives as no field at all.

export const text = (what: string, longest = 2000): z.ZodString =>
  z.string(`Give ${what}.`).trim().min(1, `Give ${what}.`).max(longest, `Keep ${what} under ${longest} characters.`);

/** Sent by the page itself, so a fault here means that the page is stale. */
export const hidden = z.string('Reload the page and try again.').max(200);

export const day = (what: string): z.ZodType<string> =>
  z.string(`Give ${what}.`).transform((typed, context) => {
    const readings = readingsOfDate(typed);
    const message =
      readings.length > 1
        ? `${capitalised(what)} could be ${listed(readings.map(formatDay), 'or')}. Write it as ${readings[0]}, with the year first.`
        : `Give ${what} as a date, such as 2019-09-20.`;
    if (readings.length !== 1) context.addIssue({ code: 'custom', message });
    return readings[0];
  });

export const email = z.email('Give an e-mail address, such as name@example.com.').max(200);

/** A field that may come once, several times or not at all. */
export const many = <T>(item: z.ZodType<T>): z.ZodType<T[]> =>
  z.preprocess((value) => (value === undefined ? [] : [value].flat()), z.array(item));

/** A typed number as exact text. A point is the decimal mark, or a comma where it cannot be a thousands separator. */
const typedNumber = (what: string, example: string, range: NumberRange = 'any', signed = false) =>
  z.string(`Give ${what}.`).transform((typed, context) => {
    const type = { range: 'any', percent: true } as const;
    const readings = DECIMAL_MARKS.flatMap((mark) => readNumber(typed.trim(), mark, type) ?? []);
    const value = readings.find((each) => !outOfRange(each, range)) ?? readings.at(0);
    if (value === undefined || (!signed && value.startsWith('-')))
      context.addIssue({
        code: 'custom',
        message: value ? `${capitalised(what)} cannot be negative.` : `Give ${what} as a number, such as ${example}.`,
      });
    return value ?? '0';
  });

export const amount = (what: string): z.ZodType<string> => typedNumber(what, '250,000');

export const signedAmount = (what: string): z.ZodType<string> => typedNumber(what, '250,000', 'any', true);
export const inPercent = (what: string): z.ZodType<string> => typedNumber(what, '4.5', 'percent');

/** Typed in percent, and read as a share of 1. */
export const percentage = (what: string): z.ZodType<string> =>
  inPercent(what)
    .refine((value) => dec(value).gt(0) && dec(value).lte(100), `Give ${what} as a percentage above 0 and up to 100.`)
    .transform((value) => dec(value).div(100).toFixed());

export const reviewRef = { indexId: hidden, scheduledDay: day('the review') };

/** Form or query values by name, without the empty ones, and with no character that the database cannot hold. */
export function valuesOf(entries: Iterable<[string, FormDataEntryValue]>): Record<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [name, given] of entries) {
    const value =
      typeof given === 'string' ? given.replaceAll('\0', '').replaceAll('\r\n', '\n').toWellFormed() : given;
    // A file field with nothing chosen arrives as an empty file, which the server's parser names “undefined”.
    if (typeof value === 'string' ? value.trim() === '' : value.size === 0 && ['', 'undefined'].includes(value.name))
      continue;
    values.set(name, values.has(name) ? [values.get(name), value].flat() : value);
  }
  return Object.fromEntries(values);
}

export const problemsOf = (error: z.ZodError): string =>
  [...new Set(error.issues.map(({ message }) => message))].join('\n');

/** A checkbox, which sends nothing unless it is ticked. */
export const ticked = z.string().optional().transform(Boolean);

/** Sent by a form that edits a record, and by one that amends a proposal. */
export const seen = hidden.optional();
export const follows = hidden.optional();

/** An id or a version, sent by the page itself. */
export const storedNumber = z.coerce
  .number<string>('Reload the page and try again.')
  .int()
  .min(0)
  .max(2 ** 31 - 1);

export const upload = z.file('Choose a file.');

export const sourceFileOf = async (file: File): Promise<SourceFile> => ({
  name: file.name.slice(-200).replaceAll('\0', '').toWellFormed(),
  bytes: Buffer.from(await file.arrayBuffer()),
});

/** The ids of the rows that are ticked in a table. */
export const tickedRows: z.ZodType<string[]> = z
  .string()
  .transform((json): unknown => {
    try {
      return JSON.parse(json);
    } catch {
      return undefined;
    }
  })
  .pipe(z.array(z.string().max(600), 'Reload the page and try again.').min(1, 'Tick at least one row.'));
