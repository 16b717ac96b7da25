import { compareText, groupBy } from '../../../engine/collections';
import { addDays, addMonths, earlier, type Day } from '../../../engine/day';
import type { ActionRow, ActionType } from '../../../engine/market/rows';
import { termsIn } from '../../../wording/actions';
import { companyChoices, type Choice } from '../../../wording/choices';
import { proposalPath } from '../../../wording/paths';
import { authorize, may, type Actor } from '../../base/access';
import { latestMatter } from '../../deciding/kind';
import { awaitingApproval, submittedActions } from '../../decisions/action/imported-actions';
import { recorded } from '../../decisions/action/propose-actions';
import { reviewKind } from '../../decisions/review/kind';
import { componentsOf } from '../../record/indices/levels';
import { findIndices, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import { isBinding } from '../../record/proposals/status';
import { reviewsOf, scheduledReviews } from '../../record/reviews/stored-review';

export interface ListedAction {
  key: string;
  name: string;
  id: string;
  day: Day;
  type: ActionType;
  terms: string;
  status: 'imported' | 'submitted' | 'cancelling' | 'approved' | 'cancelled';
  /** It is imported, a live level could need it, and nobody has submitted it. */
  awaits: boolean;
  /** It touches an index within a fortnight, or should have and is not approved. */
  isPressing: boolean;
  proposalPath?: string;
  /** The indices that hold it now, or are about to. */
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

  mayPropose: boolean;
}

const FORTNIGHT = 14;

/** Who is about to join is told only to those who may know. */
async function holdingsOf(actor: Actor, index: StoredIndex): Promise<{ id: string; index: string }[]> {
  const { name } = index.rulebook;
  const held = new Map((await componentsOf(index.id)).map(({ id }) => [id, name]));
  const reviews = may(actor, 'see what is not yet public', index) ? await reviewsOf(index) : [];
  for (const { proposal } of reviews.filter(({ state }) => isBinding(state) && state !== 'in_effect'))
    for (const { id } of (await latestMatter(reviewKind, proposal))?.content.plan.targets ?? [])
      if (!held.has(id)) held.set(id, `${name} (about to join)`);
  return [...held].map(([id, words]) => ({ id, index: words }));
}

export async function viewActions({ actor, month: wanted }: { actor: Actor; month?: Day }): Promise<ActionsView> {
  authorize(actor, 'see market data');
  const stored = await loadMarket();
  const { market } = stored;
  const indices = await findIndices({ run: { status: { not: 'ended' } } });
  const today = indices.length > 0 ? indices.map(({ workingDay }) => workingDay).reduce(earlier) : market.lastPriceDay;
  const mayPropose = may(actor, 'propose');
  if (!today) return { actions: [], reviewDates: [], mayPropose };
  const month = `${(wanted ?? today).slice(0, 7)}-01`;

  const holders = groupBy((await Promise.all(indices.map((index) => holdingsOf(actor, index)))).flat(), ({ id }) => id);
  const awaiting = new Set((await awaitingApproval(stored)).map(actionKey));
  const all = new Map<string, { action: ActionRow; status: ListedAction['status']; proposalId?: string }>();
  for (const action of stored.decidedActions)
    all.set(actionKey(action), { action, status: action.cancelled ? 'cancelled' : 'approved' });
  for (const action of stored.unapproved) all.set(actionKey(action), { action, status: 'imported' });
  for (const [key, entry] of await submittedActions())
    all.set(key, { ...entry, status: entry.cancels ? 'cancelling' : 'submitted' });

  const actions = [...all]
    .filter(
      ([key, { action, proposalId }]) =>
        awaiting.has(key) || proposalId || action.ex_date >= earlier(month, addMonths(today, -3)),
    )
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
        awaits: awaiting.has(key),
        isPressing:
          heldBy.length > 0 && day <= addDays(today, FORTNIGHT) && (day >= today || awaiting.has(key) || !!proposalId),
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
  return { today, month, actions, reviewDates, mayPropose };
}

/** What the entry form needs: the companies to choose from, and the action that is being amended. */
export async function viewActionForm({
  actor,
  amends,
}: {
  actor: Actor;
  amends?: string;
}): Promise<{ companies: readonly Choice[]; unpriced: string[]; mayAdd: boolean; amended?: ActionRow }> {
  authorize(actor, 'propose');
  const stored = await loadMarket();
  const companies = companyChoices(stored.market);
  const unpriced = stored.market.listings.flatMap(({ id, firstCloseDay }) => (firstCloseDay ? [] : id));
  return {
    companies,
    unpriced,
    mayAdd: may(actor, 'import data'),
    amended: amends === undefined ? undefined : recorded(stored, amends),
  };
}
