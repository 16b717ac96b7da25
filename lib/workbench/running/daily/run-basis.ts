import { lastDataDay } from '../../../engine/calculate';
import { addDays, earlier, type Day } from '../../../engine/day';
import { underlyingIndices, type RulebookFamily } from '../../../engine/rulebook/family';
import { formatDay, formatMonth } from '../../../wording/format';
import { actionsThat } from '../../base/audit-actions';
import { db } from '../../base/db';
import { openCorrection } from '../../decisions/correction/correction';
import { decisionsOf, openDisruption } from '../../record/indices/decisions';
import { familyOf, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import type { StoredMarket } from '../../record/market/market-state';
import { isDecided } from '../../record/proposals/status';
import { reviewsOf, type StoredReview } from '../../record/reviews/stored-review';

interface Hold {
  /** The last day that may be calculated. */
  upTo: Day;
  status: 'waiting' | 'suspended';
  message: string;
}

/** All that the next days of an index are calculated from, and how far they may go. */
export interface RunBasis {
  index: StoredIndex;
  stored: StoredMarket;
  upTo: Day;
  /** Why it may not go further, where that is not the end of the data. */
  hold?: Hold;
  /** Whether nothing but the end of the data limits it. */
  free: boolean;
  /** The index itself, and those that it is built on. */
  restsOn: string[];
}

const waiting = (before: Day, what: string): Hold => ({
  upTo: addDays(before, -1),
  status: 'waiting',
  message: `Waiting for ${what}.`,
});

/**
 * Day to day, an undecided review holds nothing up: it becomes overdue. But where the data already goes past its
 * deadline, the run is catching up on past days, and waits for it.
 */
function holdOf(
  { state, deadline, overdue, scheduledDay }: StoredReview,
  { workingDay }: StoredIndex,
  dataEnd: Day,
): Hold | undefined {
  const review = `the ${formatMonth(scheduledDay)} review`;
  const catchingUp = dataEnd > deadline;
  if (state === 'approved') return waiting(catchingUp ? workingDay : deadline, `the announcement of ${review}`);
  const undecided = !isDecided(state) && !overdue;
  return undecided && catchingUp ? waiting(workingDay, `the decision on ${review}`) : undefined;
}

async function holdsOf(index: StoredIndex, { rulebook, dependencies }: RulebookFamily, dataEnd: Day): Promise<Hold[]> {
  const decisions = await decisionsOf(index, index.workingDay);
  const holds = (await reviewsOf(index, { unfinished: true })).flatMap(
    (review) => holdOf(review, index, dataEnd) ?? [],
  );
  const disruption = openDisruption(decisions);
  if (disruption)
    holds.push({
      upTo: addDays(disruption.from, -1),
      status: 'suspended',
      message: `Suspended by a market disruption from ${formatDay(disruption.from)}.`,
    });
  // Nothing takes effect unannounced.
  for (const { status, day, title } of decisions.all)
    if (status === 'approved' && day) holds.push(waiting(day, `the announcement of “${title}”`));

  // A level built on a state that is known to be in doubt would only have to be restated too.

  for (const { id, name } of [rulebook, ...dependencies])
    if (await openCorrection(id)) holds.push(waiting(index.workingDay, `the decision on a correction to the ${name}`));
  for (const underlying of underlyingIndices(rulebook)) {
    const { workingDay, rulebook, run } = await getIndex(underlying.index);
    if (run.status !== 'ended') holds.push(waiting(workingDay, `the ${rulebook.name}`));
  }
  return holds;
}

/** `until` stops short of the end of the data. */
export async function runBasis(index: StoredIndex, stored: StoredMarket, until?: Day): Promise<RunBasis> {
  const family = await familyOf(index);
  const dataEnd = lastDataDay(family, stored.market);
  const end = earlier(dataEnd, until ?? dataEnd);
  const holds = await holdsOf(index, family, end);
  const upTo = holds.map((hold) => hold.upTo).reduce(earlier, end);
  const binding = holds.filter(
    (hold) => hold.upTo < index.workingDay && (hold.status === 'suspended' || index.workingDay <= end),
  );

  return {
    index,
    stored,
    upTo,
    hold: binding.at(0),
    free: holds.length === 0,
    restsOn: [index.id, ...family.dependencies.map(({ id }) => id)],
  };
}

/** Inside a change: which bases no longer hold. Whatever can move one has an audit entry. */
export async function movedSince(entry: number): Promise<(basis: RunBasis) => boolean> {
  const entries = await db().auditEntry.findMany({
    where: { number: { gt: entry }, action: { in: actionsThat(({ bearsOnLevels }) => bearsOnLevels) } },
    select: { indexId: true },
  });
  const moved = new Set(entries.map(({ indexId }) => indexId));
  return ({ restsOn }) => moved.has(null) || restsOn.some((id) => moved.has(id));
}
