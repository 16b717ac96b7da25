import { lastDataDay } from '../../../engine/calculate';
import { earlier, type Day } from '../../../engine/day';
import { underlyingIndices } from '../../../engine/rulebook/family';
import { actionsThat } from '../../base/audit-actions';
import { db } from '../../base/db';
import { waitingFor, type ComingRun, type Hold, type Kind, type Pending } from '../../deciding/kind';
import { pendingOf } from '../../deciding/pending';
import { KINDS } from '../../kinds/kinds';
import { resume, type ResumedIndex } from '../../record/indices/replay';
import { familyOf, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import type { StoredMarket } from '../../record/market/market-state';

/** All that the next days of an index are calculated from, and how far they may go. */
export interface RunBasis {
  index: StoredIndex;
  stored: StoredMarket;
  resumed: ResumedIndex;
  dataEnd: Day;
  upTo: Day;
  /** The day of its last level, once nothing keeps it from ending there. */
  endsOn?: Day;
  /** Why it may not go further, where that is not the end of the data. */
  hold?: Hold;
  /** Whether nothing but the end of the data limits it. */
  free: boolean;
  /** The index itself, and those that it is built on. */
  restsOn: string[];
  /** Each kind's proposals for the index and the market that have not run their course. */
  pending: [Kind, Pending[]][];
}

const HOLDING = KINDS.filter(({ holds, flags, takesEffect }) => holds ?? flags ?? takesEffect);

async function holdsOf(pending: RunBasis['pending'], run: ComingRun): Promise<Hold[]> {
  const holds: Hold[] = [];
  for (const [kind, own] of pending) holds.push(...((await kind.holds?.(own, run)) ?? []));
  for (const underlying of underlyingIndices(run.index.rulebook)) {
    const { workingDay, rulebook, run: progress } = await getIndex(underlying.index);
    if (progress.status !== 'ended') holds.push(waitingFor(`the ${rulebook.name}`, workingDay));
  }
  return holds;
}

/** Data dated after `latest` does not count, and `until` stops short of the end of the data. */
export async function runBasis(index: StoredIndex, stored: StoredMarket, latest: Day, until?: Day): Promise<RunBasis> {
  const family = await familyOf(index);
  const { market } = stored;
  const dataEnd = earlier(lastDataDay(family, market, index.rulebook, latest), until ?? latest);
  const restsOn = [index.id, ...family.dependencies.map(({ id }) => id)];
  const pending = await pendingOf(HOLDING, restsOn);
  const resumed = await resume(index, stored);
  const { decisions } = resumed;
  const holds = await holdsOf(pending, { index, family, decisions, market, dataEnd });
  const { endsOn } = decisions;
  return {
    index,
    stored,
    resumed,
    dataEnd,
    upTo: holds.map((hold) => hold.upTo).reduce(earlier, dataEnd),
    endsOn: holds.some(({ upTo }) => upTo < (endsOn ?? '')) ? undefined : endsOn,
    hold: holds.find(({ upTo, always }) => upTo < index.workingDay && (always || index.workingDay <= dataEnd)),
    free: holds.length === 0,
    restsOn,
    pending: pending.map(([kind, all]) => [kind, all.filter(({ indexId }) => (indexId ?? index.id) === index.id)]),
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
