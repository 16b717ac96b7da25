import { dec, ONE } from '../decimal';
import { CalculationError } from '../errors';
import { logReturns, mean, total } from '../market/returns';
import type { TiltRule } from '../rulebook/selection-schema';
import type { SelectionDay } from './selection-day';
import type { FactorLeaders, Tilt } from './types';

/** An equally weighted basket's return, bought at the previous selection and held. */
function heldReturn(on: SelectionDay, ids: readonly string[], since: string): number {
  const days = on.calendar.openDays(since, on.day);
  const growth = ids.map((id) => {
    const returns = logReturns(on.pricing, on.market.listing(id), days);
    if (returns) return Math.exp(total(returns));
    throw new CalculationError(`the tilt needs a price on every day since ${since}`, 'Add its closes', {
      security: id,
    });
  });
  return mean(growth) - 1;
}

/** The factors' weights in the blend: equal, unless one's basket has led every other's by enough. */
export function tiltOf(on: SelectionDay, factors: readonly string[], rule?: TiltRule, previous?: FactorLeaders): Tilt {
  const even = Object.fromEntries(factors.map((name) => [name, ONE.div(factors.length)]));
  if (!rule || !previous || factors.length < 2 || factors.some((name) => !previous.baskets[name]?.length)) {
    return { weights: even };
  }
  const performance = Object.fromEntries(
    factors.map((name) => [name, heldReturn(on, previous.baskets[name], previous.day)]),
  );
  const leader = factors.find((name) =>
    factors.every((other) => other === name || performance[name] - performance[other] > Number(rule.lead)),
  );
  if (leader === undefined) return { performance, weights: even };
  const leading = dec(rule.leaderWeight);
  const trailing = ONE.minus(leading).div(factors.length - 1);
  return {
    performance,
    leader,
    weights: Object.fromEntries(factors.map((name) => [name, name === leader ? leading : trailing])),
  };
}
