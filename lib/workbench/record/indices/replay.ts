import type { Basket } from '../../../engine/basket/basket';
import type { BasketState } from '../../../engine/basket/state';
import { Calculator, type CalculatorOptions, type IndexState, type Step } from '../../../engine/calculator';
import { addDays, type Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { Timeline } from '../../../engine/market/timeline';
import type { IndexLevels, LevelSource } from '../../../engine/overlay/overlay';
import {
  ONLY_VARIANT,
  underlyingIndices,
  variantOrFirst,
  variantsOf,
  type LevelKind,
} from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import type { Variant } from '../../../engine/rulebook/variants';
import { notFound } from '../../base/errors';
import { loadMarket } from '../market/load-market';
import { calculatedFrom } from './calculated';
import { decisionsOf, type IndexDecisions } from './decisions';
import { levelsOf } from './levels';
import type { LevelPoint } from './performance';
import type { Calculated } from './stored-days';
import { getIndex, latestStates, type StoredIndex } from './stored-index';

/** Levels that stand in for published ones, by index and variant. */
export type Restated = ReadonlyMap<string, ReadonlyMap<LevelKind, readonly LevelPoint[]>>;

/** The published levels of the indices that an overlay is built on. */
async function underlyingLevels({ rulebook }: StoredIndex, restated?: Restated): Promise<LevelSource> {
  return levelSource(rulebook, async (indexId, variant) => {
    const underlying = await getIndex(indexId);
    const kind = variantOrFirst(underlying.rulebook, variant);
    return {
      points: [...(await levelsOf(underlying, kind)), ...(restated?.get(indexId)?.get(kind) ?? [])],
      endedOn: underlying.run.status === 'ended' ? underlying.lastDay : undefined,
    };
  });
}

/** An overlay's underlying levels, as the engine takes them. Of two points on one day, the later holds. */
export async function levelSource(
  rulebook: Rulebook,
  read: (indexId: string, variant?: Variant) => Promise<{ points: LevelPoint[]; endedOn?: Day }>,
): Promise<LevelSource> {
  const all = new Map<string, IndexLevels>();
  for (const { index, variant } of underlyingIndices(rulebook)) {
    const { points, endedOn } = await read(index, variant);
    all.set(`${index} ${variant}`, {
      levels: new Timeline(
        points.map(({ day, level }) => ({ day, level: dec(level) })),
        ({ day }) => day,
      ),
      endedOn,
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
      variant: variant === ONLY_VARIANT ? undefined : variant,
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

/** Sets up each variant from the last checkpoint, or from the last before a day. Everything that calculates an index starts here. */
export async function resume(
  index: StoredIndex,
  market: Market,
  options: { before?: Day; restated?: Restated; announcedOnly?: boolean; edition?: number } = {},
): Promise<{ variants: Resumed[]; decisions: IndexDecisions }> {
  const states = await latestStates(index.id, options.before);
  const decisions = await decisionsOf(index, [...states.values()].at(0)?.day, options);
  const shared = {
    edition: options.edition,
    decisions: decisions.engine,
    levelsOf: await underlyingLevels(index, options.restated),
  };
  return { variants: variantsFrom(index, market, states, shared), decisions };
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

/** Each variant of a basket at the last close before a day, which may lie in the past. */
export async function basketsBefore(
  index: StoredIndex,
  market: Market,
  day: Day,
): Promise<{ basket: Basket; state: BasketState }[]> {
  const last = addDays(day < index.workingDay ? day : index.workingDay, -1);
  return (await resume(index, market, { before: day })).variants.flatMap((resumed) => {
    const state = [...stepsUpTo(resumed, last)].at(-1)?.state ?? resumed.state;
    const { basket } = resumed.calculator.on(resumed.calculator.dayAfter(state));
    return basket && state?.kind === 'basket' ? { basket, state } : [];
  });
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
  const { variants } = await resume(index, (await loadMarket(marketVersion)).market, {
    before: day,
    announcedOnly: true,
    edition,
  });
  const resumed = variants.find((each) => each.variant === variant) ?? variants[0];
  const step = [...stepsUpTo(resumed, day)].at(-1);
  if (!step) throw notFound('There is no level for that day.');
  return { ...step, calculator: resumed.calculator.on(day) };
}

/** Every variant up to a day, as the levels and the checkpoint that would be stored. */
export function calculateUpTo(
  { variants, decisions }: { variants: Resumed[]; decisions: IndexDecisions },
  last: Day,
): Calculated {
  const steps = variants.map((resumed) => [...stepsUpTo(resumed, last)]);
  return calculatedFrom({
    variants: variants.map(({ variant }) => variant),
    days: steps[0].map((_, i) => steps.map((each) => each[i])),
    calculator: variants[0].calculator,
    decisions,
  });
}
