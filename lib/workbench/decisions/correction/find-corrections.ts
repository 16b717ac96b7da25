import { groupBy } from '../../../engine/collections';
import { earlier, later, type Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { proposalPath } from '../../../wording/paths';
import { change, db, toDate, toDay } from '../../base/db';
import { notify } from '../../base/mail';
import { findIndices, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { changeBetween, firstDayOf } from '../../record/market/changes';
import { marketVersion } from '../../record/market/load-market';
import { openDraft } from '../../record/proposals/proposal';
import { openCorrection, workOutCorrection } from './correction';

/** Opens a correction if the data up to a version would change one of the index's live levels from a day on. */
async function checkForCorrection(index: StoredIndex, version: number, from: Day): Promise<void> {
  const { id: indexId, checkedVersion, lastDay = '', rulebook } = index;
  const correction = await workOutCorrection(index, from);

  await change(async () => {
    const open = await openCorrection(indexId);
    // An approved one is frozen. What has changed since is looked at once that is published.
    if (open?.status === 'approved' || (await getIndex(indexId)).checkedVersion !== checkedVersion) return;
    await db().run.update({ where: { indexId }, data: { checkedVersion: version } });
    if (correction.restatements.length === 0 && !correction.problem) return;
    if (open)
      return void (await db().proposal.update({
        where: { id: open.id },
        data: { day: toDate(earlier(from, open.day ? toDay(open.day) : from)) },
      }));

    const first = correction.restatements
      .flatMap(({ changes }) => changes.map(({ day }) => day))
      .reduce(earlier, lastDay);
    const proposal = await openDraft({
      kind: 'correction',
      indexId,
      day: toDate(from),
      title: `${rulebook.name}: correction from ${formatDay(first)}`,
    });
    const analysts = await db().user.findMany({ where: { roles: { has: 'analyst' } } });
    await notify(
      analysts.map(({ id }) => id),
      `Published levels are in doubt: ${proposal.title}`,
      proposalPath(proposal.id),
    );
  });
}

/** Looks at the data that has come since each index was last checked. It follows every change of the market, and precedes every run. */
export async function findCorrections({ indexIds }: { indexIds?: string[] } = {}): Promise<void> {
  const version = await marketVersion();
  const behind = await findIndices({ id: { in: indexIds }, run: { checkedVersion: { lt: version } } });
  for (const [checkedVersion, indices] of groupBy(behind, (index) => index.checkedVersion)) {
    const changed = indices.some(({ lastDay = '', liveDate }) => lastDay >= liveDate)
      ? await changeBetween(checkedVersion, version)
      : undefined;
    const untouched: string[] = [];
    for (const index of indices) {
      const first = changed && firstDayOf(changed, 'level', index);
      const from = first && later(first, index.liveDate);
      if (from && from <= (index.lastDay ?? '')) await checkForCorrection(index, version, from);
      else untouched.push(index.id);
    }
    // A run stores no level until its index is checked, so these indices cannot have gained a level since they were read.
    await change(() =>
      db().run.updateMany({ where: { indexId: { in: untouched }, checkedVersion }, data: { checkedVersion: version } }),
    );
  }
}
