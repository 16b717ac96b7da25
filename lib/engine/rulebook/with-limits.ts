import { dec } from '../decimal';
import type { Limit, WeightingRules } from './weighting-schema';

/** Other figures for `floor` and for entries of `limits`, by their place. A floor of 0, or a limit of 1, is none. */
export type OtherLimits = Readonly<Partial<Record<string, string>>>;

function withLimit(rule: Limit, limit: string): Limit {
  const atLeast = (own: string): string => (dec(own).lt(limit) ? limit : own);
  const trigger = rule.trigger && atLeast(rule.trigger);
  if (rule.type !== 'cap') return { ...rule, limit, trigger };
  const own = { ...rule, trigger, timesOwn: dec(limit).eq(1) ? undefined : rule.timesOwn };
  // It takes the place of the limit for all the rest, and no larger unit gets less.
  return rule.byRank ? { ...own, byRank: [...rule.byRank.slice(0, -1).map(atLeast), limit] } : { ...own, limit };
}

/** For a what-if, and for a committee's exception. */
export function withLimits(rules: WeightingRules, others: OtherLimits = {}): WeightingRules {
  const floor = others.floor ?? rules.floor;
  return {
    ...rules,
    floor: floor === '0' ? undefined : floor,
    limits: rules.limits?.map((rule, entry) => withOther(rule, others[entry])),
  };
}

const withOther = (rule: Limit, limit: string | undefined): Limit =>
  limit === undefined ? rule : withLimit(rule, limit);
