import * as z from 'zod';
import { dec } from '@/lib/engine/decimal';
import { ACTION_TYPES } from '@/lib/engine/market/rows';
import { BadCell, cellReader } from '@/lib/files/tables/cells';
import { isExpected } from '@/lib/workbench/base/errors';
import type { Preview } from '@/lib/workbench/deciding/propose';
import type { ActionEntry } from '@/lib/workbench/decisions/action/propose-actions';
import type { EventRequest } from '@/lib/workbench/decisions/events/propose-event';
import { amount, day, inPercent, percentage, problemsOf, valuesOf } from './fields';

// Forms that are previewed before they are submitted. Their values travel as a query string both times.

const company = (what: string): z.ZodString => z.string(`Choose ${what}.`).max(200);
const count = amount('each number of shares').refine((value) => value !== '0', 'A number of shares must be above 0.');

const currency = z.string().transform((typed, context) => {
  const code = cellReader({ kind: 'currency', name: 'currency', required: false, synonyms: [] })(typed);
  if (code instanceof BadCell) context.addIssue({ code: 'custom', message: `The currency ${code.message}.` });
  return typeof code === 'string' ? code : undefined;
});

export const actionEntry: z.ZodType<ActionEntry> = z
  .object({
    id: company('the company'),
    type: z.enum(ACTION_TYPES, 'Choose the action.'),
    day: day('the ex-date'),
    amount: amount('the amount').optional(),
    price: amount('the price').optional(),
    currency: currency.optional(),
    tax: inPercent('the tax')
      .refine((tax) => dec(tax).lte(100), 'A tax cannot be above 100 percent.')
      .optional(),
    given: count.optional(),
    held: count.optional(),
    other: company('the other company').optional(),
    amends: z.string().max(600).optional(),
  })
  .refine(({ given, held }) => !given === !held, 'Give both numbers of shares: how many, and for every how many held.')
  .transform(({ day, given, held, other, amends, ...terms }) => ({
    amends,
    action: { ...terms, ex_date: day, other_id: other, ratio: held === '1' ? given : given && `${given}:${held}` },
  }));

const when = { day: day('the day') };
const leaver = { ...when, id: company('the component'), price: amount('the price').optional() };

/** A line each, with any weight after a tab. */
const members = z
  .string('Choose the companies.')
  .max(100_000)
  .transform((lines): unknown =>
    lines
      .split('\n')
      .map((line) => line.split('\t'))
      .map(([id, weight]) => ({ id, weight: weight?.trim() || undefined })),
  )
  .pipe(z.array(z.object({ id: company('each company'), weight: percentage('each weight').optional() })));

export const eventRequest: z.ZodType<EventRequest> = z.discriminatedUnion(
  'event',
  [
    z.object({ event: z.literal('remove'), ...leaver }),
    z.object({
      event: z.enum(['succeed', 'relist']),
      ...leaver,
      successor: company('the company that takes its place'),
    }),
    z.object({ event: z.literal('admit'), ...when, id: company('the company') }),
    z.object({ event: z.literal('keep'), id: company('the component') }),
    z.object({ event: z.literal('recompose'), ...when, members }),
    z.object({ event: z.enum(['disrupt', 'resume', 'last-prices', 'end']), ...when }),
  ],
  'Choose what is proposed.',
);

export const fromQuery = <T>(schema: z.ZodType<T>): z.ZodType<T> =>
  z
    .string()
    .transform((query): unknown => valuesOf(new URLSearchParams(query)))
    .pipe(schema);

export const queryOf = (given: Record<string, string | string[] | undefined>): URLSearchParams =>
  new URLSearchParams(
    Object.entries(given).flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, value])),
  );

/** A preview, or what is wrong with the form. */
export async function tryPreview<T>(
  query: URLSearchParams,
  schema: z.ZodType<T>,
  preview: (input: T) => Promise<Preview>,
): Promise<{ preview?: Preview; error?: string }> {
  const parsed = schema.safeParse(valuesOf(query));
  if (!parsed.success) return { error: problemsOf(parsed.error) };
  return previewOrRefusal(preview(parsed.data));
}

/** A preview, or why there can be none. */
export async function previewOrRefusal<T>(preview: Promise<T>): Promise<{ preview?: T; error?: string }> {
  try {
    return { preview: await preview };
  } catch (error) {
    if (isExpected(error)) return { error: error.message };
    throw error;
  }
}
