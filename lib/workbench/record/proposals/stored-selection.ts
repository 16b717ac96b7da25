// A selection as JSON holds it, with every decimal as its text.
import * as z from 'zod';
import {
  GROUNDS,
  type Candidate,
  type FactorStanding,
  type PiotroskiTest,
  type Plan,
  type ReviewContext,
  type Stage,
  type Tilt,
  type Weighting,
} from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { PIOTROSKI_NAMES, STAGE_NAMES } from '../../../wording/labels';
import { maybeText, statistic, text, texts } from '../shapes';

const leaders = z.object({ day: text, baskets: z.record(text, texts) }).optional();
const dates = { scheduledDay: text, selectionDay: text, rebalanceDay: text };
const maybeInt = z.int().optional();

export const storedContext = z.object({ ...dates, current: texts, leaders }) satisfies z.ZodType<ReviewContext>;

export const planAsStored: z.ZodType<Stored<Plan>> = z.looseObject({
  ...dates,
  targets: z.array(z.looseObject({ id: text, weight: text, shares: maybeText })),
  basis: z.enum(['weights', 'relative-shares', 'absolute-shares']),
  leaders,
  reserve: texts.optional(),
});

const stage: z.ZodType<Stage> = z.enum(Object.keys(STAGE_NAMES) as Stage[]);
export const storedStages = z.array(z.tuple([text, stage]));

const factor: z.ZodType<Stored<FactorStanding>> = z.looseObject({
  value: z
    .looseObject({
      periodEnd: maybeText,
      ratios: z.array(z.looseObject({ ratio: maybeText, sectorMedian: maybeText, number: maybeText })),
      score: maybeText,
    })
    .optional(),
  piotroski: z
    .looseObject({
      tests: z.array(
        z.looseObject({
          test: z.enum(Object.keys(PIOTROSKI_NAMES) as PiotroskiTest[]),
          value: maybeText,
          against: maybeText,
          passed: z.boolean(),
        }),
      ),
      score: z.number(),
    })
    .optional(),
  merton: z
    .looseObject({
      equityVolatility: statistic,
      defaultPoint: text,
      distance: statistic,
      place: z.number(),
      of: z.number(),
      score: statistic,
    })
    .optional(),
  score: maybeText,
  place: maybeInt,
  of: maybeInt,
});

export const storedCandidate = z.looseObject({
  id: text,
  current: z.boolean(),
  stage,
  unavailable: z.enum(['exited', 'no-share-count', 'no-recent-close']).optional(),
  figures: z
    .looseObject({
      price: text,
      priceDay: text,
      rate: text,
      shares: text,
      sharesDay: text,
      freeFloat: text,
      marketCap: text,
      freeFloatCap: text,
    })
    .optional(),
  checks: z.array(
    z.looseObject({ passed: z.boolean(), amount: maybeText, threshold: maybeText, most: maybeText, found: maybeText }),
  ),
  volatility: z
    .array(
      z.looseObject({ window: z.int(), volatility: statistic, rank: z.int(), decile: z.int(), passed: z.boolean() }),
    )
    .optional(),
  factors: z.record(text, factor).optional(),
  firstLine: maybeText,
  category: maybeText,
  score: maybeText,
  rank: maybeInt,
  places: maybeInt,
  position: maybeText,
  fullGroup: maybeText,
  size: maybeText,
  pickedBy: z.enum(GROUNDS).optional(),
}) satisfies z.ZodType<Stored<Candidate>>;

const usage = z.looseObject({ units: texts, weight: text, limit: text, trigger: text });

export const storedWeighting: z.ZodType<Stored<Weighting>> = z.looseObject({
  raw: z.array(
    z.looseObject({
      id: text,
      weight: text,
      limit: maybeText,
      ceiling: z.looseObject({ weight: text, entry: z.int(), unit: text }).optional(),
    }),
  ),
  passes: z.array(z.looseObject({ capped: texts, excess: text })),
  floored: texts.optional(),
  limits: z.array(z.looseObject({ applied: z.boolean(), before: usage, after: usage })).optional(),
});

export const storedTilt: z.ZodType<Stored<Tilt>> = z.looseObject({
  performance: z.record(text, statistic).optional(),
  leader: maybeText,
  weights: z.record(text, text),
});
