import { storedPlan } from '../../engine/basket/state';
import { lastDataDay } from '../../engine/calculate';
import { addDays, earlier, type Day } from '../../engine/day';
import { dec } from '../../engine/decimal';
import type { Market } from '../../engine/market/market';
import { Timeline } from '../../engine/market/timeline';
import type { IndexLevels, LevelSource } from '../../engine/overlay/overlay';
import { underlyingIndices, variantsOf } from '../../engine/rulebook/family';
import type { Plan } from '../../engine/selection/types';
import { formatMonth } from '../../wording/format';
import { db, toDay } from '../db';
import { loadMarket } from '../market/load-market';
import { reviewsOf, type StoredReview } from '../reviews/stored-review';
import { familyOf, getIndex, type StoredIndex } from './stored-index';

/** All that the next days of an index are calculated from, and how far they may go. */
export interface RunBasis {
  index: StoredIndex;
  market: Market;
  marketVersion: number;
  approved: Plan[];
  /** The last day that may be calculated. */
  upTo: Day;
  /** The last day that there is data for. */
  lastDataDay: Day;
  /** Why it may not go further, where that is not the end of the data. */
  waitingFor?: string;
  /** Differs if anything above has changed. */
  signature: string;
}

/**
 * The last day that a review lets the index reach. Day to day, an undecided review holds nothing up: it becomes overdue.
 * But where the data already goes past its deadline, the run is catching up on past days, and waits for it.
 */
function holdOf(
  { state, deadline, overdue, scheduledDay }: StoredReview,
  index: StoredIndex,
  dataEnd: Day,
): Pick<RunBasis, 'upTo' | 'waitingFor'> | undefined {
  const review = `the ${formatMonth(scheduledDay)} review`;
  const catchingUp = dataEnd > deadline;
  const now = addDays(index.workingDay, -1);
  // Nothing takes effect unannounced, so even day to day an approved review holds the index on its rebalance day.
  if (state === 'approved')
    return { upTo: catchingUp ? now : addDays(deadline, -1), waitingFor: `the announcement of ${review}` };
  const undecided = ['draft', 'submitted', 'withdrawn'].includes(state) && !overdue;
  return undecided && catchingUp ? { upTo: now, waitingFor: `the decision on ${review}` } : undefined;
}

export async function runBasis(indexId: string): Promise<RunBasis> {
  const index = await getIndex(indexId);
  const { market, version } = await loadMarket();
  const dataEnd = lastDataDay(await familyOf(index), market);
  const reviews = await reviewsOf(index);

  const holds = reviews.flatMap((review) => holdOf(review, index, dataEnd) ?? []);
  for (const underlying of underlyingIndices(index.rulebook)) {
    const { workingDay, rulebook, run } = await getIndex(underlying.index);
    if (run.status !== 'ended') holds.push({ upTo: addDays(workingDay, -1), waitingFor: `the ${rulebook.name}` });
  }
  const upTo = holds.map((hold) => hold.upTo).reduce(earlier, dataEnd);
  const waitingFor = upTo < dataEnd ? holds.find((hold) => hold.upTo === upTo)?.waitingFor : undefined;

  const hashes = reviews.flatMap(({ state, submissionHash }) =>
    state === 'published' && submissionHash ? submissionHash : [],
  );
  const submissions = await db().submission.findMany({
    where: { hash: { in: hashes } },
    select: { content: true },
    orderBy: { at: 'asc' },
  });
  const approved = submissions.map(({ content }) => storedPlan.parse((content as { plan: unknown }).plan));
  const signature = JSON.stringify([index.lastDay, version, upTo, hashes]);
  return { index, market, marketVersion: version, approved, upTo, lastDataDay: dataEnd, waitingFor, signature };
}

/** The published levels of the indices that an overlay is built on. */
export async function underlyingLevels({ rulebook }: StoredIndex): Promise<LevelSource> {
  const all = new Map<string, IndexLevels>();
  for (const { index: indexId, variant } of underlyingIndices(rulebook)) {
    const underlying = await getIndex(indexId);
    const where = { indexId, variant: variant ?? variantsOf(underlying.rulebook)[0] };
    const rows = await db().level.findMany({ where, select: { day: true, level: true }, orderBy: { revision: 'asc' } });
    const levels = new Timeline(
      rows.map(({ day, level }) => ({ day: toDay(day), level: dec(level.toFixed()) })),
      ({ day }) => day,
    );
    all.set(`${indexId} ${variant}`, {
      levels,
      endedOn: underlying.run.status === 'ended' ? underlying.lastDay : undefined,
    });
  }
  return (index, variant) => all.get(`${index} ${variant}`) as IndexLevels;
}
