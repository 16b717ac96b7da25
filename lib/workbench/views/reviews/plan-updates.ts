import { removalsBetween, withSuccessors } from '../../../engine/basket/extraordinary';
import { addDays } from '../../../engine/day';
import { dec, sum } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { ACTION_NAMES } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import type { Sheet } from '../../../wording/sheet';
import type { ReviewInputs } from '../../decisions/review/stored-inputs';
import { decisionsOf } from '../../record/indices/decisions';
import type { ReviewSubject } from '../../record/reviews/stored-review';

/** What exits and early removals between selection and rebalance have made of an approved review. None if nothing. */
export async function planUpdates(
  { index, review }: Required<ReviewSubject>,
  market: Market,
  { plan }: ReviewInputs,
): Promise<Sheet | undefined> {
  if (!plan) return undefined;
  const { rebalanceDay } = review;
  const removals = removalsBetween(
    (await decisionsOf(index, rebalanceDay)).engine.changes,
    plan.selectionDay,
    // One at the rebalance's own close follows it at once.
    addDays(rebalanceDay, 1),
  );
  const approved = plan.targets.map(({ id, weight }) => ({ id, weight: dec(weight) }));
  const nameOf = (id: string): string => market.listing(id).security.name;
  const whyGone = (id: string): string | undefined => {
    const [exit, removal] = [market.listing(id).exitBy(rebalanceDay), removals.find((each) => each.id === id)];
    if (removal)
      return `${nameOf(id)} was removed on ${formatDay(removal.day)}${removal.successor && plan.basis === 'weights' ? `, and ${nameOf(removal.successor)} takes its place` : ''}.`;
    return exit && `${nameOf(id)} is dropped: ${ACTION_NAMES[exit.type].toLowerCase()} on ${formatDay(exit.ex_date)}.`;
  };
  const reasons = approved.flatMap(({ id }) => whyGone(id) ?? []);
  if (reasons.length === 0) return undefined;

  const kept = (plan.basis === 'weights' ? withSuccessors(approved, removals) : approved).filter(
    ({ id }) => !whyGone(id),
  );
  const total = sum(kept.map(({ weight }) => weight));
  const now = new Map(kept.map(({ id, weight }) => [id, weight.div(total).toFixed()]));
  const was = new Map(plan.targets.map(({ id, weight }) => [id, weight]));
  const rows = [...new Set([...was.keys(), ...now.keys()])]
    .sort((a, b) => Number(was.has(a) && now.has(a)) - Number(was.has(b) && now.has(b)))
    .map((id) => ({ name: nameOf(id), was: was.get(id), now: now.get(id) }));
  const weight = (key: string, header: string) => ({ key, header, kind: 'percent' as const, decimals: 3 });
  const table = {
    title: 'Updated weights',
    columns: [{ key: 'name', header: 'Company' }, weight('was', 'As approved'), weight('now', 'Now')],
    rows,
  };
  return { summary: `Updated since it was approved. ${reasons.join(' ')}`, warnings: [], tables: [table] };
}
