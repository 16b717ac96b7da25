import { stepDays } from '../../../engine/basket/rebalance';
import { dec, fixed } from '../../../engine/decimal';
import type { Plan } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import type { Named } from '../../../wording/announcements/facts';
import type { Draft } from '../../deciding/draft-announcement';
import { loadMarket } from '../../record/market/load-market';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import type { ReviewInputs } from './stored-inputs';

const WEIGHT_DECIMALS = 8;

export async function rebalanceDraft(
  { index, review }: Required<ReviewSubject>,
  plan: Stored<Plan>,
  { companies }: ReviewInputs,
): Promise<Draft> {
  const { rulebook } = index;
  const { market } = await loadMarket();
  const names = new Map(companies.map(({ id, name }) => [id, name]));
  const named = ({ id }: { id: string }): Named => ({ id, name: names.get(id) ?? id });
  const steps = stepDays(
    rulebook,
    market,
    [...review.context.current, ...plan.targets.map(({ id }) => id)],
    review.rebalanceDay,
  );
  const waits = rulebook.rebalance.method === 'phased' && rulebook.rebalance.steps;
  return {
    index,
    effectiveDay: market.calendars.get(rulebook.calendar).shift(review.rebalanceDay, 1),
    announced: {
      kind: 'rebalance',
      scheduledDay: review.scheduledDay,
      selectionDay: plan.selectionDay,
      rebalanceDay: review.rebalanceDay,
      phasedOver: rulebook.rebalance.method === 'phased' ? rulebook.rebalance.days : undefined,
      steps: waits ? steps : undefined,
      additions: companies.filter(({ stage, current }) => stage === 'selected' && !current).map(named),
      deletions: companies.filter(({ stage, current }) => stage !== 'selected' && current).map(named),
      composition: plan.targets
        .toSorted((a, b) => dec(b.weight).cmp(a.weight))
        .map((target) => ({ ...named(target), weight: fixed(dec(target.weight), WEIGHT_DECIMALS) })),
    },
  };
}
