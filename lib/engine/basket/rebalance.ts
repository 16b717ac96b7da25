import { cached, compareText } from '../collections';
import type { Day } from '../day';
import {
  compare,
  dec,
  divideByFraction,
  ONE,
  product,
  quotient,
  round,
  sum,
  timesFraction,
  ZERO,
  type Dec,
} from '../decimal';
import { CalculationError } from '../errors';
import type { Listing } from '../market/listing';
import type { Market } from '../market/market';
import type { BasketRulebook } from '../rulebook/schema';
import { fullDayOnAll } from '../schedule';
import type { Plan } from '../selection/types';
import type { Basket } from './basket';
import { removalsBetween, withSuccessors } from './extraordinary';
import type { Change } from './open';
import type { BasketState, Holding, Phase, Weight } from './state';
import { checkNotRoundedAway, checkPriced } from './unpriced';

/** What one rebalance, or one step of a phased one, did. */
export interface Rebalance {
  /** At whose close. */
  day: Day;
  scheduledDay: Day;
  step: number;
  steps: number;
  /** Targets that have exited or been removed, or have the price 0. */
  dropped: string[];
  /** Σ|Δw|, where the rulebook charges for it. */
  traded?: Dec;
  divisor: Change;
}

type Outcome = Pick<BasketState, 'holdings' | 'divisor' | 'phase'> & { rebalance: Rebalance };
type Close = Pick<BasketState, 'day' | 'level' | 'divisor' | 'holdings'>;

const weightsAt = ({ valuation }: Basket, holdings: readonly Holding[], day: Day): Weight[] =>
  valuation.positions(holdings, day).map(({ id, weight }) => ({ id, weight }));

/** Two sets of weights side by side, 0 where a name is in only one. */
function paired(from: readonly Weight[], to: readonly Weight[]): { id: string; from: Dec; to: Dec }[] {
  const [a, b] = [from, to].map((weights) => new Map(weights.map(({ id, weight }) => [id, weight])));
  const ids = [...new Set([...a.keys(), ...b.keys()])].sort(compareText);
  return ids.map((id) => ({ id, from: a.get(id) ?? ZERO, to: b.get(id) ?? ZERO }));
}

/** w₀ + n × (target − w₀) / N */
export function phasedWeights(
  from: readonly Weight[],
  target: readonly Weight[],
  step: number,
  steps: number,
): Weight[] {
  return paired(from, target).map(({ id, from, to }) => ({
    id,
    weight: from
      .times(steps - step)
      .plus(to.times(step))
      .div(steps),
  }));
}

/** The plan's shares, carried through the actions since its selection day. */
function carriedShares({ pricing, market }: Basket, plan: Plan, day: Day): Holding[] {
  return plan.targets.map(({ id, shares = ZERO }) => ({
    id,
    shares: timesFraction(shares, pricing.countFactor(market.listing(id), plan.selectionDay, day)),
  }));
}

/** New holdings start afresh, but a spun-off company that is only being phased out is still due to leave. */
function stillSpunOff(close: Close, { targets }: Plan, holdings: Holding[]): Holding[] {
  const marked = close.holdings.filter(({ id, spunOffOn }) => spunOffOn && !targets.some((target) => target.id === id));
  if (marked.length === 0) return holdings;
  return holdings.map((holding) => ({ ...holding, spunOffOn: marked.find(({ id }) => id === holding.id)?.spunOffOn }));
}

/** Whether a phased rebalance waits at a close, for a full day on the exchange of each company held before it or selected. */
function waitsAt({ rulebook: { rebalance }, market }: Basket, { from, plan }: Phase, day: Day): boolean {
  if (rebalance.method !== 'phased' || !rebalance.steps) return false;
  return [...from, ...plan.targets].some(
    ({ id }) => market.calendars.get(market.listing(id).security.exchange).kind(day) !== 'open',
  );
}

/** The closes at which a rebalance is carried out. `companies` are those held before it, and those selected. */
export function stepDays(
  rulebook: BasketRulebook,
  market: Market,
  companies: readonly string[],
  rebalanceDay: Day,
): Day[] {
  const { rebalance } = rulebook;
  const calendar = market.calendars.get(rulebook.calendar);
  const exchanges =
    rebalance.method === 'phased' && rebalance.steps
      ? [...new Set(companies.map((id) => market.listing(id).security.exchange))]
      : [];
  const days = [rebalanceDay];
  while (rebalance.method === 'phased' && days.length < rebalance.days)
    days.push(fullDayOnAll(calendar, market.calendars, exchanges, calendar.shift(days[days.length - 1], 1)));
  return days;
}

