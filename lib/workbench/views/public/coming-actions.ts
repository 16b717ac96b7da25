import { byId, compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { companiesOf } from '../../../wording/actions';
import type { AnnouncedAction } from '../../../wording/announcements/facts';
import { db, toDate } from '../../base/db';
import { announcedNewcomers, needsNotice } from '../../record/announcements/public-members';
import type { StoredIndex } from '../../record/indices/stored-index';
import { DECIDED_ACTIONS, type DecidedAction } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import { listPublications } from './publications';

interface AfterClose {
  index: StoredIndex;
  day: Day;
}

/** The approved actions that need no notice, as they stood until the next level was first published. */
async function exemptActions({ index, day }: AfterClose): Promise<AnnouncedAction[]> {
  if (!index.versions.some(({ rulebook }) => rulebook.notice.exempt?.length)) return [];
  const next = await db().level.findFirst({
    where: { indexId: index.id, day: { gt: toDate(day) }, revision: 1 },
    orderBy: { day: 'asc' },
    select: { marketVersion: true },
  });
  const { market, version } = await loadMarket();
  const rows = await db().$queryRaw<{ values: unknown }[]>`
    SELECT "values" FROM "MarketRow"
    WHERE "table" = ${DECIDED_ACTIONS} AND "importId" <= ${next?.marketVersion ?? version} AND "values" ->> 'ex_date' > ${day}
    ORDER BY "importId"`;
  return rows
    .map(({ values }) => values as DecidedAction)
    .filter((action) => !needsNotice(index, action) && market.find(action.id))
    .map(({ cancelled, ...action }) => ({ action, cancelled, ...companiesOf(market, action) }));
}

/** The actions after a close that trackers could know of while it was the last: by an announcement, or by their approval. */
export async function announcedActions(
  close: AfterClose,
  holdings: readonly { id: string }[],
): Promise<AnnouncedAction[]> {
  const { index, day } = close;
  const { joining, revoked } = await announcedNewcomers(index.id, day);
  const members = new Set([...holdings.map(({ id }) => id), ...joining]);
  const known = (await listPublications({ indexId: index.id, kind: 'action' }, { seesPrivate: true })).filter(
    ({ closeDay = '', facts }) => closeDay <= day && !facts.erratumOf,
  );
  const entries = [
    ...known
      .toReversed()
      .flatMap(({ facts }) => (facts.kind === 'action' ? facts.actions : []))
      .filter(({ action: { id } }) => members.has(id) || !revoked.includes(id)),
    ...(await exemptActions(close)).filter(({ action }) => members.has(action.id)),
  ];
  return [...new Map(entries.map((entry) => [actionKey(entry.action), entry])).values()]
    .filter(({ action, cancelled }) => !cancelled && action.ex_date > day)
    .sort((a, b) => compareText(a.action.ex_date, b.action.ex_date) || byId(a.action, b.action));
}
