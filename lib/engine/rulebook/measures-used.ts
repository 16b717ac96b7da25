import { partsOf, type Grouping, type Measure } from './measure-schema';
import type { Rulebook, RuledRulebook } from './schema';
import type { RankRule, Screen } from './selection-schema';
import type { WeightingRules } from './weighting-schema';

// Every field that goes by a figure is read as a measure, so that one code works it out and one words it.

export type MeasuredScreen = Extract<Screen, { type: 'measure' | 'adv' | 'market-cap' | 'free-float-cap' }>;

export const isMeasured = (screen: Screen): screen is MeasuredScreen =>
  ['measure', 'adv', 'market-cap', 'free-float-cap'].includes(screen.type);

export const screenedBy = (screen: MeasuredScreen): Measure =>
  screen.type === 'measure'
    ? screen.of
    : screen.type === 'adv'
      ? { adv: screen.window, days: screen.days }
      : screen.type;

export type Bounds = Partial<Record<'min' | 'above' | 'max' | 'minCurrent' | 'maxCurrent', string>>;

/** Those that hold for a current component, or for another company. */
export function boundsFor(
  { min, above, max, minCurrent, maxCurrent }: Bounds,
  current: boolean,
): Pick<Bounds, 'min' | 'above' | 'max'> {
  const least = (current ? minCurrent : undefined) ?? min;
  return { min: least, above: least === undefined ? above : undefined, max: (current ? maxCurrent : undefined) ?? max };
}

/** None for a blend of factors. */
export const rankedBy = (rank: RankRule | undefined): Measure | undefined =>
  rank?.by === 'measure' ? rank.of : rank?.by === 'factors' ? undefined : rank?.by;

/** None for equal or fixed weights. */
export const weightedBy = (rules: WeightingRules): Measure | undefined =>
  rules.by === 'measure' ? rules.of : rules.by === 'equal' || rules.by === 'rank' ? undefined : rules.by;

type Rules = Pick<RuledRulebook, 'selection' | 'weighting'>;

export const screensIn = ({ selection, weighting }: Rules): Screen[] => [
  ...selection.screens,
  ...weighting.caps.flatMap(({ unless }) => unless ?? []),
];

/** With their parts. */
export function measuresIn(rules: Rules): Measure[] {
  const { onePerIssuer, rank, pick } = rules.selection;
  const all = [
    ...screensIn(rules).filter(isMeasured).map(screenedBy),
    ...[onePerIssuer, rankedBy(rank), ...(rank?.ties ?? []), pick?.coverage?.of, weightedBy(rules.weighting)],
  ];
  return all.flatMap((each) => (each ? partsOf(each) : []));
}

const fieldOf = (part: Measure | Grouping | undefined): string[] =>
  typeof part === 'object' && 'field' in part ? [part.field] : [];

/** The names of the fields that a rulebook reads as numbers, and as text. */
export function fieldsIn(rulebook: Rulebook): { numbers: string[]; texts: string[] } {
  if (rulebook.kind !== 'basket') return { numbers: [], texts: [] };
  const groupings = [rulebook.selection.pick?.maxPer, ...(rulebook.weighting.limits ?? [])].map((each) => each?.per);
  const screened = screensIn(rulebook).flatMap((screen) => (screen.type === 'field' ? screen.field : []));
  return {
    numbers: [...new Set(measuresIn(rulebook).flatMap(fieldOf))],
    texts: [...new Set([...screened, ...groupings.flatMap(fieldOf)])],
  };
}
