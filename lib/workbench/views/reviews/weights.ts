import { basketOf } from '../../../engine/basket/basket';
import { phasedWeights, rebalanceStep, stepDays } from '../../../engine/basket/rebalance';
import { storedPlan, type BasketState } from '../../../engine/basket/state';
import { groupBy } from '../../../engine/collections';
import { addDays, type Day } from '../../../engine/day';
import { compare, dec, ONE, sum, ZERO, type Dec } from '../../../engine/decimal';
import { withLimits } from '../../../engine/rulebook/with-limits';
import { applyScreen } from '../../../engine/selection/screens';
import { selectionDayOf } from '../../../engine/selection/selection-day';
import type { Weighting } from '../../../engine/selection/types';
import { store, type Stored } from '../../../engine/stored';
import { whyInOrOut } from '../../../wording/candidate';
import { whyThisCap, whyThisCeiling } from '../../../wording/capping';
import { limitsTable } from '../../../wording/limits';
import type { SheetTable } from '../../../wording/sheet';
import { isExpected, notFound } from '../../base/errors';
import { amendmentsFrom } from '../../decisions/review/review-inputs';
import type { ReviewInputs } from '../../decisions/review/stored-inputs';
import { projectedTo } from '../../record/indices/projection';
import { liveMarketOf } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import type { ReviewSubject } from '../../record/reviews/stored-review';
import type { Company } from '../../record/reviews/work-out';

/** One company that is in the index before or after. Weights are exact text. */
export interface WeightLine extends Pick<Company, 'id' | 'name' | 'currency' | 'country' | 'sector' | 'figures'> {
  move: 'add' | 'drop' | 'stay';
  why: string;
  byBuffer: boolean;
  /** At the selection day's close. */
  before: string;
  raw?: string;
  limit?: string;
  /** Why it has that cap, or none. */
  whyCap?: string;
  capped: boolean;
  floored: boolean;
  weight: string;
  /** Index shares, had the rebalance been at the selection day's close. */
  shares?: string;
  /** Over three months, in the index currency. */
  adv?: string;
  /** The weight after each step, where the rebalance is phased. */
  path: string[];
}

export interface WeightSummary {
  count: number;
  adds: number;
  drops: number;
  capped: number;
  /** One way: half of Σ|Δw|. */
  turnover: string;
  largest: string;
  topTen: string;
  /** 1 / Σw²: as many equal weights would be as concentrated. */
  effectiveCount: string;
}

export interface WeightAnalysis {
  /** Largest first. */
  lines: WeightLine[];
  summary: WeightSummary;
  /** The closes at which a phased rebalance takes its steps. */
  phaseDays: Day[];
  /** Where the rules have a floor or limits. */
  limits?: SheetTable;
  /** The next who would replace a leaver, where the rules do that. */
  reserve?: { id: string; name: string; rank?: number }[];
}

function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

/** One company's weight before and after. */
export interface Reweighted {
  before: Dec;
  weight: Dec;
  move: WeightLine['move'];
  capped: boolean;
}

export function summarise(lines: Reweighted[]): WeightSummary {
  // Twelve decimals are more than the effective count is shown with, and a fraction of the work.
  const short = (weight: Dec): Dec => weight.toDecimalPlaces(12);
  const weights = lines.map(({ weight }) => weight).sort((a, b) => compare(b, a));
  const count = (test: (line: Reweighted) => boolean): number => lines.filter(test).length;
  // Weights sum to 1 before and after, so what is bought is half of all that is traded.
  const bought = lines.filter(({ before, weight }) => compare(weight, before) > 0);
  return {
    count: count(({ move }) => move !== 'drop'),
    adds: count(({ move }) => move === 'add'),
    drops: count(({ move }) => move === 'drop'),
    capped: count(({ capped }) => capped),
    turnover: sum(bought.map(({ weight }) => weight))
      .minus(sum(bought.map(({ before }) => before)))
      .toFixed(),
    largest: weights[0].toFixed(),
    topTen: sum(weights.slice(0, 10)).toFixed(),
    effectiveCount: ONE.div(sum(weights.map(short).map((weight) => weight.times(weight)))).toFixed(),
  };
}

/** The default variant at a review's selection day, or for a preview at the last close. */
export async function stateAt({ index, context, review }: ReviewSubject): Promise<BasketState> {
  const [projected] = await projectedTo(
    index,
    await loadMarket(),
    review ? addDays(context.selectionDay, 1) : index.workingDay,
  );
  if (!projected) throw notFound('The index has no level yet.');
  return projected.state;
}

type Ceiling = NonNullable<Stored<Weighting>['raw'][number]['ceiling']>;

const RESERVE_SHOWN = 5;

const analyses = new WeakMap<object, { key: string; analysis: Promise<WeightAnalysis | undefined> }>();

/** What a plan would do to the index. None where there is no plan. */
export function analyseWeights(subject: ReviewSubject, inputs: ReviewInputs): Promise<WeightAnalysis | undefined> {
  // Live inputs are the same object for as long as the market and the review are.
  const key = [subject.index.checkpointId, subject.review?.rebalanceDay].join();
  let known = analyses.get(inputs);
  if (known?.key !== key) {
    analyses.set(inputs, (known = { key, analysis: analyse(subject, inputs) }));
    known.analysis.catch(() => analyses.delete(inputs));
  }
  return known.analysis;
}

