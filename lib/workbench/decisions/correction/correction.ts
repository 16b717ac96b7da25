import { later, type Day } from '../../../engine/day';
import { dec, fixed } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { underlyingIndices, type LevelKind } from '../../../engine/rulebook/family';
import { store } from '../../../engine/stored';
import type { RestatedLevels } from '../../../wording/announcements/facts';
import { restatementTable } from '../../../wording/announcements/layout';
import { formatDay, formatNumber, listed, plural } from '../../../wording/format';
import type { Sheet } from '../../../wording/sheet';
import { db, toDay } from '../../base/db';
import { isExpected } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { levelsOf } from '../../record/indices/levels';
import type { LevelPoint } from '../../record/indices/performance';
import { calculateUpTo, resume, type Restated } from '../../record/indices/replay';
import { findIndices, latestStates, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import type { Proposal } from '../../record/proposals/proposal';
import { isAnnounced, statusesThat } from '../../record/proposals/status';
import type { Correction, Restatement } from './stored-correction';

/** The correction that an index waits for: until it is decided and, if levels are restated, announced. */
export const openCorrection = async (indexId: string): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({
    where: { indexId, kind: 'correction', status: { notIn: statusesThat(isAnnounced) } },
  })) ?? undefined;

async function restate(
  index: StoredIndex,
  market: Market,
  from: Day,
  restated: Restated,
): Promise<Restatement | undefined> {
  const { id: indexId, rulebook, lastDay = '' } = index;
  if (lastDay < from) return undefined;
  const resumed = await resume(index, market, { before: from, restated });
  const { variants } = resumed;
  const calculated = calculateUpTo(resumed, lastDay);

  const changes: Restatement['changes'] = [];
  for (const { variant } of variants) {
    const published = new Map(
      (await levelsOf(index, variant, calculated.levels.length)).map(({ day, level }) => [day, level]),
    );
    for (const { day, level } of calculated.levels.filter((each) => each.variant === variant)) {
      const [old, now] = [published.get(day), fixed(dec(level), rulebook.decimals.level)];
      if (old !== undefined && old !== now) changes.push({ variant, day, old, new: now });
    }
  }
  const stateDiffers = hashOf(calculated.states) !== hashOf(store(Object.fromEntries(await latestStates(indexId))));
  return changes.length > 0 || stateDiffers
    ? {
        indexId,
        name: rulebook.name,
        from: variants[0].calculator.dayAfter(variants[0].state),
        calculated,
        changes,
        stateDiffers,
      }
    : undefined;
}

/** The index, and in turn every overlay above one that changes. */
async function restatementsOf(root: StoredIndex, market: Market, from: Day): Promise<Restatement[]> {
  const all = await findIndices();
  const found = new Map<string, Restatement>();
  const restated = new Map<string, Map<LevelKind, LevelPoint[]>>();
  for (const queue = [root]; queue.length > 0;) {
    const [index] = queue.splice(0, 1);
    const restatement = await restate(index, market, later(from, index.liveDate), restated);
    if (!restatement) continue;
    // Moved to the end, so that each comes after all that it is built on.
    found.delete(index.id);
    found.set(index.id, restatement);
    const byVariant = new Map<LevelKind, LevelPoint[]>();
    for (const { variant, day, new: level } of restatement.changes)
      byVariant.set(variant, [...(byVariant.get(variant) ?? []), { day, level }]);
    restated.set(index.id, byVariant);
    queue.push(
      ...all.filter(({ rulebook }) => underlyingIndices(rulebook).some((underlying) => underlying.index === index.id)),
    );
  }
  return [...found.values()];
}

const basisPoints = ({ old, new: now }: Restatement['changes'][number]): string =>
  dec(now).div(old).minus(1).times(10_000).toFixed(2);

export const restatedLevels = ({ name, changes }: Restatement): RestatedLevels => ({
  name,
  changes: changes.map((each) => ({ ...each, difference: basisPoints(each) })),
});

function sheetOf(restatements: readonly Restatement[], from: Day, problem?: string): Sheet {
  const changes = restatements.flatMap((each) => each.changes);
  const largest = changes.map((each) => dec(basisPoints(each)).abs()).reduce((a, b) => (a.gt(b) ? a : b), dec(0));
  const summary = `Data from ${formatDay(from)} on has changed since levels were published. ${plural(changes.length, 'level')} of the ${listed(restatements.map(({ name }) => name))} would differ, by at most ${formatNumber(largest, 2)} basis points.`;
  return {
    summary:
      restatements.length > 0
        ? summary
        : problem
          ? 'The changed data stops the rules, so nothing can be restated until it is mended.'
          : 'On the data as it is now, no published level differs.',
    warnings: problem ? [problem] : [],
    tables: restatements.map((each) => restatementTable(restatedLevels(each))),
  };
}

/** What today's data would make of an index's published levels from a day on. */
export async function workOutCorrection(index: StoredIndex, from: Day): Promise<Correction> {
  const { market, version } = await loadMarket();
  let [restatements, problem]: [Restatement[], string | undefined] = [[], undefined];
  try {
    restatements = await restatementsOf(index, market, from);
  } catch (error) {
    if (!isExpected(error)) throw error;
    problem = error.message;
  }
  const fingerprint = hashOf([
    problem,
    restatements.map(({ indexId, changes, calculated }) => [indexId, changes, calculated.states]),
  ]);
  return { restatements, marketVersion: version, problem, sheet: sheetOf(restatements, from, problem), fingerprint };
}

export async function liveCorrection(proposal: Proposal): Promise<Correction> {
  const index = await ownIndexOf(proposal);
  return workOutCorrection(index, proposal.day ? toDay(proposal.day) : index.liveDate);
}
