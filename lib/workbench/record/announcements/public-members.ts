import { addMonths, type Day } from '../../../engine/day';
import type { ActionRow } from '../../../engine/market/rows';
import { newcomersOf } from '../../../wording/announcements/facts';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { versionOn, type StoredIndex } from '../indices/stored-index';
import { storedFacts } from './stored-facts';

/** Whether the rules that hold on its ex-date ask for an action to be announced. */
export const needsNotice = (index: Pick<StoredIndex, 'versions'>, { type, ex_date }: ActionRow): boolean =>
  !versionOn(index, ex_date).rulebook.notice.exempt?.includes(type);

/** Nothing is announced further ahead. */
const LONGEST_NOTICE_MONTHS = 13;

/** The companies that the public was told would join after a close, by whether that still held while it was the last. */
export async function announcedNewcomers(
  indexId: string,
  close: Day,
): Promise<Record<'joining' | 'revoked', string[]>> {
  const rows = await db().publication.findMany({
    where: {
      indexId,
      kind: { in: ['rebalance', 'extraordinary', 'move', 'revocation'] },
      closeDay: { lte: toDate(close), gte: toDate(addMonths(close, -LONGEST_NOTICE_MONTHS)) },
    },
    select: { slug: true, kind: true, facts: true, overtakes: true, effectiveDay: true },
    orderBy: { chainNumber: 'asc' },
  });
  const newcomers = { joining: [] as string[], revoked: [] as string[] };
  for (const row of rows) {
    const last = rows.findLast(({ overtakes }) => overtakes.includes(row.slug)) ?? row;
    if (last.kind !== 'revocation' && toDay(last.effectiveDay) <= close) continue;
    newcomers[last.kind === 'revocation' ? 'revoked' : 'joining'].push(
      ...newcomersOf(fromJson(storedFacts, row.facts)).map(({ id }) => id),
    );
  }
  return newcomers;
}
