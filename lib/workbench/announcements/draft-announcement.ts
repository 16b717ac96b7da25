import { dec, fixed } from '../../engine/decimal';
import type { Plan } from '../../engine/selection/types';
import type { Stored } from '../../engine/stored';
import { formatDay, plural } from '../../wording/format';
import { notOfficial } from '../../wording/rulebook';

import { loadMarket } from '../market/load-market';

import type { ReviewInputs } from '../reviews/review-inputs';
import type { ReviewSubject } from '../reviews/stored-review';
import type { Named, RebalanceFacts } from './facts';
import { storeDraft } from './store-draft';

const WEIGHT_DECIMALS = 8;

function draftText({ indexName, additions, deletions, selectionDay }: RebalanceFacts, committee: string): string {
  const outcome =
    additions.length + deletions.length === 0
      ? 'No company joins or leaves the index. The weights are reset as shown below.'
      : `There ${additions.length === 1 ? 'is' : 'are'} ${plural(additions.length, 'addition')} and ${plural(deletions.length, 'deletion')}.`;
  return `The ${committee} has approved the ordinary rebalance of the ${indexName}, selected on the data of ${formatDay(selectionDay)}. ${outcome}`;
}

/** Inside the change that approves a review. */
export async function draftAnnouncement(
  { index, review }: Required<ReviewSubject>,
  plan: Stored<Plan>,
  { companies }: ReviewInputs,
): Promise<void> {
  const { rulebook } = index;
  const { market } = await loadMarket();
  const names = new Map(companies.map(({ id, name }) => [id, name]));
  const named = ({ id }: { id: string }): Named => ({ id, name: names.get(id) ?? id });
  const facts: RebalanceFacts = {
    kind: 'rebalance',
    indexName: rulebook.name,
    disclaimer: notOfficial(rulebook),
    selectionDay: plan.selectionDay,
    rebalanceDay: plan.rebalanceDay,
    effectiveDay: market.calendars.get(rulebook.calendar).shift(plan.rebalanceDay, 1),
    phasedOver: rulebook.rebalance.method === 'phased' ? rulebook.rebalance.days : undefined,
    additions: companies.filter(({ stage, current }) => stage === 'selected' && !current).map(named),
    deletions: companies.filter(({ stage, current }) => stage !== 'selected' && current).map(named),
    composition: plan.targets
      .toSorted((a, b) => dec(b.weight).cmp(a.weight))
      .map((target) => ({ ...named(target), weight: fixed(dec(target.weight), WEIGHT_DECIMALS) })),
  };

  const text = draftText(facts, rulebook.committee.name);
  await storeDraft(index, {
    kind: 'Ordinary rebalance',
    slug: `rebalance-${review.scheduledDay}`,
    decisionId: review.proposal.id,
    facts,
    text,
  });
}
