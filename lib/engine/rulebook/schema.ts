import * as z from 'zod';
import { WEEKDAY_NAMES } from '../day';
import { dec } from '../decimal';
import { ACTION_TYPES } from '../market/rows';
import { selectionSchema } from './selection-schema';
import {
  amount,
  count,
  currency,
  day,
  dayCount,
  decimal,
  decimals,
  id,
  name,
  positive,
  rate,
  share,
  time,
} from './values';
import { VARIANTS } from './variants';
import { weightingSchema } from './weighting-schema';

export const DISCRETIONS = [
  'amend-review',
  'act-on-exits',
  'name-successor',
  'admit-ipo',
  'change-listing',
  'recompose',
] as const;
export type Discretion = (typeof DISCRETIONS)[number];

const committee = z.strictObject({
  name: name.default('Index Committee'),
  quorum: count.default(2).describe('The fewest approvals that can pass a proposal'),
  rule: z.enum(['majority', 'unanimous']).default('majority'),
  discretion: z.array(z.enum(DISCRETIONS)).default([]).describe('What the committee may decide beyond the rules'),
  amendments: z
    .enum(['committee', 'oversight-majority'])
    .optional()
    .describe('Who decides a change of rules. Without it, one person in oversight'),
});

const identifier = z.strictObject({
  variant: z.enum(VARIANTS).optional(),
  isin: name.optional(),
  wkn: name.optional(),
  ric: name.optional(),
  bloomberg: name.optional(),
});

const wholeCurrency = currency.regex(/^[A-Z]{3}$/, 'must be a currency code such as USD');

const common = {
  format: z.literal(1).default(1).describe('The version of the rulebook format'),
  id,
  name,
  description: z.string().max(2000).optional(),
  guideline: z
    .strictObject({ owner: name, title: name, identifiers: z.array(identifier).default([]) })
    .optional()
    .describe("Another administrator's guideline that this follows. Its levels are then shown as not official"),
  currency: wholeCurrency,
  calendar: name.describe('A MIC, WEEKDAYS or TARGET. Calculation days are those on which it is not closed'),
  start: z.strictObject({ date: day, level: positive }),
  firstPublished: day.optional().describe('For reference: when the guideline says that the index went live'),
  committee: committee.prefault({}),
  checks: z
    .strictObject({
      move: positive.default('0.25').describe("A component's move in one day that holds the level back"),
      unchanged: dayCount.min(2).default(6).describe('So many equal closes in a row look like a feed that has stopped'),
    })
    .prefault({}),
  disruption: z
    .strictObject({ days: dayCount.default(8), then: z.enum(['committee', 'last-prices']).default('committee') })
    .prefault({})
    .describe('After how many calculation days of disruption the committee is asked, and what the rules expect of it'),
  notice: z
    .strictObject({
      afterSelection: z
        .int()
        .min(0)
        .max(250)
        .default(0)
        .describe('A new composition is announced within this many calculation days of its selection day'),
      adjustment: z.int().min(0).max(250).default(2).describe('The calculation days of notice for any other change'),
      exempt: z
        .array(z.enum(ACTION_TYPES))
        .optional()
        .describe("Corporate actions that need no announcement, and reach trackers' files on approval"),
    })
    .prefault({}),
  intraday: z
    .strictObject({ from: time, to: time, zone: name.default('Europe/Berlin'), seconds: count.default(15) })
    .optional(),
};

