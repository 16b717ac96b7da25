import * as z from 'zod';
import { isDay } from '@/lib/engine/day';
import { LEVEL_KIND } from '@/lib/engine/rulebook/family';

export const decimalText = z
  .string()
  .regex(/^-?\d+(\.\d+)?$/)
  .describe('An exact decimal');

export const isoDate = z.iso.date('must be a date such as 2019-09-20').refine(isDay, 'must lie between 1900 and 2199');

export const indexId = z.string().max(64).describe("The id in the index's rulebook");

export const variantName = z
  .string()
  .regex(LEVEL_KIND, 'must be PR, NTR, GTR or ER, with any further currency as in GTR-EUR');

export const variantParameter = variantName.optional().describe("By default the index's first");

export const paging = (
  usual: number,
  most: number,
): { limit: z.ZodDefault<z.ZodCoercedNumber>; cursor: z.ZodOptional<z.ZodString> } => ({
  limit: z.coerce.number().int().min(1).max(most).default(usual),
  cursor: z.string().max(64).optional().describe('Where to go on. `next` has it filled in'),
});

export const pageSchema = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ data: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> =>
  z.object({ data: z.array(item), next: z.string().nullable().describe('The address of the next page') });

/** The first of the items that lie past the cursor. */
export function pageOf<T>(
  { url, input: { limit } }: { url: URL; input: { limit: number } },
  items: readonly T[],
  cursorOf: (item: T) => string,
): { data: T[]; next: string | null } {
  const query = new URLSearchParams(url.searchParams);
  if (items.length > limit) query.set('cursor', cursorOf(items[limit - 1]));
  return { data: items.slice(0, limit), next: items.length > limit ? `${url.pathname}?${query}` : null };
}

export const disclaimerText = z
  .string()
  .optional()
  .describe("Set where the levels could be taken for another administrator's");

export const problemSchema = z.object({ type: z.string(), title: z.string(), status: z.int(), detail: z.string() });
