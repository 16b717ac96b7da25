import { basketOf } from '../../../engine/basket/basket';
import type { Weight } from '../../../engine/basket/state';
import { dec, ZERO } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { isMeasured, type Bounds } from '../../../engine/rulebook/measures-used';
import type { RuledRulebook } from '../../../engine/rulebook/schema';
import type { Screen } from '../../../engine/rulebook/selection-schema';
import { trySelect } from '../../../engine/selection/select';
import type { Selection } from '../../../engine/selection/types';
import { choicesAmong, type Choice } from '../../../wording/choices';
import { capitalised } from '../../../wording/format';
import { unitOf } from '../../../wording/measures';
import type { Actor } from '../../base/access';
import { db, fromJson, toDate } from '../../base/db';
import { notFound } from '../../base/errors';
import { amendmentsFrom, inputsAsDecided } from '../../decisions/review/review-inputs';
import { changesNothing, storedScenario, type ScenarioChanges } from '../../decisions/review/save-scenario';
import { findSubject, type ReviewRef } from '../../record/reviews/stored-review';
import { problemOf } from '../../record/reviews/work-out';
import { namedExceptions, type NamedException } from './view-weights';
import { analyseWeights, stateAt, summarise, type Reweighted, type WeightLine, type WeightSummary } from './weights';

// A scenario is only ever shown. Submitting a review takes none, so there is no way to have one approved.

export interface SavedScenario {
  id: string;
  name: string;
  authorName: string;
  at: string;
  changes: ScenarioChanges;
}

export interface Outcome {
  analysis?: { lines: Pick<WeightLine, 'id' | 'name' | 'move' | 'weight'>[]; summary: WeightSummary };
  problem?: string;
}

export interface WhatIfView {
  rulebook: RuledRulebook;
  changes: ScenarioChanges;
  /** The review as it stands, with its `exceptions`. */
  rules: Outcome;
  exceptions: NamedException[];
  /** Who can be left out. */
  companies: Choice[];
  /** None until something is changed. */
  scenario?: Outcome;
  saved: SavedScenario[];
}

/** It takes the place of the lower bound, or of the upper where that is the only one. A percentage comes as it is typed. */
function measureBounds({ of, min }: Extract<Screen, { type: 'measure' }>, typed: string): Bounds {
  const bound = unitOf(of) === 'percent' ? dec(typed).div(100).toFixed() : typed;
  return min === undefined ? { max: bound, maxCurrent: undefined } : { min: bound, minCurrent: undefined };
}

function changed(rulebook: RuledRulebook, { cap, thresholds }: ScenarioChanges): RuledRulebook {
  const { selection, weighting, rebalance } = rulebook;
  const withThreshold = (screen: Screen, i: number): Screen =>
    isMeasured(screen) && thresholds[i] !== undefined
      ? screen.type === 'measure'
        ? { ...screen, ...measureBounds(screen, thresholds[i]) }
        : { ...screen, min: thresholds[i], above: undefined, minCurrent: undefined }
      : screen;
  return {
    ...rulebook,
    selection: { ...selection, screens: selection.screens.map(withThreshold) },
    weighting: cap
      ? { ...weighting, caps: [{ ...weighting.caps[0], limit: cap }, ...weighting.caps.slice(1)] }
      : weighting,
    // Float shares know no cap, so a capped scenario goes by weights.
    rebalance: cap && rebalance.method === 'float-shares' ? { ...rebalance, method: 'weights' } : rebalance,
  };
}

/** Only what the comparison shows: a review's full analysis costs several times its selection. */
function besideHeld({ plan, weighting }: Selection, held: readonly Weight[], market: Market): Outcome['analysis'] {
  const [before, after] = [held, plan.targets].map((all) => new Map(all.map(({ id, weight }) => [id, weight])));
  const capped = new Set(weighting.passes.flatMap((pass) => pass.capped));
  const lines = [...new Set([...after.keys(), ...before.keys()])].map((id): Reweighted & { id: string } => ({
    id,
    before: before.get(id) ?? ZERO,
    weight: after.get(id) ?? ZERO,
    move: !after.has(id) ? 'drop' : before.has(id) ? 'stay' : 'add',
    capped: capped.has(id),
  }));
  return {
    summary: summarise(lines),
    lines: lines.map(({ id, move, weight }) => ({
      id,
      name: market.listing(id).security.name,
      move,
      weight: weight.toFixed(),
    })),
  };
}

export async function viewWhatIf(
  options: ReviewRef & { actor: Actor; changes: ScenarioChanges; scenarioId?: string },
): Promise<WhatIfView> {
  const { actor, indexId, scheduledDay, scenarioId } = options;
  const subject = await findSubject(actor, options);
  const { rulebook } = subject.index;
  if (rulebook.kind !== 'basket') throw notFound("A committee's own list has no rules to vary.");
  const rows = await db().scenario.findMany({
    where: { indexId, scheduledDay: toDate(scheduledDay) },
    include: { author: true },
    orderBy: { at: 'desc' },
  });
  const saved = rows.map(({ id, name, author, at, changes }) => ({
    id,
    name,
    authorName: author.name,
    at: at.toISOString(),
    changes: fromJson(storedScenario, changes),
  }));
  const changes = scenarioId ? saved.find(({ id }) => id === scenarioId)?.changes : options.changes;
  if (!changes) throw notFound('There is no such scenario.');

  const { inputs, market } = await inputsAsDecided(subject);
  const weighed = await analyseWeights(subject, inputs);
  const rules = { analysis: weighed, problem: inputs.problem };
  const viewWith = (scenario?: Outcome): WhatIfView => {
    const selected = [rules, scenario]
      .flatMap((each) => each?.analysis?.lines ?? [])
      .filter(({ move }) => move !== 'drop');
    const companies = choicesAmong(market, [...changes.without, ...selected.map(({ id }) => id)]);
    return { rulebook, changes, rules, scenario, saved, companies, exceptions: namedExceptions(inputs, rulebook) };
  };
  if (changesNothing(changes)) return viewWith();

  const { include, exclude, capAtLeast, limits } = amendmentsFrom(inputs.exceptions);
  const basket = basketOf(changed(rulebook, changes), market);
  const outcome = trySelect(basket, subject.context, {
    include: include.filter((id) => !changes.without.includes(id)),
    exclude: [...exclude, ...changes.without],
    capAtLeast: changes.cap ? undefined : capAtLeast,
    limits: { ...limits, ...changes.limits },
  });
  if ('error' in outcome)
    return viewWith({
      problem:
        outcome.capTooLow && changes.cap
          ? `${capitalised(outcome.error.problem)}. Try a higher one.`
          : problemOf(outcome),
    });

  const held = weighed
    ? weighed.lines.filter(({ move }) => move !== 'add').map(({ id, before }) => ({ id, weight: dec(before) }))
    : basket.valuation.positions((await stateAt(subject)).holdings, subject.context.selectionDay);
  return viewWith({ analysis: besideHeld(outcome, held, market) });
}
