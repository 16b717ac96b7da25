import { arrivingWeights } from '../../../engine/basket/arrival';
import { basketOf } from '../../../engine/basket/basket';
import { removalsBetween, withSuccessors } from '../../../engine/basket/extraordinary';
import { storedPlan } from '../../../engine/basket/state';
import { addDays, earlier, later } from '../../../engine/day';
import { dec, ONE, sum, type Dec } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { ACTION_NAMES } from '../../../wording/actions';
import { formatDay, formatPercent, sentence, someOf } from '../../../wording/format';
import type { Sheet } from '../../../wording/sheet';
import { amendmentsFrom } from '../../decisions/review/review-inputs';
import { isAbove, limitsOf, type ReviewInputs } from '../../decisions/review/stored-inputs';
import { decisionsOf } from '../../record/indices/decisions';
import { oversteppedLimits } from '../../record/indices/limit-standing';
import type { ReviewSubject } from '../../record/reviews/stored-review';

/** What exits, early removals and, where its shares are fixed, actions and prices make of a review by its rebalance. None if nothing. */
export async function planUpdates(
  { index, review }: Required<ReviewSubject>,
  market: Market,
  inputs: ReviewInputs,
): Promise<Sheet | undefined> {
  const { plan } = inputs;
  if (!plan) return undefined;
  const { rebalanceDay } = review;
  const removals = removalsBetween(
    (await decisionsOf(index, rebalanceDay)).engine.changes,
    plan.selectionDay,
    // One at the rebalance's own close follows it at once.
    addDays(rebalanceDay, 1),
  );
  const day = later(plan.selectionDay, index.lastDay ?? '');
  const basket = basketOf(index.rulebook, market);
  const arriving = arrivingWeights(basket, { ...storedPlan.parse(plan), rebalanceDay }, day);
  const nameOf = (id: string): string => market.listing(id).security.name;
  const whyGone = (id: string): string | undefined => {
    const [exit, removal] = [market.listing(id).exitBy(rebalanceDay), removals.find((each) => each.id === id)];
    if (removal)
      return `${nameOf(id)} was removed on ${formatDay(removal.day)}${removal.successor && plan.basis === 'weights' ? `, and ${nameOf(removal.successor)} takes its place` : ''}.`;
    return exit && `${nameOf(id)} is dropped: ${ACTION_NAMES[exit.type].toLowerCase()} on ${formatDay(exit.ex_date)}.`;
  };
  const whyGrown = (id: string): string[] =>
    (plan.basis === 'weights' ? [] : market.listing(id).actions.between(plan.selectionDay, rebalanceDay))
      .filter(({ type }) => type === 'rights_issue' || type === 'repurchase')
      .map(
        ({ type, ex_date }) =>
          `The fixed shares of ${nameOf(id)} follow its ${ACTION_NAMES[type].toLowerCase()} of ${formatDay(ex_date)}.`,
      );
  const reasons = plan.targets.flatMap(({ id }) => whyGone(id) ?? whyGrown(id));

  const kept = (plan.basis === 'weights' ? withSuccessors(storedPlan.parse(plan).targets, removals) : arriving).filter(
    ({ id }) => !whyGone(id),
  );
  const total = sum(kept.map(({ weight }) => weight));
  const now = new Map(kept.map(({ id, weight }) => [id, weight.div(total).toFixed()]));
  const was = new Map(plan.targets.map(({ id, weight }) => [id, weight]));
  const limits = limitsOf(inputs);
  const above = [...now].flatMap(([id, weight]) => {
    const limit = limits.get(id);
    return isAbove(weight, limit) ? `${nameOf(id)} at ${formatPercent(weight, 2)} (cap ${formatPercent(limit)})` : [];
  });
  const overstepped = oversteppedLimits(
    basket,
    plan.selectionDay,
    Array.from(now, ([id, weight]) => ({ id, weight })),
    amendmentsFrom(inputs.exceptions).limits,
  ).map(({ text }) => `No limit is applied again. ${text}`);
  if (reasons.length + above.length + overstepped.length === 0) return undefined;
  const moveOf = (id: string): Dec =>
    was.has(id) && now.has(id)
      ? dec(now.get(id) ?? 0)
          .minus(was.get(id) ?? 0)
          .abs()
      : ONE;
  const rows = [...new Set([...was.keys(), ...now.keys()])]
    .sort((a, b) => moveOf(b).cmp(moveOf(a)))
    .map((id) => ({ name: nameOf(id), was: was.get(id), now: now.get(id) }));
  const weight = (key: string, header: string) => ({ key, header, kind: 'percent' as const, decimals: 3 });
  const table = {
    title: 'Updated weights',
    hint: plan.basis === 'weights' ? undefined : `On the prices of ${formatDay(earlier(day, rebalanceDay))}.`,
    columns: [{ key: 'name', header: 'Company' }, weight('was', 'Target'), weight('now', 'Will arrive as')],
    rows,
  };
  return {
    summary: ['Updated since the selection day.', ...reasons].join(' '),
    warnings: [
      ...(above.length > 0
        ? [`No cap is applied again, so these will arrive above theirs: ${sentence(someOf(above, 5))}`]
        : []),
      ...overstepped,
    ],
    tables: [table],
  };
}
