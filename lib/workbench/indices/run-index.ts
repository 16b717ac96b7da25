import { underlyingIndices } from '../../engine/rulebook/family';
import { formatDay } from '../../wording/format';
import { SYSTEM } from '../access';
import { audit } from '../audit';
import { change } from '../db';
import { isExpected } from '../errors';
import { enqueue } from '../jobs/queue';
import { calculateStretch, type Stretch } from './calculate-stretch';
import { queueRun, setProgress } from './request-run';
import { runBasis, type RunBasis } from './run-basis';
import { storeStretch } from './store-stretch';
import { findIndices, getIndex, type RunProgress } from './stored-index';

/** After this long a run hands the rest to a new job, so that a long back-test does not keep other indices waiting. */
const TURN_MS = 15_000;

function progressAfter(
  { index, upTo, lastDataDay, waitingFor }: RunBasis,
  { calculator, days, ended, problem }: Stretch,
): RunProgress {
  const { run, workingDay, liveDate } = index;
  if (problem) return { ...run, status: 'stopped', message: problem };
  if (ended) return { ...run, status: 'ended', message: 'Too many rebalances in a row had too few names.' };
  if (days.length === 0) {
    const waits = waitingFor && workingDay <= lastDataDay;
    return { ...run, status: waits ? 'waiting' : 'idle', message: waits ? `Waiting for ${waitingFor}.` : undefined };
  }
  const next = calculator.dayAfter(days[days.length - 1][0].state);
  const done = (run.status === 'running' ? run.done : 0) + days.length;
  return {
    status: 'running',
    done,
    total: done + calculator.calendar.openDays(next, upTo).length,
    message: next < liveDate ? 'Back-testing' : 'Calculating',
  };
}

/** Calculates one stretch and stores it, unless what it rests on moved meanwhile. Says whether there may be more to do. */
async function advance(indexId: string): Promise<boolean> {
  const basis = await runBasis(indexId);
  const stretch = await calculateStretch(basis);
  return change(async () => {
    if ((await runBasis(indexId)).signature !== basis.signature) return true;
    if (stretch.days.length > 0) await storeStretch(basis, stretch);
    const progress = progressAfter(basis, stretch);
    await setProgress(indexId, progress);
    if (progress.status === 'running') return true;

    const { rulebook, lastDay = '', run } = await getIndex(indexId);
    if (run.status === 'ended' && basis.index.run.status !== 'ended') {
      await audit(SYSTEM, {
        action: 'index.end',
        indexId,
        summary: `Ended the ${rulebook.name} on ${formatDay(lastDay)}`,
        reason: progress.message,
      });
    }
    for (const other of await findIndices()) {
      const builtOnIt = underlyingIndices(other.rulebook).some(({ index }) => index === indexId);
      if (builtOnIt && other.workingDay <= lastDay && other.run.status !== 'queued') await queueRun(other.id);
    }
    return false;
  });
}

/** The job: calculates an index as far as the data and the decisions allow. However often it runs, each day is stored once. */
export async function runIndex({ indexId, signal }: { indexId: string; signal?: AbortSignal }): Promise<void> {
  const began = Date.now();
  try {
    while (await advance(indexId)) {
      if (signal?.aborted || Date.now() - began > TURN_MS) return await change(() => enqueue('run-index', { indexId }));
    }
  } catch (error) {
    const message = isExpected(error)
      ? error.message
      : "The calculation failed unexpectedly. The server's log has the details.";
    await setProgress(indexId, { status: 'stopped', message });
    if (!isExpected(error)) throw error;
  }
}
