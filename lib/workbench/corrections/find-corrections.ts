import { earlier, later, type Day } from '../../engine/day';
import { formatDay } from '../../wording/format';
import { proposalPath } from '../../wording/paths';
import { SYSTEM } from '../access';
import { change, db, toDate, toDay } from '../db';
import { Prisma } from '../generated/client';
import { findIndices, getIndex } from '../indices/stored-index';
import { notify } from '../mail';
import { marketVersion } from '../market/load-market';
import { moveTo } from '../proposals/proposal';
import { openCorrection, workOutCorrection } from './correction';

const UNREAD_BY_LEVELS = ['name', 'isin', 'sector', 'description', 'restricted'];

/** The first day of any row that a level reads and that was stored or withdrawn after a version. */
async function firstChangedDay(after: number, upTo: number): Promise<Day | undefined> {
  const imports = await db().import.findMany({
    where: { id: { gt: after, lte: upTo } },
    select: { id: true, withdraws: true },
  });
  const ids = imports.map(({ id, withdraws }) => withdraws ?? id);
  const changed = Prisma.sql`"importId" BETWEEN ${Math.min(...ids)} AND ${upTo} AND "importId" = ANY(${ids}::int[])`;
  const [{ day }] = await db().$queryRaw<{ day: Day | null }[]>`
    SELECT least(
      (SELECT min(day)::text FROM "Price" WHERE ${changed}),
      (SELECT min(coalesce("values" ->> 'date', "values" ->> 'ex_date', '1900-01-01')) FROM "MarketRow" AS own
       WHERE ${changed}
         AND ("table" IN ('actions', 'fx', 'series', 'withholding', 'decided_actions', 'price_overrides')
           OR "table" = 'securities' AND EXISTS (
             SELECT FROM "MarketRow" WHERE "table" = own."table" AND key = own.key AND "importId" <= ${after}
               AND "values" - ${UNREAD_BY_LEVELS}::text[] <> own."values" - ${UNREAD_BY_LEVELS}::text[])))
    ) AS day`;
  return day ?? undefined;
}

/** Opens a correction if data that came since the last check would change one of the index's live levels. */
export async function checkForCorrection(indexId: string): Promise<void> {
  const index = await getIndex(indexId);
  const version = await marketVersion();
  const { checkedVersion, lastDay = '', liveDate, rulebook } = index;
  if (checkedVersion >= version) return;
  const changed = lastDay >= liveDate ? await firstChangedDay(checkedVersion, version) : undefined;
  const from = changed && later(changed, liveDate);
  const correction = from && from <= lastDay ? await workOutCorrection(index, from) : undefined;

  await change(async () => {
    const open = await openCorrection(indexId);
    // An approved one is frozen. What has changed since is looked at once that is published.
    if (open?.status === 'approved' || (await getIndex(indexId)).checkedVersion !== checkedVersion) return;
    await db().run.update({ where: { indexId }, data: { checkedVersion: version } });
    if (!from || !correction || (correction.restatements.length === 0 && !correction.problem)) return;
    if (open)
      return void (await db().proposal.update({
        where: { id: open.id },
        data: { day: toDate(earlier(from, open.day ? toDay(open.day) : from)) },
      }));

    const first = correction.restatements
      .flatMap(({ changes }) => changes.map(({ day }) => day))
      .reduce(earlier, lastDay);
    const proposal = await db().proposal.create({
      data: {
        kind: 'correction',
        indexId,
        day: toDate(from),
        title: `${rulebook.name}: correction from ${formatDay(first)}`,
      },
    });
    await moveTo('draft', SYSTEM, proposal);
    const analysts = await db().user.findMany({ where: { roles: { has: 'analyst' } } });
    await notify(
      analysts.map(({ id }) => id),
      `Published levels are in doubt: ${proposal.title}`,
      proposalPath(proposal.id),
    );
  });
}

/** The job that follows every change of the market. */
export async function findCorrections(): Promise<void> {
  for (const { id } of await findIndices()) await checkForCorrection(id);
}
