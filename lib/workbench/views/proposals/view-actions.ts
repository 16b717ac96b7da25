import { compareText, groupBy } from '../../../engine/collections';
import { addDays, addMonths, earlier, type Day } from '../../../engine/day';
import type { ActionRow, ActionType } from '../../../engine/market/rows';
import { termsIn } from '../../../wording/actions';
import { companyChoices, type Choice } from '../../../wording/choices';
import { proposalPath } from '../../../wording/paths';
import { authorize, may, type Actor } from '../../base/access';
import { awaitingApproval, submittedActions } from '../../decisions/action/imported-actions';
import { recorded } from '../../decisions/action/propose-actions';
import { componentsOf } from '../../record/indices/levels';
import { findIndices } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import { scheduledReviews } from '../../record/reviews/stored-review';

export interface ListedAction {
  key: string;
  name: string;
  id: string;
  day: Day;
  type: ActionType;
  terms: string;
  status: 'imported' | 'submitted' | 'approved' | 'cancelled';
  proposalPath?: string;
  /** The indices that hold it now. */
  heldBy: string[];
}

export interface ActionsView {
  /** The earliest working day of any index: what is dated from then on is still to come. */
  today?: Day;
  /** The first day of the calendar's month. */
  month?: Day;
  /** From three months back, or from the calendar's month. */
  actions: ListedAction[];
  reviewDates: { day: Day; label: string }[];
  awaiting: number;
  mayPropose: boolean;
}

export async function viewActions({ actor, month: wanted }: { actor: Actor; month?: Day }): Promise<ActionsView> {
  authorize(actor, 'see market data');
  const stored = await loadMarket();
  const { market } = stored;
  const indices = await findIndices({ run: { status: { not: 'ended' } } });
  const today = indices.length > 0 ? indices.map(({ workingDay }) => workingDay).reduce(earlier) : market.lastPriceDay;
  const mayPropose = may(actor, 'propose');
  if (!today) return { actions: [], reviewDates: [], awaiting: 0, mayPropose };
  const month = `${(wanted ?? today).slice(0, 7)}-01`;

  const holdings = await Promise.all(
    indices.map(async ({ id, rulebook }) =>
      (await componentsOf(id)).map((component) => ({ id: component.id, index: rulebook.name })),
    ),
  );
  const holders = groupBy(holdings.flat(), ({ id }) => id);
  const all = new Map<string, { action: ActionRow; status: ListedAction['status']; proposalId?: string }>();
  for (const action of stored.decidedActions)
    all.set(actionKey(action), { action, status: action.cancelled ? 'cancelled' : 'approved' });
  for (const action of stored.unapproved) all.set(actionKey(action), { action, status: 'imported' });
  for (const [key, entry] of await submittedActions()) all.set(key, { ...entry, status: 'submitted' });

  const actions = [...all]
    .filter(([, { action }]) => action.ex_date >= earlier(month, addMonths(today, -3)))
    .map(([key, { action, status, proposalId }]) => {
      const { id, ex_date: day, type } = action;
      const heldBy = (holders.get(id) ?? []).map(({ index }) => index);
      return {
        key,
        id,
        day,
        type,
        status,
        heldBy,
        name: market.listing(id).security.name,
        terms: termsIn(market, action),
        proposalPath: proposalId && proposalPath(proposalId),
      };
    })
    .sort(
      (a, b) => Number(a.day < today) - Number(b.day < today) || compareText(a.day, b.day) * (a.day < today ? -1 : 1),
    );
  const reviewDates = indices.flatMap((index) =>
    scheduledReviews(index, market.calendars, addDays(month, -60), addMonths(month, 1)).flatMap(
      ({ selectionDay, rebalanceDay }) => [
        { day: selectionDay, label: `Selection: ${index.rulebook.name}` },
        { day: rebalanceDay, label: `Rebalance: ${index.rulebook.name}` },
      ],
    ),
  );
  return { today, month, actions, reviewDates, awaiting: (await awaitingApproval(stored)).length, mayPropose };
}

/** What the entry form needs: the companies to choose from, and the action that is being amended. */
export async function viewActionForm({
  actor,
  amends,
}: {
  actor: Actor;
  amends?: string;
}): Promise<{ companies: readonly Choice[]; amended?: ActionRow }> {
  authorize(actor, 'propose');
  const stored = await loadMarket();
  const companies = companyChoices(stored.market);
  return { companies, amended: amends === undefined ? undefined : recorded(stored, amends) };
}
