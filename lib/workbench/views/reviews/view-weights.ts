import { ONE } from '../../../engine/decimal';
import type { BasketRulebook, Rulebook } from '../../../engine/rulebook/schema';
import type { CappingPass } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { excessIn, type Excess } from '../../../wording/capping';
import { choicesAmong, type Choice } from '../../../wording/choices';
import { entryName } from '../../../wording/limits';
import type { Sheet } from '../../../wording/sheet';
import { may, type Actor } from '../../base/access';
import { cachedView, permissionsOf } from '../../base/cache';
import { shownInputs } from '../../decisions/review/review-inputs';
import type { Exception, ReviewInputs } from '../../decisions/review/stored-inputs';
import { liveMarketOf } from '../../record/market/live-market';
import { findSubject, isUndecided, type ReviewRef } from '../../record/reviews/stored-review';
import { planUpdates } from './plan-updates';
import { analyseWeights, type WeightAnalysis } from './weights';

export type NamedException = Exception & { name?: string };

export interface WeightsView {
  rulebook: BasketRulebook;
  analysis?: WeightAnalysis;
  passes: Stored<CappingPass>[];
  /** None where no cap binds. */
  excess?: Excess;
  /** Where other weights will arrive than its targets. */
  updates?: Sheet;
  problem?: string;
  /** Where the cap cannot be met: the lowest that can, rounded up to a hundredth of a percent. */
  lowestCap?: string;
  /** The floor, or the limit, that cannot be met. */
  failing?: { entry: string; name: string };
  exceptions: NamedException[];
  mayPropose: boolean;
  /** Whether the rulebook allows a manual change, and whether this person may propose one now. */
  discretion: boolean;
  mayAmend: boolean;
  /** Who could be added or left out. */
  choices: (Choice & { selected: boolean })[];
}

export const namedExceptions = ({ exceptions, companies }: ReviewInputs, rulebook: Rulebook): NamedException[] =>
  exceptions.map((exception) => ({
    ...exception,
    name: exception.entry
      ? entryName(rulebook, exception.entry)
      : companies.find(({ id }) => id === exception.securityId)?.name,
  }));

export const viewWeights = ({ actor, ...ref }: ReviewRef & { actor: Actor }): Promise<WeightsView> =>
  cachedView('weights', [permissionsOf(actor), ref], () => weightsView(actor, ref));

async function weightsView(actor: Actor, ref: ReviewRef): Promise<WeightsView> {
  const subject = await findSubject(actor, ref);
  const { index, review } = subject;
  const { rulebook } = index;
  const inputs = await shownInputs(subject);
  const { companies, weighting, problem, capTooLow, failingLimit: entry } = inputs;
  const analysis = await analyseWeights(subject, inputs);
  const discretion = rulebook.kind === 'basket' && rulebook.committee.discretion.includes('amend-review');
  const mayAmend = discretion && isUndecided(review) && may(actor, 'propose an exception', index);
  const selected = new Set(companies.filter(({ stage }) => stage === 'selected').map(({ id }) => id));
  const market = await liveMarketOf(index);
  const available = mayAmend ? companies.filter(({ unavailable }) => !unavailable).map(({ id }) => id) : [];
  return {
    rulebook,
    analysis,
    excess: analysis?.lines.some(({ capped, floored }) => capped || floored) ? excessIn(analysis.lines) : undefined,
    updates: review && (await planUpdates({ ...subject, review }, market, inputs)),
    passes: weighting?.passes ?? [],
    problem,
    lowestCap: capTooLow ? ONE.div(selected.size).times(10_000).ceil().div(10_000).toFixed() : undefined,
    failing: entry ? { entry, name: entryName(rulebook, entry) } : undefined,
    exceptions: namedExceptions(inputs, rulebook),
    mayPropose: isUndecided(review) && may(actor, 'propose', index),
    discretion,
    mayAmend,
    choices: mayAmend
      ? choicesAmong(market, available).map((each) => ({ ...each, selected: selected.has(each.id) }))
      : [],
  };
}
