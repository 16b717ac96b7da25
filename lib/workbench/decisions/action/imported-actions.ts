import { addDays, earlier, type Day } from '../../../engine/day';
import type { ActionRow } from '../../../engine/market/rows';
import { plural } from '../../../wording/format';
import { awaitingActionsPath } from '../../../wording/paths';
import { may } from '../../base/access';
import { db, fromJson } from '../../base/db';
import type { Home, Task } from '../../deciding/kind';
import { findIndices } from '../../record/indices/stored-index';
import { DECIDED_ACTIONS } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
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
export async function awaitingApproval(stored: StoredMarket): Promise<ActionRow[]> {
  const liveDates = (await findIndices()).map(({ liveDate }) => liveDate);

  const first: Day = liveDates.length > 0 ? addDays(liveDates.reduce(earlier), -BEFORE_LIVE_DAYS) : '9999-12-31';
  const submitted = await submittedActions();
  return stored.unapproved.filter((action) => action.ex_date >= first && !submitted.has(actionKey(action)));
}

/** Whether there may be any, without loading the market: Home asks on every page. */
async function mayAwaitApproval(): Promise<boolean> {
  const [{ found }] = await db().$queryRaw<{ found: boolean }[]>`
    SELECT EXISTS (
      SELECT FROM "MarketRow" AS own WHERE "table" = 'actions'
      AND "values" ->> 'ex_date' >= (SELECT (min("liveDate") - ${BEFORE_LIVE_DAYS}::int)::text FROM "Index")
      AND NOT EXISTS (SELECT FROM "MarketRow" WHERE "table" = ${DECIDED_ACTIONS} AND key = own.key AND "importId" > own."importId")
    ) AS found`;
  return found;
}

/** One task for all of them. */
export async function importedActionTasks({ actor, indices }: Home): Promise<Task[]> {
  const actions = (await mayAwaitApproval()) ? await awaitingApproval(await loadMarket()) : [];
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
