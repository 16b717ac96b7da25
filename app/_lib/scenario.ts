import * as z from 'zod';
import type { ScenarioChanges } from '@/lib/workbench/decisions/review/save-scenario';
import { amount, hidden, many, percentage } from './fields';

const SCREEN = /^screen-(\d{1,2})$/;

/** A what-if's changes, from the fields `cap`, `screen-N` and `without`. */
export const scenarioChanges: z.ZodType<ScenarioChanges> = z.preprocess(
  (given) => {
    const { cap, without, ...rest } = given as Record<string, unknown>;
    const thresholds = Object.entries(rest).flatMap(([name, value]) =>
      SCREEN.test(name) ? [[name.replace(SCREEN, '$1'), value]] : [],
    );
    return { cap, without, thresholds: Object.fromEntries(thresholds) as unknown };
  },
  z.object({
    cap: percentage('the cap').optional(),
    thresholds: z.record(z.string(), amount('each threshold')),
    without: many(hidden),
  }),
);
