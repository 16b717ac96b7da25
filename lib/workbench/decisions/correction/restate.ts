import { restoreState } from '../../../engine/calculator';
import { addDays, later, type Day } from '../../../engine/day';
import { dec, fixed } from '../../../engine/decimal';
import { needsOf, type Need } from '../../../engine/needs';
import { variantsOf } from '../../../engine/rulebook/family';
import { store } from '../../../engine/stored';
import { sentence, someOf } from '../../../wording/format';
import { describeNeed } from '../../../wording/needs';
import { db, fromJson, toDate } from '../../base/db';
import { hashOf } from '../../base/hash';
import { levelsOf } from '../../record/indices/levels';
import { calculateUpTo, resume, stepsUpTo, type Restated } from '../../record/indices/replay';
import { storedStates, type LevelRecord } from '../../record/indices/stored-days';
import { builtOn, findIndices, latestStates, type StoredIndex } from '../../record/indices/stored-index';
import { lastBackTestedDay } from '../../record/market/live-market';
import type { StoredMarket } from '../../record/market/market-state';
import type { LevelChange, Restatement } from './stored-correction';

/** Every level of a restatement. */
export const levelsIn = ({ backTest, calculated }: Restatement): LevelRecord[] => [
  ...(backTest?.levels ?? []),
  ...calculated.levels,
];

export const differs = ({ changes, stateDiffers }: Restatement): boolean => changes.length > 0 || stateDiffers;

async function changesOf(
  index: StoredIndex,
  levels: readonly LevelRecord[],
  from: Day,
  upTo: Day,
): Promise<LevelChange[]> {
  const changes: LevelChange[] = [];
  for (const variant of variantsOf(index.rulebook)) {
    const published = (await levelsOf(index, variant)).filter(({ day }) => from <= day && day <= upTo);
    const was = new Map(published.map(({ day, level }) => [day, level]));
    const now = new Map(
      levels
        .filter((each) => each.variant === variant)
        .map(({ day, level }) => [day, fixed(dec(level), index.rulebook.decimals.level)]),
    );
    for (const day of [...new Set([...was.keys(), ...now.keys()])].sort())
      if (was.get(day) !== now.get(day)) changes.push({ variant, day, old: was.get(day), new: now.get(day) });
  }
  return changes;
}

/** Calculates an index again on the present data, from its last checkpoint before a day up to a later checkpoint's day. */
export async function recalculate(
  index: StoredIndex,
  stored: StoredMarket,
  first: Day,
  upTo: Day,
  restated?: Restated,
): Promise<Restatement> {
  const { id: indexId, rulebook } = index;
  const resumed = await resume(index, stored, { before: first, restated, rolled: true });
  const [{ state, calculator }] = resumed.variants;
  const from = state ? addDays(state.day, 1) : rulebook.start.date;
  const split = lastBackTestedDay(stored.market, index);
  const backTest = calculator.dayAfter(state) <= split && split < upTo ? calculateUpTo(resumed, split) : undefined;
  const states = backTest && fromJson(storedStates, backTest.states);
  const variants = resumed.variants.map((each) =>
    states ? { ...each, state: restoreState(states[each.variant]) } : each,
  );
  const calculated = calculateUpTo({ ...resumed, variants }, upTo);
  const published = store(Object.fromEntries(await latestStates(indexId, addDays(upTo, 1))));
  return {
    indexId,
    name: rulebook.name,
    from,
    backTest,
    calculated,
    changes: await changesOf(index, [...(backTest?.levels ?? []), ...calculated.levels], from, upTo),
    stateDiffers: hashOf(calculated.states) !== hashOf(published),
    moves: resumed.moves.filter((move) => move.from <= upTo || move.to < upTo),
  };
}

/** An index's restatement, and in turn that of every overlay above one that changes. */
export async function withOverlays(root: Restatement, stored: StoredMarket): Promise<Restatement[]> {
  const all = await findIndices();
  const found = new Map<string, Restatement>();
  const restated = new Map<string, { from: Day; levels: LevelRecord[] }>();
  const queue: StoredIndex[] = [];
  const add = (restatement: Restatement): void => {
    const { indexId, from } = restatement;
    // Moved to the end, so that each comes after all that it is built on.
    found.delete(indexId);
    found.set(indexId, restatement);
    restated.set(indexId, { from, levels: levelsIn(restatement) });
    queue.push(...builtOn(all, indexId));
  };
  add(root);
  const first = root.changes
    .map(({ day }) => day)
    .sort()
    .at(0);
  for (const overlay of queue) {
    const { lastDay = '' } = overlay;
    const restatement = first && first <= lastDay && (await recalculate(overlay, stored, first, lastDay, restated));
    if (restatement && differs(restatement)) add(restatement);
  }
  return [...found.values()];
}

/** Whether some version of the market had what a day now lacks. */
async function wasThere(need: Need): Promise<boolean> {
  if (need.kind === 'close' || need.kind === 'closes')
    return (
      (await db().price.count({
        where: { securityId: { in: need.kind === 'close' ? [need.name] : need.ids }, day: toDate(need.day) },
      })) > 0
    );
  const [table, names] = need.kind === 'rate' ? ['fx', [need.row.base, need.row.quote]] : ['series', [need.name]];
  return (await db().marketRow.count({ where: { table, key: [need.day, ...names].join('\n') } })) > 0;
}

/** Where a level changes because data for its day was withdrawn, an older value would stand in for it. That is no correction. */
export async function lostData(
  index: StoredIndex,
  stored: StoredMarket,
  { from, changes }: Restatement,
): Promise<string | undefined> {
  const days = new Set(
    changes.filter((change) => change.old && change.new && change.day >= index.liveDate).map(({ day }) => day),
  );
  if (days.size === 0) return undefined;
  const [resumed] = (await resume(index, stored, { before: from, rolled: true })).variants;
  const lost = new Set<string>();
  for (const { previous, state } of stepsUpTo(resumed, [...days].reduce(later)))
    for (const need of previous && days.has(state.day) ? needsOf(resumed.calculator, previous) : [])
      if (await wasThere(need)) lost.add(describeNeed(stored.market, need));
  return lost.size > 0
    ? `Without the withdrawn data, published levels lack ${sentence(someOf([...lost], 2))} Upload the right figures, or override a price.`
    : undefined;
}
