import { authorize, type Actor } from '../access';
import { change, db, toJson } from '../db';
import { enqueue } from '../jobs/queue';
import { getIndex, type RunProgress } from './stored-index';
import type { Prisma } from '../generated/client';

export async function setProgress(
  indexId: string,
  { status, done = 0, total = 0, message, flags = [] }: Partial<RunProgress> & Pick<RunProgress, 'status'>,
): Promise<void> {
  const data = { status, done, total, message: message ?? null, flags: toJson(flags) };
  await db().run.upsert({ where: { indexId }, create: { indexId, ...data }, update: data });
}

/** Inside a change. A job too many does no harm: it finds nothing left to calculate. */
export async function queueRun(indexId: string): Promise<void> {
  await setProgress(indexId, { status: 'queued' });
  await enqueue('run-index', { indexId });
}

async function queueWhere(where: Prisma.RunWhereInput): Promise<void> {
  for (const { indexId } of await db().run.findMany({ where, orderBy: { indexId: 'asc' } })) await queueRun(indexId);
}

/** The daily run. An overlay waits for what it is built on, and is queued again by it. */
export const runAll = (): Promise<void> => change(() => queueWhere({ status: { not: 'ended' } }));

/** Calculates one index, or all, as far as the data and the decisions allow. */
export function requestRun({ actor, indexId }: { actor: Actor; indexId?: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'start a calculation');
    await queueWhere({ indexId: indexId && (await getIndex(indexId)).id, status: { not: 'ended' } });
  });
}

/** Inside a change that may have settled what held a day back. */
export const resumeHeldRuns = (): Promise<void> => queueWhere({ status: 'held' });

/** After a crash, a run's job would only come back once it had expired. */
export const resumeRuns = (): Promise<void> => change(() => queueWhere({ status: { in: ['queued', 'running'] } }));