/** Carries out the next step of a plan at a close. `steps` is 1 unless it is phased. */
export function rebalanceStep(basket: Basket, close: Close, { plan, from, stepsDone }: Phase, steps: number): Outcome {
  const { rulebook, market, valuation, pricing } = basket;
  const { day, level } = close;
  const step = stepsDone + 1;
  checkPriced(basket, close.holdings, day);
  const dropped: string[] = [];
  const prices = new Map<Listing, Dec>();
  const priceOf = (listing: Listing): Dec => cached(prices, listing, () => valuation.price(listing, day));
  const removals = removalsBetween(basket.decisions?.changes, plan.selectionDay, day);
  const tradable = <T extends { id: string }>(wanted: readonly T[]): T[] => {
    const kept = wanted.filter(({ id }) => {
      const listing = market.listing(id);
      const gone = listing.exitBy(day) || removals.some((removal) => removal.id === id) || priceOf(listing).isZero();
      if (gone) dropped.push(id);
      if (gone && !listing.exitBy(day) && !removals.some((removal) => removal.id === id))
        checkNotRoundedAway(basket, listing, day);
      return !gone;
    });
    if (kept.length > 0) return kept;
    throw new CalculationError(
      'the selection is empty: every selected name has since exited',
      'Select again, or end the index',
      {
        security: dropped[0],
      },
    );
  };
  const rounded = (holdings: readonly Holding[]): Holding[] =>
    holdings
      .map(({ id, shares }) => ({ id, shares: round(shares, rulebook.decimals.shares) }))
      .filter(({ shares }) => compare(shares, ZERO) > 0);

  const given = plan.basis === 'weights' ? undefined : tradable(carriedShares(basket, plan, day));
  const exact =
    given && plan.basis === 'absolute-shares' && rulebook.formula === 'divisor' ? rounded(given) : undefined;
  const wanted = given
    ? weightsAt(basket, exact ?? given, day)
    : tradable(
        withSuccessors(step < steps ? phasedWeights(from, plan.targets, step, steps) : plan.targets, removals).filter(
          ({ weight }) => compare(weight, ZERO) > 0,
        ),
      );
  const total = sum(wanted.map(({ weight }) => weight));
  const weights = total.eq(ONE) ? wanted : wanted.map(({ id, weight }) => ({ id, weight: quotient(weight, total) }));

  const cost = dec(rulebook.rebalance.cost);
  const charged = !cost.isZero() && close.holdings.length > 0;
  const traded = charged
    ? sum(paired(weightsAt(basket, close.holdings, day), weights).map(({ from, to }) => to.minus(from).abs()))
    : undefined;
  const afterCost = traded ? level.times(ONE.minus(cost.times(traded))) : level;

  // The shares formula has no divisor to carry the cost, so it comes out of the shares.
  const invested = rulebook.formula === 'divisor' ? level.times(close.divisor) : afterCost;
  const sharesFor = ({ id, weight }: Weight): Holding => {
    const listing = market.listing(id);
    return {
      id,
      shares: quotient(divideByFraction(product(weight, invested), pricing.factor(listing, day)), priceOf(listing)),
    };
  };
  const holdings = stillSpunOff(close, plan, exact ?? rounded(weights.map(sharesFor)));
  if (holdings.length === 0) {
    throw new CalculationError('every new holding rounds to 0 shares', 'Give shares more decimals in the rulebook', {
      security: weights[0]?.id,
    });
  }
  const divisor =
    rulebook.formula === 'divisor'
      ? round(valuation.worth(holdings, day).div(afterCost), rulebook.decimals.divisor)
      : ONE;
  return {
    holdings,
    divisor,
    phase: step < steps ? { plan, from, stepsDone: step } : undefined,
    rebalance: {
      day,
      scheduledDay: plan.scheduledDay,
      step,
      steps,
      dropped,
      traded,
      divisor: { before: close.divisor, after: divisor },
    },
  };
}

/** The plan whose rebalance day is the state's day: the rules' own before the live date, an approved one from it on. */
export function planDue({ decisions }: Basket, { day, plans }: BasketState): Plan | undefined {
  const candidates = decisions && day >= decisions.liveDate ? decisions.approved : plans;
  return candidates.findLast(({ rebalanceDay }) => rebalanceDay === day);
}

/** Rebalances at the state's close, if a plan is due or a phase is under way. */
export function rebalanceAtClose(basket: Basket, state: BasketState): { state: BasketState; rebalance?: Rebalance } {
  const rule = basket.rulebook.rebalance;
  const steps = rule.method === 'phased' ? rule.days : 1;
  const plan = planDue(basket, state);
  const phase = plan
    ? { plan, from: steps > 1 ? weightsAt(basket, state.holdings, state.day) : [], stepsDone: 0 }
    : state.phase;
  if (!phase || (!plan && waitsAt(basket, phase, state.day))) return { state };

  const { rebalance, ...changes } = rebalanceStep(basket, state, phase, steps);
  const plans = state.plans.filter(({ rebalanceDay }) => rebalanceDay > state.day);
  const thinRebalances = plan ? thinAfter(basket, plan, state.thinRebalances) : state.thinRebalances;
  const leaders = plan?.leaders && plan.leaders.day >= (state.leaders?.day ?? '') ? plan.leaders : state.leaders;
  return {
    state: { ...state, ...changes, plans, thinRebalances, leaders, reserve: plan?.reserve ?? state.reserve },
    rebalance,
  };
}

export const thinAfter = ({ rulebook }: Basket, plan: Plan, soFar: number): number =>
  plan.targets.length < (rulebook.termination?.fewerThan ?? 0) ? soFar + 1 : 0;
