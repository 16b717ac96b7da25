import { authorize, type Actor } from '../../base/access';
import { change } from '../../base/db';
import { queueRuns } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';

/** The daily run. An overlay waits for what it is built on, and is queued again by it. */
export const runAll = (): Promise<void> => change(() => queueRuns({ status: { not: 'ended' } }));

/** Calculates one index, or all, as far as the data and the decisions allow. */
export function requestRun({ actor, indexId }: { actor: Actor; indexId?: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'start a calculation');
    await queueRuns({ indexId: indexId && (await getIndex(indexId)).id, status: { not: 'ended' } });
  });
}
