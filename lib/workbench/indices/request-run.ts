import { authorize, type Actor } from '../access';
import { change, db } from '../db';
import { enqueue } from '../jobs/queue';
import { findIndices, getIndex, type RunProgress } from './stored-index';

export async function setProgress(
  indexId: string,
  { status, done = 0, total = 0, message }: Partial<RunProgress> & Pick<RunProgress, 'status'>,
): Promise<void> {
  const data = { status, done, total, message: message ?? null };
  await db().run.upsert({ where: { indexId }, create: { indexId, ...data }, update: data });
}

/** Inside a change. A job too many does no harm: it finds nothing left to calculate. */
export async function queueRun(indexId: string): Promise<void> {
  await setProgress(indexId, { status: 'queued' });
  await enqueue('run-index', { indexId });
}

/** Calculates one index, or all, as far as the data and the decisions allow. */
export function requestRun({ actor, indexId }: { actor: Actor; indexId?: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'start a calculation');
    for (const { id, run } of indexId ? [await getIndex(indexId)] : await findIndices()) {
      if (run.status !== 'ended') await queueRun(id);
    }
  });
}

/** After a crash, a run's job would only come back once it had expired. */
export function resumeRuns(): Promise<void> {
  return change(async () => {
    for (const { indexId } of await db().run.findMany({ where: { status: { in: ['queued', 'running'] } } }))
      await queueRun(indexId);
  });
}
