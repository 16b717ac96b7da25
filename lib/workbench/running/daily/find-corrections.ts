import { groupBy } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { EDITION } from '../../../engine/edition';
import { change, db } from '../../base/db';
import { canonical } from '../../base/hash';
import { dayOfProposal } from '../../deciding/dated-kind';
import { reachOf, workOutCorrection } from '../../decisions/correction/correction';
import { settleCorrection } from '../../decisions/correction/settle-correction';
import {
  SCOPES_OF_CORRECTION,
  type Correction,
  type CorrectionScope,
} from '../../decisions/correction/stored-correction';
import { doubtsOf } from '../../decisions/review/hindsight';
import { queueRuns } from '../../record/indices/runs';
import { findIndices, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { changeBetween, firstDayOf, type MarketChange } from '../../record/market/changes';
import { marketVersion } from '../../record/market/load-market';
import type { Proposal } from '../../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../../record/proposals/status';

const progressOf = ({ checkedVersion, checkpointId }: StoredIndex, open: readonly Proposal[]): string =>
  canonical([checkedVersion, checkpointId, open.map(({ id, status }) => id + status)]);

const openCorrections = (indexIds: readonly string[] | undefined): Promise<Proposal[]> =>
  db().proposal.findMany({
    where: {
      indexId: { in: indexIds && [...indexIds] },
      kind: { in: [...SCOPES_OF_CORRECTION] },
      status: { in: statusesThat(isUnsettled) },
    },
    orderBy: { id: 'asc' },
  });

/** The first day to calculate again in each scope: for what has changed, for a new edition, and for what is open already. */
function daysToCheck(index: StoredIndex, changed: MarketChange, open: readonly Proposal[]): [CorrectionScope, Day][] {
  const { liveDate, lastDay = '', checkedEdition } = index;
  const reach = reachOf(changed, index);
  if (checkedEdition < EDITION && liveDate <= lastDay) reach.correction = liveDate;
  return SCOPES_OF_CORRECTION.flatMap((scope): [CorrectionScope, Day][] => {
    const first = [reach[scope] ?? [], open.filter(({ kind }) => kind === scope).map(dayOfProposal)]
      .flat()
      .sort()
      .at(0);
    return first ? [[scope, first]] : [];
  });
}

/** Says whether there was anything to look at. */
async function checkIndex(
  index: StoredIndex,
  version: number,
  changed: MarketChange,
  open: readonly Proposal[],
): Promise<boolean> {
  const { id: indexId, lastDay = '' } = index;
  const days = daysToCheck(index, changed, open);
  const reselected = firstDayOf(changed, 'selection', index) ?? '9999';
  if (days.length === 0 && reselected > lastDay && index.doubts.length === 0) return false;
  const corrections: Correction[] = [];
  for (const [scope, from] of days) corrections.push(await workOutCorrection(index, scope, from));
  const doubts = await doubtsOf(index, reselected);
  await change(async () => {
    // Another worker has checked it meanwhile, or a vote has ended. Its next run checks it again.
    if (progressOf(await getIndex(indexId), await openCorrections([indexId])) !== progressOf(index, open)) return;
    await db().run.update({ where: { indexId }, data: { checkedVersion: version, checkedEdition: EDITION, doubts } });
    for (const [i, [scope, from]] of days.entries())
      if (await settleCorrection(index, scope, from, corrections[i]))
        await queueRuns({ status: { in: ['idle', 'waiting'] } });
  });
  return true;
}

/** Holds each index's past against the data that has come since it was last checked. It follows every change of the market, and precedes every run. */
export async function findCorrections({ indexIds }: { indexIds?: string[] } = {}): Promise<void> {
  const version = await marketVersion();
  const open = groupBy(await openCorrections(indexIds), ({ indexId }) => indexId ?? '');
  const behind = await findIndices({
    id: { in: indexIds },
    OR: [
      { id: { in: [...open.keys()] } },
      { run: { OR: [{ checkedVersion: { lt: version } }, { checkedEdition: { lt: EDITION } }] } },
    ],
  });
  for (const [checkedVersion, indices] of groupBy(behind, (index) => index.checkedVersion)) {
    const changed =
      checkedVersion < version && indices.some(({ lastDay }) => lastDay)
        ? await changeBetween(checkedVersion, version)
        : new Map();
    const untouched: string[] = [];
    for (const index of indices)
      if (!(await checkIndex(index, version, changed, open.get(index.id) ?? []))) untouched.push(index.id);
    // A run stores no level until its index is checked, so these indices cannot have gained a level since they were read.
    await change(() =>
      db().run.updateMany({
        where: { indexId: { in: untouched }, checkedVersion },
        data: { checkedVersion: version, checkedEdition: EDITION },
      }),
    );
  }
}
