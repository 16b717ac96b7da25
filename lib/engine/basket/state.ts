import * as z from 'zod';
import type { Day } from '../day';
import type { Dec } from '../decimal';
import type { FactorLeaders, Plan } from '../selection/types';
import { storedDecimal } from '../stored';

export interface Holding {
  readonly id: string;
  /** x: index shares. */
  readonly shares: Dec;
  /** The date of the takeover bid that has frozen its price, until the next rebalance. */
  readonly frozenOn?: Day;
  /** The date of the spin-off that brought it in, where the rules take such a company out again. */
  readonly spunOffOn?: Day;
}

export interface Weight {
  readonly id: string;
  readonly weight: Dec;
}

/** A phased rebalance under way. */
export interface Phase {
  readonly plan: Plan;
  /** w₀: the weights before the first step. */
  readonly from: readonly Weight[];
  readonly stepsDone: number;
}

/**
 * An index at a day's close, once its level is known. A rebalance due at this close is still to come: the next
 * day carries it out first, so that a level never waits for a decision that cannot change it.
 */
export interface BasketState {
  readonly kind: 'basket';
  readonly day: Day;
  /** Not rounded. */
  readonly level: Dec;
  /** 1 under the shares formula. */
  readonly divisor: Dec;
  /** By id. */
  readonly holdings: readonly Holding[];
  /** Selected by the rules alone, and waiting for their rebalance day. */
  readonly plans: readonly Plan[];
  readonly phase?: Phase;
  readonly leaders?: FactorLeaders;
  /** Of the last review that ranked anyone, where the rules replace a leaver. */
  readonly reserve?: readonly string[];
  /** Rebalances in a row with too few names. */
  readonly thinRebalances: number;
}

const leaders = z.object({ day: z.string(), baskets: z.record(z.string(), z.array(z.string())) });
const weight = z.object({ id: z.string(), weight: storedDecimal });

export const storedPlan: z.ZodType<Plan> = z.object({
  scheduledDay: z.string(),
  selectionDay: z.string(),
  rebalanceDay: z.string(),
  targets: z.array(weight.extend({ shares: storedDecimal.optional() })),
  basis: z.enum(['weights', 'relative-shares', 'absolute-shares']),
  leaders: leaders.optional(),
  reserve: z.array(z.string()).optional(),
});

export const storedBasketState = z.object({
  kind: z.literal('basket'),
  day: z.string(),
  level: storedDecimal,
  divisor: storedDecimal,
  holdings: z.array(
    z.object({
      id: z.string(),
      shares: storedDecimal,
      frozenOn: z.string().optional(),
      spunOffOn: z.string().optional(),
    }),
  ),
  plans: z.array(storedPlan),
  phase: z.object({ plan: storedPlan, from: z.array(weight), stepsDone: z.int() }).optional(),
  leaders: leaders.optional(),
  reserve: z.array(z.string()).optional(),
  thinRebalances: z.int(),
});
