import * as z from 'zod';
import { dec } from '../decimal';
import { REPORT_FIGURES } from '../market/rows';
import { fullDays, grouping, measure, window } from './measure-schema';
import { amount, count, currency, dayCount, decimal, name, rate, share } from './values';

const threshold = {
  min: amount.optional().describe('At least this, in the index currency'),
  above: amount.optional().describe('Strictly above this, in the index currency'),
  minCurrent: amount.optional().describe('The threshold for a current component, where it differs'),
};
const bound = decimal.optional();
const texts = z.array(z.union([name, z.number(), z.boolean()], 'must be text').transform(String));

const hasOneThreshold = (screen: { min?: string; above?: string }): boolean =>
  (screen.min === undefined) !== (screen.above === undefined);
const ONE_THRESHOLD = 'needs either min or above';

export const screen = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('theme'), theme: name }).describe('The latest theme row says relevant'),
  z.strictObject({ type: z.literal('list'), list: name }).describe('A member of a parent list'),
  z
    .strictObject({ type: z.literal('country'), in: z.array(name).min(1).optional(), notIn: z.array(name).optional() })
    .describe('The country of listing, by codes or country groups'),
  z.strictObject({ type: z.literal('currency'), in: z.array(currency).min(1) }).describe('The quote currency'),
  z.strictObject({ type: z.literal('unrestricted') }).describe('Not marked as restricted'),
  z.strictObject({ type: z.literal('primary-listing') }).describe("The company's primary listing"),
  z.strictObject({ type: z.literal('regulated-exchange') }).describe('Listed on a regulated exchange'),
  z
    .strictObject({ type: z.literal('history'), days: dayCount })
    .describe('A first close this many calculation days ago'),
  z
    .strictObject({
      type: z.literal('measure'),
      of: measure,
      min: bound,
      max: bound,
      minCurrent: bound,
      maxCurrent: bound,
    })
    .refine(({ min, max }) => (min ?? max) !== undefined, 'needs a least or a greatest value (min or max)')
    .refine(({ min, max }) => min === undefined || max === undefined || dec(min).lte(max), {
      error: 'must not be below min',
      path: ['max'],
    })
    .describe('The bounds are included. A company with no value fails'),
  z
    .strictObject({
      type: z.literal('field'),
      field: name,
      in: texts.min(1).optional(),
      notIn: texts.min(1).optional(),
    })
    .refine((own) => own.in ?? own.notIn, 'needs the values to let in or to keep out (in or notIn)')
    .describe('By text, from the fields table or the sector. No value fails in, and passes notIn'),
  z.strictObject({ type: z.literal('market-cap'), ...threshold }).refine(hasOneThreshold, ONE_THRESHOLD),
  z.strictObject({ type: z.literal('free-float-cap'), ...threshold }).refine(hasOneThreshold, ONE_THRESHOLD),
  z
    .strictObject({
      type: z.literal('adv'),
      window,
      days: fullDays,
      ...threshold,
    })
    .refine(hasOneThreshold, ONE_THRESHOLD),
]);

const volatilityFilter = z
  .strictObject({ windows: z.array(dayCount.min(2)).min(1), minDecile: z.int().min(0).max(10) })
  .describe('Keeps companies whose decile, 10 − floor(10 × rank / N), is high enough over every window');

const valueRatio = z.strictObject({ figure: z.enum(REPORT_FIGURES), over: z.enum(['market-cap', 'enterprise-value']) });

const factor = z
  .strictObject({
    sectorRelativeValue: z.strictObject({ ratios: z.array(valueRatio).min(1), minRatios: count }).optional(),
    piotroski: z.strictObject({ maxShareGrowth: rate, priorWithinDays: dayCount.max(180) }).optional(),
    merton: z.strictObject({ returns: dayCount.min(2), rate: name, longTermShare: share }).optional(),
  })
  .refine((parts) => Object.keys(parts).length > 0, 'needs at least one score')
  .describe('A factor is the sum of its scores');

