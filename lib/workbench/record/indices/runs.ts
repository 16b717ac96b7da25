import { db } from '../../base/db';
import { hashOf } from '../../base/hash';
import { enqueue } from '../../base/queue';
import type { Prisma } from '../../generated/client';
import type { RunProgress, StoredIndex } from './stored-index';

export async function setProgress(
  indexId: string,
  { status, done = 0, total = 0, message, flags = [] }: Partial<RunProgress> & Pick<RunProgress, 'status'>,
): Promise<void> {
  await db().$executeRaw`
    INSERT INTO "Run" ("indexId", status, done, total, message, flags)
    VALUES (${indexId}, ${status}::"RunStatus", ${done}, ${total}, ${message ?? null}, ${JSON.stringify(flags)}::jsonb)
    ON CONFLICT ("indexId") DO UPDATE SET (status, done, total, message, flags) = (excluded.status, excluded.done, excluded.total, excluded.message, excluded.flags)`;
}

/** Inside a change. Queueing a run twice does no harm: the second finds nothing left to calculate. */
export async function queueRun(indexId: string): Promise<void> {
  await setProgress(indexId, { status: 'queued' });
  await enqueue('run-indices', { indexIds: [indexId] });
}

/** Few enough that several workers share a daily run. */
const INDICES_IN_JOB = 100;

export async function queueRuns(where: Prisma.RunWhereInput): Promise<void> {
  const runs = await db().run.updateManyAndReturn({
    where,
    data: { status: 'queued', done: 0, total: 0, message: null, flags: [] },
    select: { indexId: true },
  });
  const ids = runs.map(({ indexId }) => indexId).sort();
  for (let from = 0; from < ids.length; from += INDICES_IN_JOB)
    await enqueue('run-indices', { indexIds: ids.slice(from, from + INDICES_IN_JOB) });
}

/** Inside a change that may have settled what an index stands still for. */
export const resumeHeldRuns = (): Promise<void> => queueRuns({ status: { in: ['held', 'waiting'] } });

/** Inside a change of the market: every index checks its past, and calculates what has become whole. */
export async function followMarket(): Promise<void> {
  await enqueue('find-corrections', {});
  await queueRuns({ status: { not: 'ended' } });
}

/** Of the flags that hold an index back. A form sends it, so that nobody accepts a flag that they have not seen. */
export const flagsFingerprint = ({ run }: StoredIndex): string => hashOf(run.flags?.map(({ key }) => key));
