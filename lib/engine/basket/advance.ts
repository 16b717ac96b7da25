import type { Day } from '../day';
import { dec, ONE, product, quotient, round, type Dec } from '../decimal';
import { locating } from '../errors';
import { select } from '../selection/select';
import type { ReviewContext, Selection } from '../selection/types';
import type { Basket } from './basket';
import { versionDivisor, versionLevel, versionRate } from './currency-version';
import type { ExtraordinaryChange } from './extraordinary';
import { nextOpen } from './next-open';
import { cashAtClose, type Adjustment, type Removal } from './open';
import { planDue, rebalanceStep, thinAfter, type Rebalance } from './rebalance';
import { reviewsDue } from './reviews-due';
import type { BasketState } from './state';

/** A day's level with its reasons. `Valuation.positions` breaks the close down by component. */
export interface BasketDay {
  kind: 'basket';
  day: Day;
  /** As published. */
  level: Dec;
  /** That of the day. Under `reinvest: close` the state has the one after its dividends. */
  divisor?: Dec;
  /** The rebalance that holds from this day: at the previous close, or at this one on the start date. */
  rebalance?: Rebalance;
  /** The committee's changes at the previous close. */
  changes: ExtraordinaryChange[];
  adjustments: Adjustment[];
  removals: Removal[];
  /** Made by the rules alone at this close. */
  selections: Selection[];
  /** Reviews whose selection day this is, and which are for the committee to decide. */
  reviews: ReviewContext[];
}

export interface BasketStep {
  state: BasketState;
  result: BasketDay;
}

/** Ruling: the divisor with which the first shares are worked out. */
const FIRST_DIVISOR = dec(1_000_000);

function published(
  basket: Basket,
  { day, level, divisor }: BasketState,
): Pick<BasketDay, 'kind' | 'day' | 'level' | 'divisor'> {
  const { formula, decimals } = basket.rulebook;
  return {
    kind: 'basket',
    day,
    level: round(versionLevel(basket, level, versionRate(basket, day)), decimals.level),
    divisor: formula === 'divisor' ? versionDivisor(basket, divisor) : undefined,
  };
}

/** The start date: a rebalance with no current components, no phasing, no cost and no roll. */
export function startBasket(basket: Basket): BasketStep {
  const { rulebook, calendar } = basket;
  const day = rulebook.start.date;
  return locating({ index: rulebook.id, day }, () => {
    const selectionDay =
      rulebook.kind === 'basket' ? calendar.shift(day, -(rulebook.schedule.selection.daysBefore ?? 0)) : day;
    const selection = select(basket, { scheduledDay: day, selectionDay, rebalanceDay: day, current: [] });
    const { plan } = selection;
    const empty = {
      day,
      level: dec(rulebook.start.level),
      divisor: rulebook.formula === 'divisor' ? FIRST_DIVISOR : ONE,
      holdings: [],
    };
    const { rebalance, holdings, divisor } = rebalanceStep(basket, empty, { plan, from: [], stepsDone: 0 }, 1);
    const thinRebalances = thinAfter(basket, plan, 0);
    const state: BasketState = {
      ...empty,
      kind: 'basket',
      holdings,
      divisor,
      plans: [],
      leaders: plan.leaders,
      reserve: plan.reserve,
      thinRebalances,
    };
    return {
      state,
      result: {
        ...published(basket, state),
        rebalance,
        changes: [],
        adjustments: [],
        removals: [],
        selections: [selection],
        reviews: [],
      },
    };
  });
}

/** Whether the state's level was the last, under the rule on too few names. */
export function hasEnded(basket: Basket, state: BasketState): boolean {
  const rule = basket.rulebook.termination;
  if (!rule) return false;
  const plan = planDue(basket, state);
  return (plan ? thinAfter(basket, plan, state.thinRebalances) : state.thinRebalances) >= rule.rebalances;
}

/** The next calculation day: any rebalance at the previous close, the open, the close, and any selection. */
export function advanceBasket(basket: Basket, previous: BasketState): BasketStep {
  const index = basket.rulebook.id;
  const { day, afterClose, rebalance, changes, holdings, divisor, adjustments, removals } = nextOpen(basket, previous);
  return locating({ index, day }, () => {
    const worth = basket.valuation.worth(holdings, day);
    const cash = cashAtClose(basket, adjustments, previous.day, (currency, listing) =>
      basket.pricing.factor(listing, day, currency),
    );
    const whole = cash.isZero() ? worth : worth.plus(cash);
    const level = quotient(whole, divisor);
    const closing = cash.isZero()
      ? divisor
      : round(quotient(product(divisor, worth), whole), basket.rulebook.decimals.divisor);
    let state: BasketState = { ...afterClose, day, level, divisor: closing, holdings };

    const selections: Selection[] = [];
    const reviews: ReviewContext[] = [];
    const isLive = (rebalanceDay: Day): boolean => !!basket.decisions && rebalanceDay >= basket.decisions.liveDate;
    for (const dates of reviewsDue(basket, previous.day, day)) {
      const review = { ...dates, current: holdings.map(({ id }) => id), leaders: state.leaders };
      const selection = isLive(dates.rebalanceDay) ? undefined : select(basket, review);
      if (!selection || isLive(selection.plan.rebalanceDay)) reviews.push(review);
      else {
        selections.push(selection);
        state = { ...state, plans: [...state.plans, selection.plan], leaders: selection.plan.leaders };
      }
    }
    return {
      state,
      result: Object.assign(published(basket, { ...state, divisor }), {
        rebalance,
        changes,
        adjustments,
        removals,
        selections,
        reviews,
      }),
    };
  });
}
