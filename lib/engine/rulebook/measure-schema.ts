import { z } from 'zod';
import { count, dayCount, name } from './values';

export const window = z
  .union(
    [z.strictObject({ months: count.max(120) }), z.strictObject({ days: dayCount })],
    'must be { months: n } or { days: n }',
  )
  .describe('Calendar months, or calculation days, up to the selection day');

export type Window = z.output<typeof window>;

export const fullDays = z
  .enum(['full'])
  .optional()
  .describe("Only the exchange's full days count, and all of them do, also before the company was listed");

export const PLAIN_MEASURES = ['market-cap', 'free-float-cap', 'issuer-market-cap', 'theme-score', 'price'] as const;

/** A figure of a company on the selection day. Screens, ranks, ties and weights all go by one. */
export type Measure =
  | (typeof PLAIN_MEASURES)[number]
  | { adv: Window; days?: 'full' }
  | { volatility: { days: number } }
  | { momentum: { months: number; skip?: number } }
  | { dividendYield: { months: number } }
  | { field: string }
  | { inverse: Measure }
  | { product: Measure[] };

const months = count.max(120);

export const measure: z.ZodType<Measure, Measure> = z.union(
  [
    z.enum(PLAIN_MEASURES),
    z.strictObject({ adv: window, days: fullDays }),
    z.strictObject({ volatility: z.strictObject({ days: dayCount.min(2) }) }),
    z.strictObject({
      momentum: z
        .strictObject({ months, skip: z.int().min(0).optional().describe('The latest months, which do not count') })
        .refine(({ months: all, skip = 0 }) => skip < all, { error: 'must be fewer than the months', path: ['skip'] }),
    }),
    z.strictObject({ dividendYield: z.strictObject({ months }) }),
    z.strictObject({ field: name }),
    z.strictObject({ inverse: z.lazy(() => measure) }),
    z.strictObject({
      product: z
        .array(z.lazy(() => measure))
        .min(1)
        .max(10),
    }),
  ],
  `must be ${PLAIN_MEASURES.join(', ')}, { adv: WINDOW }, { volatility: { days: n } }, { momentum: { months: n, skip: n } }, { dividendYield: { months: n } }, { field: NAME }, { inverse: MEASURE } or { product: [MEASURE, …] }`,
);

export const GROUPINGS = ['security', 'issuer', 'sector', 'country'] as const;

export const grouping = z
  .union([z.enum(GROUPINGS), z.strictObject({ field: name })], `must be ${GROUPINGS.join(', ')} or { field: NAME }`)
  .describe('Those with no value form one group');

export type Grouping = z.output<typeof grouping>;

/** A measure and all that it is made of. */
export const partsOf = (whole: Measure): Measure[] =>
  typeof whole === 'string'
    ? [whole]
    : [whole, ...('inverse' in whole ? [whole.inverse] : 'product' in whole ? whole.product : []).flatMap(partsOf)];
