import type { Calendar } from '../calendar/calendar';
import type { Day } from '../day';
import { EDITION } from '../edition';
import type { Market } from '../market/market';
import { Pricing } from '../market/pricing';
import type { BasketRulebook } from '../rulebook/schema';
import type { Variant } from '../rulebook/variants';
import type { Plan } from '../selection/types';
import { statedPrices, type ExtraordinaryChange } from './extraordinary';
import { Valuation } from './valuation';

/** What people have decided. Without it the rules run alone. */
export interface Decisions {
  /** From this day on, a review changes the index only if its plan is among the approved. */
  readonly liveDate: Day;
  readonly approved: readonly Plan[];
  /** In the order in which they were decided. */
  readonly changes?: readonly ExtraordinaryChange[];
}

/** One variant of one basket index on one market: all that a day's calculation reads. */
export interface Basket {
  readonly rulebook: BasketRulebook;
  readonly variant: Variant;
  /** That of its published level, where it is a further one. All else is in the rulebook's. */
  readonly currency?: string;
  readonly market: Market;
  readonly calendar: Calendar;
  readonly pricing: Pricing;
  readonly valuation: Valuation;
  readonly decisions?: Decisions;
}

export function basketOf(
  rulebook: BasketRulebook,
  given: Market,
  {
    variant = rulebook.variants[0],
    currency,
    decisions,
    edition = EDITION,
  }: { variant?: Variant; currency?: string; decisions?: Decisions; edition?: number } = {},
): Basket {
  const market = given.inEdition(edition, rulebook.fxRoute);
  const pricing = new Pricing(market, rulebook);
  const calendar = market.calendars.get(rulebook.calendar);
  return {
    rulebook,
    variant,
    currency,
    market,
    calendar,
    pricing,
    valuation: new Valuation(pricing, rulebook, statedPrices(decisions?.changes)),
    decisions,
  };
}
