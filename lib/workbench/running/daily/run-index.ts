import type { Day } from '../../../engine/day';
import { underlyingIndices } from '../../../engine/rulebook/family';
import { isBasket, OVERLAY_KINDS } from '../../../engine/rulebook/kind';
import { formatDay, plural, sentence, someOf } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit, chainHead } from '../../base/audit';
import { latestDay } from '../../base/clock';
import { change, db } from '../../base/db';
import { isExpected, isLostDatabase } from '../../base/errors';
import { enqueue } from '../../base/queue';
import { isHealthy } from '../../base/workspace';
import { close } from '../../deciding/close';
import { draftAnnouncement } from '../../deciding/draft-announcement';
import { KINDS } from '../../kinds/kinds';
import { queueRun, setProgress } from '../../record/indices/runs';
import {
  findIndices,
  getIndex,
  isPublicYet,
  type RunProgress,
  type StoredIndex,
} from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { getProposal } from '../../record/proposals/proposal';
import { isClosed, isOpen, statusesThat } from '../../record/proposals/status';
import { calculateStretch, type Stretch } from './calculate-stretch';
import { findCorrections } from './find-corrections';
import { movedSince, runBasis, type RunBasis } from './run-basis';
import { putIntoEffect, storeStretch } from './store-stretch';
import { unmetDuties, type Remedy } from './unmet-duties';

/** After this long a run hands the rest to a new job, so that a long back-test does not keep other indices waiting. */
const TURN_MS = 15_000;

/** What has been calculated is stored at least this often. */
const ROUND_MS = 1000;

const whyEnded = ({ rulebook }: StoredIndex, ended: NonNullable<Stretch['ended']>): string =>
  ended === 'by-decision'
    ? 'It was ended by decision.'
    : isBasket(rulebook)
      ? 'Too many rebalances in a row had too few names.'
      : 'Its level fell to 0.';

function progressAfter(
  { index, upTo, hold, free }: RunBasis,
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
  if (ended) return stands('ended', whyEnded(index, ended));
  const awaited = flags.flatMap((flag) => flag.awaited ?? []);
  if (awaited.length > 0) return stands('waiting', `Waiting for ${sentence(someOf(awaited, 4))}`);
  if (flags.length > 0)
    return stands('held', `The level of ${formatDay(next)} is held back by ${plural(flags.length, 'flag')}.`);
  if (days.length === 0) return stands(hold?.status ?? 'idle', hold?.message);
  // A review that has just opened may hold the index, which only another round can tell.
  const opened = days.some(([{ result }]) => result.kind === 'basket' && result.reviews.length > 0);
  if (free && next > upTo && !opened) return stands('idle');
  const done = (status === 'running' ? before : 0) + days.length;
  return {
    status: 'running',
    done,
    total: done + calculator.calendar.openDays(next, upTo).length,
    message: next < index.liveDate ? 'Back-testing' : 'Calculating',
  };
}

async function recordEnd(index: StoredIndex, ended: NonNullable<Stretch['ended']>): Promise<void> {
  const { id: indexId, rulebook, lastDay = '' } = index;
  await audit(SYSTEM, {
    action: 'index.end',
    indexId,
    summary: `Ended the ${rulebook.name} on ${formatDay(lastDay)}`,
    reason: whyEnded(index, ended),
  });
  const kind = { in: KINDS.filter(({ lapsesAtEnd }) => lapsesAtEnd).map(({ name }) => name) };
  const status = { in: statusesThat((each) => isOpen(each) || each === 'rejected') };
  for (const { id } of await db().proposal.findMany({ where: { indexId, kind, status } })) {
    // Closing one closes its revocation too.
    const proposal = await getProposal(id);
    if (!isClosed(proposal.status)) await close('lapsed', SYSTEM, proposal, { reason: 'Its index has ended.' });
  }
  if (ended === 'by-decision' || !isPublicYet(index)) return;
  await draftAnnouncement({ index, effectiveDay: lastDay, announced: { kind: 'termination', byRule: true } });
}

async function stop(indexId: string, error: unknown): Promise<void> {
  await setProgress(indexId, {
    status: 'stopped',
    message: isExpected(error)
      ? error.message
      : "The calculation failed unexpectedly. The server's log has the details.",
  });
}