const someMonths = z.array(z.int().min(1).max(12)).min(1);
const months = someMonths.default([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
const scheduledDay = z.union(
  [
    z.int().min(1).max(31),
    z.literal('last'),
    z.strictObject({ nth: z.literal([1, 2, 3, 4, -1]), weekday: z.enum(WEEKDAY_NAMES) }),
  ],
  'must be a day of the month, last, or { nth: 3, weekday: friday } with nth 1 to 4, or -1 for the last',
);
const recurrence = { months, day: scheduledDay, first: day.optional().describe('No scheduled day lies before this') };

const selectionDay = z
  .strictObject({
    daysBefore: z.int().min(0).max(250).optional(),
    of: z.enum(['scheduled', 'rolled']).optional(),
    day: scheduledDay.optional().describe('In place of daysBefore: a day in the scheduled month, or an earlier one'),
    monthsBefore: z.int().min(0).max(11).optional(),
  })
  .superRefine((own, context) => {
    const [needed, idle] = own.day
      ? ([[], ['daysBefore', 'of']] as const)
      : ([['daysBefore', 'of'], ['monthsBefore']] as const);
    for (const key of needed)
      if (own[key] === undefined)
        context.addIssue({
          code: 'custom',
          path: [key],
          message: `is missing: it must be ${key === 'of' ? 'one of scheduled, rolled' : 'a whole number, unless a day is given'}`,
        });
    for (const key of idle)
      if (own[key] !== undefined)
        context.addIssue({ code: 'custom', path: [key], message: own.day ? 'does not go with day' : 'needs a day' });
  });

const schedule = z
  .strictObject({
    ...recurrence,
    reweightMonths: someMonths
      .optional()
      .describe('Reviews in these months select nobody, and weight the current components again'),
    roll: z.enum(['following', 'preceding', 'components']),
    selection: selectionDay,
  })
  .refine(({ roll, selection }) => roll !== 'components' || selection.of !== 'rolled', {
    error: 'must be scheduled: the components roll depends on the selection',
    path: ['selection', 'of'],
  })
  .refine(({ roll, selection }) => roll !== 'preceding' || selection.of !== 'scheduled' || selection.daysBefore !== 0, {
    error: 'must be at least 1, or the selection could follow the rebalance',
    path: ['selection', 'daysBefore'],
  });

const cost = rate.default('0').describe('Charged on the sum of the changes in weight; negative for a short basket');
const rebalance = z.discriminatedUnion('method', [
  z.strictObject({ method: z.enum(['weights', 'fixed-shares', 'float-shares']).optional().default('weights'), cost }),
  z.strictObject({
    method: z.literal('phased'),
    days: dayCount.max(60),
    steps: z
      .enum(['components'])
      .optional()
      .describe("Each step after the first waits for a full day on every component's exchange"),
    cost,
  }),
]);

const calculation = {
  variants: z
    .array(z.enum(VARIANTS))
    .min(1)
    .refine((all) => new Set(all).size === all.length, 'names a variant twice')
    .describe('The default first'),
  currencies: z
    .array(wholeCurrency)
    .max(10)
    .refine((all) => new Set(all).size === all.length, 'names a currency twice')
    .optional()
    .describe('Further currencies in which the one composition is published'),
  formula: z.enum(['divisor', 'shares']),
  reinvest: z
    .enum(['close'])
    .optional()
    .describe("An ordinary dividend is reinvested at its ex-date's close, and not at the open"),
  decimals: z
    .strictObject({
      level: decimals,
      price: decimals.optional(),
      fx: decimals.optional(),
      shares: decimals.optional(),
      divisor: decimals.optional(),
    })
    .describe('What is left out is not rounded'),
  rebalance: rebalance.prefault({ method: 'weights' }),
  fxRoute: z
    .enum(['freshest'])
    .optional()
    .describe("A cross rate takes the place of a pair's own quote where it is newer"),
  exits: z.enum(['freeze', 'remove']).default('freeze'),
  exitPrice: z
    .enum(['market'])
    .optional()
    .describe("A frozen component stands at its market price of the event's date, whatever the offer"),
  halts: z
    .strictObject({ reviewEvery: dayCount, removeAfter: dayCount })
    .optional()
    .describe(
      'In open days without a close: how often the committee looks at a component, and when the level waits for it',
    ),
  spinOffs: z
    .strictObject({ removeAfter: dayCount })
    .optional()
    .describe('A spun-off company leaves after so many days with a close'),
  termination: z
    .strictObject({ fewerThan: count, rebalances: count })
    .optional()
    .describe('The index ends once this many rebalances in a row have too few names'),
};

type Calculation = { currency: string; currencies?: string[]; formula: string; reinvest?: string };

function checkCalculation(
  { currency: own, currencies, formula, reinvest }: Calculation,
  context: z.RefinementCtx,
): void {
  if (currencies?.includes(own))
    context.addIssue({
      code: 'custom',
      path: ['currencies'],
      message: `must leave out ${own}, which is the index's own`,
    });
  if (reinvest && formula !== 'divisor')
    context.addIssue({ code: 'custom', path: ['reinvest'], message: 'needs the divisor formula' });
}

const ruledBasket = z
  .strictObject({
    kind: z.literal('basket'),
    ...common,
    ...calculation,
    schedule,
    selection: selectionSchema.prefault({}),
    weighting: weightingSchema,
    replacement: z
      .enum(['next-ranked'])
      .optional()
      .describe("The last review's best company that is not held takes a leaver's worth"),
  })
  .superRefine(checkCalculation)
  .refine(({ replacement, exits, selection }) => !replacement || (exits === 'remove' && selection.rank), {
    error: 'needs exits: remove, and selection.rank',
    path: ['replacement'],
  })
  .refine(({ weighting, selection }) => weighting.by !== 'rank' || selection.rank, {
    error: 'weights by rank need selection.rank',
    path: ['weighting', 'by'],
  })
  .refine(
    ({ rebalance, weighting }) =>
      rebalance.method !== 'float-shares' ||
      (weighting.by === 'free-float-cap' &&
        weighting.caps.length === 0 &&
        !weighting.floor &&
        !weighting.limits?.length),
    { error: 'float shares need weighting by free-float-cap with no caps', path: ['rebalance', 'method'] },
  );

const listBasket = z
  .strictObject({
    kind: z.literal('committee-list'),
    ...common,
    ...calculation,
    compositions: name.describe("The index's name in the compositions table"),
  })
  .superRefine(checkCalculation)
  .refine(({ rebalance }) => rebalance.method === 'weights' || rebalance.method === 'phased', {
    error: 'must be weights or phased: the list itself says whether it gives shares',
    path: ['rebalance', 'method'],
  });

const underlying = z.union(
  [z.strictObject({ series: name }), z.strictObject({ index: name, variant: z.enum(VARIANTS).optional() })],
  'must be { series: NAME } or { index: RULEBOOK }',
);

const interest = z.strictObject({
  series: name,
  spread: rate.optional().describe('Added to the rate'),
  successor: z.strictObject({ after: day, series: name, spread: rate.default('0') }).optional(),
});

const carrying = z.strictObject({
  level: decimals,
  carry: z.enum(['rounded']).optional().describe('Each day builds on the published level'),
});

const overlay = {
  ...common,
  decimals: z.strictObject({ level: decimals }),
  rate: interest,
  dayCount: z.enum(['calendar/360', 'calendar/365', 'business/360', 'business/252']),
  fees: z.record(name, rate).default({}).describe('Each a year'),
};

const fixedExposure = z
  .strictObject({
    kind: z.literal('fixed-exposure'),
    ...overlay,
    decimals: carrying,
    rate: interest.optional(),
    underlying: z
      .union(
        [
          z.strictObject({ series: name, currency: wholeCurrency.optional() }),
          z.strictObject({ index: name, variant: z.enum(VARIANTS).optional() }),
        ],
        'must be { series: NAME, currency: CODE } or { index: RULEBOOK }',
      )
      .optional(),
    exposure: decimal
      .refine((text) => dec(text).abs().lte(20), 'must lie between -2000% and 2000%: write 200% or 2')
      .describe('Negative for a short index, and 0 for cash'),
    points: amount.optional().describe('Index points that are deducted in a year'),
  })
  .refine((own) => own.underlying ?? own.exposure === '0', {
    error: 'is missing: only an exposure of 0 needs none',
    path: ['underlying'],
  })
  .refine((own) => own.underlying ?? own.rate, {
    error: 'is missing: with no underlying, the rate is all that moves the level',
    path: ['rate'],
  });

const volatilityTarget = z.strictObject({
  kind: z.literal('volatility-target'),
  ...overlay,
  decimals: carrying,
  underlying,
  target: share,
  maxExposure: positive,
  windows: z.array(dayCount).min(1),
  lag: z
    .int()
    .min(1)
    .max(20)
    .optional()
    .describe("A day's return goes by the volatility of so many days before. By default 2"),
  return: z.enum(['total']).optional().describe('The part that is not invested earns the rate'),
});

const longShort = z.strictObject({
  kind: z.literal('long-short'),
  ...overlay,
  legs: z.array(z.strictObject({ underlying, weight: decimal })).min(1),
  reset: z.strictObject({ ...recurrence, roll: z.enum(['following', 'preceding']), lag: z.int().min(0).max(20) }),
});

export const rulebookSchema = z.discriminatedUnion('kind', [
  ruledBasket,
  listBasket,
  volatilityTarget,
  longShort,
  fixedExposure,
]);

/** A rulebook is plain JSON: decimals are text, and parsing a parsed one gives it back. */
export type Rulebook = z.output<typeof rulebookSchema>;
export type RulebookInput = z.input<typeof rulebookSchema>;
export type RuledRulebook = z.output<typeof ruledBasket>;
export type ListRulebook = z.output<typeof listBasket>;
export type BasketRulebook = RuledRulebook | ListRulebook;
export type VolatilityTargetRulebook = z.output<typeof volatilityTarget>;
export type LongShortRulebook = z.output<typeof longShort>;
export type FixedExposureRulebook = z.output<typeof fixedExposure>;
export type OverlayRulebook = VolatilityTargetRulebook | LongShortRulebook | FixedExposureRulebook;
export type HaltRule = NonNullable<BasketRulebook['halts']>;
export type Underlying = z.output<typeof underlying>;
export type Recurrence = Pick<RuledRulebook['schedule'], keyof typeof recurrence>;

export const parseRulebook = (input: unknown): Rulebook => rulebookSchema.parse(input);
