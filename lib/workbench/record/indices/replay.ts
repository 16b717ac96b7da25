import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { Calculator, type CalculatorOptions, type IndexState, type Step } from '../../../engine/calculator';
import type { Calendar } from '../../../engine/calendar/calendar';
import { addMonths, type Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { Timeline } from '../../../engine/market/timeline';
import type { IndexLevels, LevelSource } from '../../../engine/overlay/overlay';
import { owedBy, type Duty } from '../../../engine/owed';
import {
  partsOfKind,
  underlyingIndices,
  variantOrFirst,
  variantsOf,
  type LevelKind,
} from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import type { Variant } from '../../../engine/rulebook/variants';
import { notFound } from '../../base/errors';
import { liveMarket } from '../market/live-market';
import { loadMarket } from '../market/load-market';
import type { StoredMarket } from '../market/market-state';
import { calculatedFrom, type Steps } from './calculated';
import { decisionsOf, isSuspendedOn, moveOf, withMoves, type IndexDecisions, type Move } from './decisions';
import { levelsOf } from './levels';
import type { LevelPoint } from './performance';
import type { Calculated, LevelRecord } from './stored-days';
import { getIndex, latestStates, type StoredIndex } from './stored-index';

/** By index: the levels that would stand from a day on, in place of the published ones. */
export type Restated = ReadonlyMap<string, { from: Day; levels: readonly LevelRecord[] }>;

/** The published levels of the indices that an overlay is built on. */
async function underlyingLevels({ rulebook }: StoredIndex, market: Market, restated?: Restated): Promise<LevelSource> {
  return levelSource(rulebook, async (indexId, variant) => {
    const underlying = await getIndex(indexId);
    const kind = variantOrFirst(underlying.rulebook, variant);
    const { from = '9999', levels = [] } = restated?.get(indexId) ?? {};
    return {
      points: [
        ...(await levelsOf(underlying, kind)).filter(({ day }) => day < from),
        ...levels.filter((each) => each.variant === kind),
      ],
      endedOn: underlying.run.status === 'ended' ? underlying.lastDay : undefined,
      calendar: market.calendars.get(underlying.rulebook.calendar),
      currency: underlying.rulebook.currency,
    };
  });
}

/** An overlay's underlying levels, as the engine takes them. */
export async function levelSource(
  rulebook: Rulebook,
  read: (
    indexId: string,
    variant?: Variant,
  ) => Promise<{ points: LevelPoint[]; endedOn?: Day; calendar: Calendar; currency: string }>,
): Promise<LevelSource> {
  const all = new Map<string, IndexLevels>();
  for (const { index, variant } of underlyingIndices(rulebook)) {
    const { points, ...rest } = await read(index, variant);
    all.set(`${index} ${variant}`, {
      levels: new Timeline(
        points.map(({ day, level }) => ({ day, level: dec(level) })),
        ({ day }) => day,
      ),
      ...rest,
    });
  }
  return (index, variant) => all.get(`${index} ${variant}`) as IndexLevels;
}

/** What the engine needs to go on with an index, under each version of its rules in turn. */
export function variantsFrom(
  { versions: [first, ...revisions] }: Pick<StoredIndex, 'versions'>,
  market: Market,
  states: ReadonlyMap<string, IndexState>,
  options: Pick<CalculatorOptions, 'decisions' | 'levelsOf' | 'edition'>,
): Resumed[] {
  return variantsOf(first.rulebook).map((variant) => ({
    variant,
    calculator: new Calculator(first.rulebook, market, {
      ...options,
      revisions,
      ...partsOfKind(variant),
    }),
    state: states.get(variant),
  }));
}

/** One variant of an index, set to go on from a stored state. */
export interface Resumed {
  variant: LevelKind;
  calculator: Calculator;
  state: IndexState | undefined;
}

/** An index, set to go on from a stored state. */
export interface ResumedIndex {
  variants: Resumed[];
  decisions: IndexDecisions;
  /** Those of its decisions that were rolled for it. */
  moves: Move[];
}

interface Resuming {
  /** It starts from the last checkpoint before this day, and not from the latest. */
  before?: Day;
  restated?: Restated;
  announcedOnly?: boolean;
  edition?: number;
  /** Each decision falls on the day that the calendars now give it, whether or not that is on the record yet. */
  rolled?: boolean;
  /** A change to try, after those that are decided. */
  trying?: ExtraordinaryChange;
}

/** What an index owes by a day, from a state on. */
export const dutiesOf = (
  { variants: [{ calculator, state }], decisions }: Omit<ResumedIndex, 'moves'>,
  by: Day,
  after = by,
): Duty[] =>
  owedBy(calculator, by, {
    after,
    commitments: decisions.commitments.filter(({ day }) => day >= (state?.day ?? '')),
    earliest: state?.day ?? '',
    isSuspended: (day) => isSuspendedOn(decisions, day),
  });

/** Nothing is decided so far ahead. */
const HORIZON_MONTHS = 24;

/** The decisions whose day the calendars have moved. */
export const rollsOf = (resumed: Omit<ResumedIndex, 'moves'>, { workingDay }: StoredIndex): Move[] =>
  dutiesOf(resumed, addMonths(workingDay, HORIZON_MONTHS)).flatMap((duty) =>
    duty.kind !== 'review' && duty.day !== duty.planned ? moveOf(duty) : [],
  );

/** Sets up each variant from a checkpoint, on the market as the index may read it. Everything that calculates an index starts here. */
export async function resume(index: StoredIndex, stored: StoredMarket, options: Resuming = {}): Promise<ResumedIndex> {
  const { before, restated, edition, rolled, trying } = options;
  const { market } = liveMarket(stored, index, edition);
  const states = await latestStates(index.id, before);
  const levelsOf = await underlyingLevels(index, market, restated);
  const resumedWith = (decisions: IndexDecisions, moves: Move[] = []): ResumedIndex => {
    const { engine } = decisions;
    const tried = trying ? { ...engine, changes: [...engine.changes, trying] } : engine;
    return { variants: variantsFrom(index, market, states, { edition, decisions: tried, levelsOf }), decisions, moves };
  };
  const resumed = resumedWith(await decisionsOf(index, [...states.values()].at(0)?.day, options));
  const moves = rolled ? rollsOf(resumed, index).filter(({ what }) => what !== 'end') : [];
  return moves.length > 0 ? resumedWith(withMoves(resumed.decisions, moves), moves) : resumed;
}

/** Each day up to one, with the state that it was calculated from. */
export function* stepsUpTo(
  { calculator, state }: Resumed,
  last: Day,
): Generator<Step & { previous: IndexState | undefined }> {
  for (let previous = state; calculator.dayAfter(previous) <= last;) {
    const step = calculator.step(previous);
    yield { ...step, previous };
    previous = step.state;
  }
}

/** What a level records of how it was made. */
export interface MadeWith {
  marketVersion: number;
  edition: number;
}

export type ReplayedDay = Step & { previous: IndexState | undefined; calculator: Calculator };

/** A day that has a level, calculated again from what was known then. All that it rests on has been announced. */
export async function replayDay(
  index: StoredIndex,
  variant: LevelKind,
  day: Day,
  { marketVersion, edition }: MadeWith,
): Promise<ReplayedDay> {
  const { variants } = await resume(index, await loadMarket(marketVersion), {
    before: day,
    announcedOnly: true,
    edition,
  });
  const resumed = variants.find((each) => each.variant === variant) ?? variants[0];
  const step = [...stepsUpTo(resumed, day)].at(-1);
  if (!step) throw notFound('There is no level for that day.');
  return { ...step, calculator: resumed.calculator.on(day) };
}

type Going = Omit<ResumedIndex, 'moves'>;

export function stepsOfAll({ variants, decisions }: Going, last: Day): Steps {
  const steps = variants.map((resumed) => [...stepsUpTo(resumed, last)]);
  return {
    variants: variants.map(({ variant }) => variant),
    days: steps[0].map((_, i) => steps.map((each) => each[i])),
    calculator: variants[0].calculator,
    decisions,
  };
}

/** Every variant up to a day, as the levels and the checkpoint that would be stored. */
export const calculateUpTo = (resumed: Going, last: Day): Calculated =>
  calculatedFrom(
    stepsOfAll(resumed, last),
    resumed.variants.flatMap(({ state }) => state ?? []),
  );