async function analyse(
  { index, context, review }: ReviewSubject,
  inputs: Pick<ReviewInputs, 'companies' | 'plan' | 'weighting' | 'exceptions'>,
): Promise<WeightAnalysis | undefined> {
  if (!inputs.plan || !inputs.weighting) return undefined;
  const { rulebook } = index;
  const day = context.selectionDay;
  const plan = storedPlan.parse(inputs.plan);
  const market = await liveMarketOf(index);
  const basket = basketOf(rulebook, market);
  const state = await stateAt({ index, context, review });

  const held = basket.valuation.positions(state.holdings, day);
  const close = { ...state, day, level: basket.valuation.worth(state.holdings, day).div(state.divisor) };
  const holdings = orNothing(() => rebalanceStep(basket, close, { plan, from: [], stepsDone: 0 }, 1).holdings) ?? [];
  const steps = rulebook.rebalance.method === 'phased' ? rulebook.rebalance.days : 0;
  const lookUp = <Row extends { id: string }>(rows: readonly Row[]): Map<string, Row> =>
    new Map(rows.map((row) => [row.id, row]));
  const [before, targets, raw, shares] = [
    lookUp(held),
    lookUp(plan.targets),
    lookUp(inputs.weighting.raw),
    lookUp(holdings),
  ];
  const path = Array.from({ length: steps }, (_, i) => lookUp(phasedWeights(held, plan.targets, i + 1, steps)));
  const capped = new Set(inputs.weighting.passes.flatMap((pass) => pass.capped));
  const on = selectionDayOf(basket, day);
  const text = (row: { weight: Dec } | undefined): string => (row?.weight ?? ZERO).toFixed();

  const rules =
    rulebook.kind === 'basket' ? withLimits(rulebook.weighting, amendmentsFrom(inputs.exceptions).limits) : undefined;
  const floored = new Set(inputs.weighting.floored);
  const units = groupBy(inputs.weighting.raw, ({ ceiling }) => `${ceiling?.entry} ${ceiling?.unit}`);
  const isAlone = ({ entry, unit }: Ceiling): boolean => units.get(`${entry} ${unit}`)?.length === 1;
  const forEveryone = (rules?.limits ?? [])
    .flatMap((rule, entry) =>
      rule.type === 'cap' &&
      rule.limit &&
      !rule.trigger &&
      ['security', 'issuer'].includes(String(rule.per ?? 'security'))
        ? { weight: rule.limit, entry, unit: '' }
        : [],
    )
    .sort((a, b) => dec(a.weight).cmp(b.weight))
    .at(0);
  // A share of a group's limit says nothing about a company until it holds it.
  const ceilingOf = (id: string): Ceiling | undefined => {
    const ceiling = raw.get(id)?.ceiling;
    return (
      ceiling &&
      (capped.has(id) || isAlone(ceiling)
        ? ceiling
        : forEveryone && !dec(raw.get(id)?.limit ?? 1).lt(forEveryone.weight)
          ? forEveryone
          : undefined)
    );
  };
  const whyCap = ({ id, current }: Company): string | undefined => {
    if (rulebook.kind !== 'basket' || !targets.has(id)) return undefined;
    const [limit, ceiling] = [raw.get(id)?.limit, ceilingOf(id)];
    const rule = ceiling && rules?.limits?.[ceiling.entry];
    if (ceiling && rule) return whyThisCeiling(rule, ceiling, ceiling === forEveryone || isAlone(ceiling));
    return whyThisCap(rulebook, limit, current, (screen) =>
      orNothing(() => store(applyScreen(on, screen, market.listing(id), current))),
    );
  };

  const lines = inputs.companies
    .filter(({ id, current }) => current || targets.has(id))
    .map((company): WeightLine => {
      const { id, name, currency, country, sector, figures, current, pickedBy } = company;
      return {
        id,
        name,
        currency,
        country,
        sector,
        figures,
        move: !targets.has(id) ? 'drop' : current ? 'stay' : 'add',
        why: whyInOrOut(rulebook, company),
        byBuffer: pickedBy === 'buffer',
        before: text(before.get(id)),
        raw: raw.get(id)?.weight,
        limit: ceilingOf(id)?.weight ?? raw.get(id)?.limit,
        floored: floored.has(id),
        whyCap: whyCap(company),
        capped: capped.has(id),
        weight: text(targets.get(id)),
        shares: shares.get(id)?.shares.toFixed(),
        adv: orNothing(() => on.adv(market.listing(id), { months: 3 }).toFixed(0)),
        path: path.map((step) => text(step.get(id))),
      };
    })
    .map((line) => ({ line, weight: dec(line.weight).toDecimalPlaces(20), raw: dec(line.raw ?? 0) }))
    .sort((a, b) => compare(b.weight, a.weight) || compare(b.raw, a.raw))
    .map(({ line }) => line);
  const { rebalanceDay } = review ?? plan;
  const companies = lookUp(inputs.companies);
  return {
    lines,
    limits:
      rules &&
      limitsTable(
        rules.limits ?? [],
        rules.floor,
        inputs.weighting,
        inputs.plan.targets,
        (id) => companies.get(id)?.name,
      ),
    reserve: (plan.reserve ?? (rulebook.kind === 'basket' && rulebook.replacement ? state.reserve : undefined))
      ?.filter((id) => !targets.has(id) && !companies.get(id)?.unavailable)
      .slice(0, RESERVE_SHOWN)
      .map((id) => ({ id, name: market.listing(id).security.name, rank: companies.get(id)?.rank })),
    summary: summarise(
      lines.map((line) => ({
        ...line,
        before: before.get(line.id)?.weight ?? ZERO,
        weight: targets.get(line.id)?.weight ?? ZERO,
      })),
    ),
    phaseDays:
      steps > 0
        ? stepDays(
            rulebook,
            market,
            lines.map(({ id }) => id),
            rebalanceDay,
          )
        : [],
  };
}
