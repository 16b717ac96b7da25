import { addDays, earlier, type Day } from '../../../engine/day';
import type { ActionRow } from '../../../engine/market/rows';
import { plural } from '../../../wording/format';
import { awaitingActionsPath } from '../../../wording/paths';
import { may } from '../../base/access';
import { db, fromJson } from '../../base/db';
import type { Home, Task } from '../../deciding/kind';
import { findIndices } from '../../record/indices/stored-index';
import { DECIDED_ACTIONS, type StoredRow } from '../../record/market/decided-rows';
import { marketVersion, withdrawnBy } from '../../record/market/load-market';
import { withDelta, type StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
import { parsedRow } from '../../record/market/stored-rows';
import { actionContent } from './content';

/** An action on the weekend or the holidays before a live date is applied on it. */
const BEFORE_LIVE_DAYS = 7;

/** What open proposals would enter or cancel, by key. */
export async function submittedActions(): Promise<
  Map<string, { proposalId: string; action: ActionRow; cancels: boolean }>
> {
  const submissions = await db().submission.findMany({
    where: { proposal: { kind: 'action', status: 'submitted' } },
    select: { proposalId: true, content: true },
  });
  return new Map(
    submissions.flatMap(({ proposalId, content }) => {
      const { put, cancel } = fromJson(actionContent, content);
      return [...put, ...cancel].map(
        (action) => [actionKey(action), { proposalId, action, cancels: cancel.includes(action) }] as const,
      );
    }),
  );
}

/** The imported actions that a live level could need, and that nobody has approved or proposed. */
export async function awaitingApproval(stored: Pick<StoredMarket, 'unapproved'>): Promise<ActionRow[]> {
  const liveDates = (await findIndices()).map(({ liveDate }) => liveDate);

  const first: Day = liveDates.length > 0 ? addDays(liveDates.reduce(earlier), -BEFORE_LIVE_DAYS) : '9999-12-31';
  const submitted = await submittedActions();
  return stored.unapproved.filter((action) => action.ex_date >= first && !submitted.has(actionKey(action)));
}

/** As much of the market as tells which they are: Home asks on every page, and must not wait for the rest. */
async function undecidedPart(): Promise<StoredMarket> {
  const withdrawn = await withdrawnBy(await marketVersion());
  const rows = await db().$queryRaw<StoredRow[]>`
    SELECT "table", key, "importId", "values" FROM "MarketRow"
    WHERE "table" IN ('actions', ${DECIDED_ACTIONS}) AND "importId" <> ALL(${withdrawn}::int[]) AND key IN (
      SELECT key FROM "MarketRow" AS own WHERE "table" = 'actions'
        AND "values" ->> 'ex_date' >= (SELECT (min("liveDate") - ${BEFORE_LIVE_DAYS}::int)::text FROM "Index")
        AND NOT EXISTS (SELECT FROM "MarketRow" WHERE "table" = ${DECIDED_ACTIONS} AND key = own.key AND "importId" > own."importId"))
    ORDER BY "importId"`;
  return withDelta(undefined, 0, { rows: rows.map(parsedRow), prices: [] });
}

/** One task for all of them. */
export async function importedActionTasks({ actor, indices }: Home): Promise<Task[]> {
  const actions = await awaitingApproval(await undecidedPart());
  if (actions.length === 0) return [];
  const due = actions.map(({ ex_date }) => ex_date).reduce(earlier);
  return [
    {
      verb: 'Submit or cancel',
      title: `${plural(actions.length, 'imported corporate action is', 'imported corporate actions are')} not approved`,
      path: awaitingActionsPath(due),
      due,
      status: indices.some(({ workingDay }) => workingDay > due) ? 'overdue' : 'due',
      mine: may(actor, 'import data'),
    },
  ];
}