const tilt = z
  .strictObject({ basketSize: count, lead: rate, leaderWeight: share })
  .describe("Favours the factor whose last selection's best have led the others' since");

const size = z.enum(['market-cap', 'free-float-cap']);
const ties = z.array(measure).default([]).describe('Larger first; the id decides last');

const rank = z.discriminatedUnion('by', [
  z.strictObject({ by: size, ties }),
  z.strictObject({ by: z.literal('issuer-market-cap'), ties }),
  z.strictObject({ by: z.literal('theme-score'), ties }),
  z.strictObject({
    by: z.literal('measure'),
    of: measure,
    order: z.enum(['highest', 'lowest']).optional().describe('Which comes first. By default the highest'),
    ties,
  }),
  z.strictObject({
    by: z.literal('factors'),
    factors: z.record(name, factor).refine((all) => Object.keys(all).length > 0, 'needs at least one factor'),
    tilt: tilt.optional(),
    ties,
  }),
]);

const coverage = z
  .strictObject({
    of: measure,
    target: share,
    always: share.optional().describe('Those with a position below this are in. By default the target'),
    keepUpTo: share.optional().describe('So are current components below this. By default the target'),
  })
  .refine(
    ({ target, always = target, keepUpTo = target }) => dec(always).lte(target) && dec(target).lte(keepUpTo),
    'needs always ≤ target ≤ keepUpTo',
  );

const pick = z
  .strictObject({
    count: count.optional(),
    share: share.optional().describe('In place of a count: this share of the ranked, rounded up'),
    coverage: coverage.optional().describe('In place of a count: the best, until they cover a share of a measure'),
    minCount: count.optional().describe('The fewest that a share or a coverage selects'),
    maxPer: z.strictObject({ per: grouping, count }).optional().describe('A name whose group is full is passed over'),
    perCategory: z.array(name).min(1).optional().describe('Take `count` in each of these theme categories'),
    buffer: z
      .strictObject({ always: z.int().min(0), keepUpTo: count })
      .optional()
      .describe('Ranks up to `always` are in; then current components up to `keepUpTo`; then the best of the rest'),
  })
  .refine(
    (own) =>
      [own.count, own.share, own.coverage].filter(Boolean).length === 1 ||
      (own.maxPer && !(own.count ?? own.share ?? own.coverage)),
    'needs one of count, share and coverage',
  )
  .refine((own) => !own.minCount || (own.share ?? own.coverage), {
    error: 'goes with a share or a coverage',
    path: ['minCount'],
  })
  .refine((own) => !own.buffer || !own.coverage, {
    error: 'does not go with a coverage, which has its own always and keepUpTo',
    path: ['buffer'],
  })
  .refine(
    ({ buffer, count = buffer?.always ?? 0 }) => !buffer || (buffer.always <= count && count <= buffer.keepUpTo),
    {
      error: 'needs always ≤ count ≤ keepUpTo',
      path: ['buffer'],
    },
  );

export const selectionSchema = z
  .strictObject({
    screens: z.array(screen).default([]),
    onePerIssuer: measure
      .optional()
      .describe("Of a company's lines that pass the screens, the one with the most of this stays"),
    volatility: volatilityFilter.optional(),
    rank: rank.optional(),
    pick: pick.optional().describe('Without it, the whole pool is selected'),
  })
  .refine(({ pick, rank }) => !pick || rank, { error: 'needs a rank to pick by', path: ['pick'] })
  .refine(
    ({ screens, rank, pick }) =>
      screens.some(({ type }) => type === 'theme') || (rank?.by !== 'theme-score' && !pick?.perCategory),
    { error: 'needs a theme screen, which scores and categories come from', path: ['screens'] },
  );

export type Screen = z.output<typeof screen>;
export type VolatilityFilter = z.output<typeof volatilityFilter>;
export type ValueRatio = z.output<typeof valueRatio>;
export type Factor = z.output<typeof factor>;
export type TiltRule = z.output<typeof tilt>;
export type RankRule = z.output<typeof rank>;
export type PickRule = z.output<typeof pick>;
