import type { Day } from '../../engine/day';
import { underlyingIndices } from '../../engine/rulebook/family';
import { formatDay, plural } from '../../wording/format';
import { SYSTEM } from '../access';
import { draftAnnouncement } from '../announcements/store-draft';
import { audit } from '../audit';
import { checkForCorrection } from '../corrections/find-corrections';
import { change } from '../db';
import { isExpected } from '../errors';
import { enqueue } from '../jobs/queue';
import { calculateStretch, type Stretch } from './calculate-stretch';
import { queueRun, setProgress } from './request-run';
import { runBasis, type RunBasis } from './run-basis';
import { storeStretch } from './store-stretch';
import { findIndices, getIndex, type RunProgress, type StoredIndex } from './stored-index';

/** After this long a run hands the rest to a new job, so that a long back-test does not keep other indices waiting. */
const TURN_MS = 15_000;

const ENDINGS = {
  'by-rule': 'Too many rebalances in a row had too few names.',
  'by-decision': 'It was ended by decision.',
};

function progressAfter(
  { index, upTo, hold }: RunBasis,
  { calculator, days, ended, flags, problem }: Stretch,
): RunProgress {
  const { done: before, total, status } = index.run;
  const next = days.length > 0 ? calculator.dayAfter(days[days.length - 1][0].state) : index.workingDay;
  const stands = (status: RunProgress['status'], message?: string): RunProgress => ({
    status,
    message,
    done: before,
    total,
    flags,
  });
  if (problem) return stands('stopped', problem);
  if (ended) return stands('ended', ENDINGS[ended]);
  if (flags.length > 0)
    return stands('held', `The level of ${formatDay(next)} is held back by ${plural(flags.length, 'flag')}.`);
  if (days.length === 0) return stands(hold?.status ?? 'idle', hold?.message);
  const done = (status === 'running' ? before : 0) + days.length;
  return {
    status: 'running',
    done,
    total: done + calculator.calendar.openDays(next, upTo).length,
    message: next < index.liveDate ? 'Back-testing' : 'Calculating',
  };
}

async function recordEnd(index: StoredIndex, ended: NonNullable<Stretch['ended']>): Promise<void> {
  const { id: indexId, rulebook, lastDay = '', liveDate } = index;
  await audit(SYSTEM, {
    action: 'index.end',
    indexId,
    summary: `Ended the ${rulebook.name} on ${formatDay(lastDay)}`,
    reason: ENDINGS[ended],
  });
  if (ended === 'by-decision' || lastDay < liveDate) return;
  await draftAnnouncement({ index, effectiveDay: lastDay, announced: { kind: 'termination', byRule: true } });
}

/** Calculates one stretch and stores it, unless what it rests on moved meanwhile. Says whether there may be more to do. */
async function advance(indexId: string, until?: Day): Promise<boolean> {
  await checkForCorrection(indexId);
  const basis = await runBasis(indexId, until);
  if (basis.index.run.status === 'ended') return false;
  // An import has come in since the check. An index that waits for a correction calculates nothing either way.
  if (basis.index.checkedVersion < basis.stored.version && basis.upTo >= basis.index.workingDay) return true;
  const stretch = await calculateStretch(basis);

  return change(async () => {
    const now = await runBasis(indexId, until);
    if (now.signature !== basis.signature || now.index.run.status === 'ended') return true;
    if (stretch.days.length > 0) await storeStretch(basis, stretch);
    const progress = progressAfter(basis, stretch);
    await setProgress(indexId, progress);
    if (progress.status === 'running') return true;

    const index = await getIndex(indexId);
    if (stretch.ended) await recordEnd(index, stretch.ended);
    for (const other of await findIndices({ run: { status: { in: ['idle', 'waiting'] } } })) {
      const builtOnIt = underlyingIndices(other.rulebook).some((underlying) => underlying.index === indexId);
      if (builtOnIt && (other.workingDay < index.workingDay || stretch.ended)) await queueRun(other.id);
    }
    return false;
  });
}

/** The job: calculates an index as far as the data and the decisions allow. However often it runs, each day is stored once. */
export async function runIndex({
  indexId,
  until,
  signal,
}: {
  indexId: string;
  until?: Day;
  signal?: AbortSignal;
}): Promise<void> {
  const began = Date.now();
  try {
    while (await advance(indexId, until)) {
      if (signal && (signal.aborted || Date.now() - began > TURN_MS))
        return await change(() => enqueue('run-index', { indexId }));
    }
  } catch (error) {
    const message = isExpected(error)
      ? error.message
      : "The calculation failed unexpectedly. The server's log has the details.";
    await setProgress(indexId, { status: 'stopped', message });
    if (!isExpected(error)) throw error;
  }
}
