import { z } from 'zod';

export const TIERS = ['pure play', 'quasi play', 'marginal'] as const;

/** How much of a relevant company's business the theme is, and where that is said. */
export const exposureSchema = z.object({
  tier: z.enum(TIERS).optional(),
  /** Of its revenue, as a fraction. */
  share: z.string().optional(),
  fiscalYear: z.int().optional(),
  document: z.object({ id: z.int(), title: z.string() }).optional(),
  page: z.int().optional(),
});

export type Exposure = z.output<typeof exposureSchema>;

/** The fields under which a rulebook reads it. */
export const exposureFields = (themeId: string): { share: string; tier: string } => ({
  share: `${themeId}-share`,
  tier: `${themeId}-tier`,
});
