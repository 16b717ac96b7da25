import type { Day } from '../day';
import { compose, invert, timesFraction, type Dec, type Fraction } from '../decimal';
import type { Basket } from './basket';

/** f: the unrounded rate from the index's currency to that of the version. */
export const versionRate = ({ market, rulebook, currency = rulebook.currency }: Basket, day: Day): Fraction =>
  market.rates.factor(rulebook.currency, currency, day);

/** An unrounded level in the version's currency: level × f(t) / f(start). */
export function versionLevel(basket: Basket, level: Dec, rate: Fraction): Dec {
  const start = versionRate(basket, basket.rulebook.start.date);
  return timesFraction(level, compose(rate, invert(start)));
}

/** With it, the index shares at prices in the version's currency give the version's level. */
export const versionDivisor = (basket: Basket, divisor: Dec): Dec =>
  timesFraction(divisor, versionRate(basket, basket.rulebook.start.date));
