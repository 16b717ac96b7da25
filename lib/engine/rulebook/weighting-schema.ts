import { z } from 'zod';
import { dec, sum } from '../decimal';
import { grouping, measure } from './measure-schema';
import { screen } from './selection-schema';
import { count, positive, share } from './values';

const cap = z.strictObject({
  limit: share,
  unless: z.array(screen).min(1).optional().describe('A company that passes all of these is not subject to the cap'),
});

const per = grouping.optional();

const groupLimit = {
  per,
  limit: share.describe('Of the group together'),
  trigger: share.optional().describe('Nothing happens unless the group is above this. By default the limit'),
  others: share.optional().describe('The most for each unit outside the group, once the limit acts'),
  method: z
    .enum(['scale', 'cut'])
    .optional()
    .describe('Scale the group down, which is the default, or drop its smallest'),
};

const limit = z
  .discriminatedUnion('type', [
    z
      .strictObject({
        type: z.literal('cap'),
        per,
        limit: share.optional(),
        byRank: z.array(share).min(1).optional().describe('Limits in order of size. The last is for all the rest'),
        trigger: share.optional().describe('Nothing happens unless some unit is above this'),
        timesOwn: positive.optional().describe('At most so many times its share of the free-float cap'),
      })
      .refine((own) => (own.limit ? !own.byRank : (own.byRank ?? own.timesOwn)), 'needs either limit or byRank'),
    z.strictObject({ type: z.literal('largest'), count, ...groupLimit }),
    z.strictObject({ type: z.literal('large'), above: share, ...groupLimit }),
  ])
  .describe('Each entry looks at the weights so far, and only lowers ceilings');

const limiting = {
  caps: z.array(cap).default([]),
  excess: z.enum(['proportional', 'equal']).default('proportional').describe('How the uncapped share the excess'),
  floor: share.optional().describe('The least weight of a component'),
  limits: z.array(limit).max(20).optional(),
};

export const weightingSchema = z
  .discriminatedUnion('by', [
    z.strictObject({ by: z.enum(['equal', 'market-cap', 'free-float-cap']), ...limiting }),
    z.strictObject({ by: z.literal('measure'), of: measure, ...limiting }),
    z.strictObject({
      by: z.literal('rank'),
      weights: z
        .array(share)
        .min(1)
        .refine((weights) => sum(weights.map((weight) => dec(weight))).eq(1), 'must sum to 100%'),
      ...limiting,
    }),
  ])
  .refine(({ excess, floor, limits }) => excess === 'proportional' || !(floor ?? limits?.length), {
    error: 'must be proportional beside a floor or limits: equal parts go with caps alone',
    path: ['excess'],
  });

export type WeightingRules = z.output<typeof weightingSchema>;
export type Limit = z.output<typeof limit>;