/** Inside a change: lets the overlays go on whose underlyings have. */
async function queueOverlays(finished: ReadonlyMap<string, { workingDay: Day; ended: boolean }>): Promise<void> {
  const isOverlay = OVERLAY_KINDS.map((equals) => ({ content: { path: ['kind'], equals } }));
  for (const { id, rulebook, workingDay } of await findIndices({
    run: { status: { in: ['idle', 'waiting'] } },
    rulebooks: { some: { OR: isOverlay } },
  })) {
    const underlyings = underlyingIndices(rulebook).flatMap(({ index }) => finished.get(index) ?? []);
    if (underlyings.some((underlying) => underlying.ended || workingDay < underlying.workingDay)) await queueRun(id);
  }
}

/** Calculates a stretch of each index, and stores those whose basis has not moved meanwhile. Returns those with more to do. */
async function advance(indexIds: string[], until?: Day): Promise<string[]> {
  await findCorrections({ indexIds });
  const { number } = await chainHead();
  const stored = await loadMarket();
  const latest = await latestDay();
  const began = Date.now();
  const unmet: [RunBasis, Remedy[]][] = [];
  const [unreached, again]: string[][] = [[], []];
  const worked: [RunBasis, Stretch][] = [];
  const indices = await findIndices({ id: { in: indexIds }, run: { status: { not: 'ended' } } });
  for (const index of indices.sort((a, b) => indexIds.indexOf(a.id) - indexIds.indexOf(b.id))) {
    if (worked.length > 0 && Date.now() - began > ROUND_MS) {
      unreached.push(index.id);
      continue;
    }
    try {
      const basis = await runBasis(index, stored, latest, until);
      // An import has come in since the check for corrections, so that comes first.
      const remedies = index.checkedVersion < stored.version ? undefined : await unmetDuties(basis);
      if (remedies?.length === 0) worked.push([basis, await calculateStretch(basis)]);
      else unmet.push([basis, remedies ?? []]);
    } catch (error) {
      if (!isExpected(error)) throw error;
      await stop(index.id, error);
    }
  }

  await change(async () => {
    const hasMoved = await movedSince(number);
    const finished = new Map<string, { workingDay: Day; ended: boolean }>();
    for (const [basis, remedies] of unmet) {
      if (!hasMoved(basis)) for (const remedy of remedies) await remedy();
      again.push(basis.index.id);
    }
    for (const [basis, stretch] of worked) {
      const { id, workingDay } = basis.index;
      if (hasMoved(basis)) {
        again.push(id);
        continue;
      }
      const next = stretch.days.length > 0 ? await storeStretch(basis, stretch) : workingDay;
      const progress = progressAfter(basis, stretch);
      await setProgress(id, progress);
      if (stretch.ended && stretch.days.length === 0)
        await putIntoEffect(basis.pending, { lastDay: basis.endsOn ?? '', rebalanced: [] });
      if (stretch.ended) await recordEnd(await getIndex(id), stretch.ended);
      if (progress.status === 'running') again.push(id);
      else finished.set(id, { workingDay: next, ended: !!stretch.ended });
    }
    if (finished.size > 0) await queueOverlays(finished);
  });
  return [...unreached, ...again];
}

interface Running {
  until?: Day;
  signal?: AbortSignal;
}

/** The job: calculates indices as far as the data and the decisions allow. However often it runs, each day is stored once. */
export async function runIndices({ indexIds, until, signal }: Running & { indexIds: string[] }): Promise<void> {
  const began = Date.now();
  let left = indexIds;
  try {
    while ((left = await advance(left, until)).length > 0) {
      if (signal && (signal.aborted || Date.now() - began > TURN_MS))
        return await change(() => enqueue('run-indices', { indexIds: left }));
    }
  } catch (error) {
    // Without the database the job fails, and is taken up again as it stood.
    if (isLostDatabase(error) || !(await isHealthy())) throw error;
    if (left.length === 1) {
      await stop(left[0], error);
      if (isExpected(error)) return;
      throw error;
    }
    // One index's fault must not hold up the others.
    await change(async () => {
      for (const id of left) await enqueue('run-indices', { indexIds: [id] });
    });
  }
}

export const runIndex = ({ indexId, ...options }: Running & { indexId: string }): Promise<void> =>
  runIndices({ ...options, indexIds: [indexId] });
