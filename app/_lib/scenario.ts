import * as z from 'zod';
import { dec } from '@/lib/engine/decimal';
import type { ScenarioChanges } from '@/lib/workbench/decisions/review/save-scenario';
import { hidden, inPercent, many, percentage, signedAmount } from './fields';

const fieldsLike = (pattern: RegExp, values: Record<string, unknown>): unknown =>
  Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      pattern.test(name) ? [[name.replace(pattern, '$1'), value]] : [],
    ),
  );

/** A what-if's changes, from the fields `cap`, `screen-N`, `limit-N`, `limit-floor` and `without`. */
export const scenarioChanges: z.ZodType<ScenarioChanges> = z.preprocess(
  (given) => {
    const { cap, without, ...rest } = given as Record<string, unknown>;
    return {
      cap,
      without,
      thresholds: fieldsLike(/^screen-(\d{1,2})$/, rest),
      limits: fieldsLike(/^limit-(\d{1,2}|floor)$/, rest),
    };
  },
  z.object({
    cap: percentage('the cap').optional(),
    thresholds: z.record(z.string(), signedAmount('each threshold')),
    limits: z
      .record(
        z.string(),
        inPercent('each limit').transform((value) => dec(value).div(100).toFixed()),
      )
      .refine(
        (all) =>
          Object.entries(all).every(([entry, share]) => dec(share).lte(1) && (entry === 'floor' || share !== '0')),
        'Give each limit as a percentage above 0 and up to 100.',
      ),
    without: many(hidden),
  }),
);
