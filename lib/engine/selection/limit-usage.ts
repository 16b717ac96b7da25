import { cached, compareText, groupBy } from '../collections';
import { compare, dec, difference, ONE, product, quotient, sum, ZERO, type Dec } from '../decimal';
import type { Limit } from '../rulebook/weighting-schema';
import { isAbove } from './fill';
import { groupOf } from './measures';
import type { SelectionDay } from './selection-day';
import type { Usage } from './types';

/** A security, an issuer, a sector: what a limit goes by. */
export interface Unit {
  name: string;
  /** Positions among the weights. */
  members: number[];
}

export const weightOf = ({ members }: Pick<Unit, 'members'>, weights: readonly Dec[]): Dec =>
  members.length === 1 ? weights[members[0]] : sum(members.map((i) => weights[i]));

export const least = (...all: (Dec | undefined)[]): Dec =>
  all.reduce<Dec>((lowest, each) => (each && compare(each, lowest) < 0 ? each : lowest), ONE);

/** One entry of `limits`, on some securities with their weights before any limit. */
export class LimitOn {
  /** Largest first, where the entry goes by their order. */
  readonly units: Unit[];
  private readonly bounds = new Map<Unit, Dec>();
  private freeFloat?: { caps: Dec[]; total: Dec };

  constructor(
    private readonly on: SelectionDay,
    readonly rule: Limit,
    private readonly raw: readonly { id: string; weight: Dec }[],
  ) {
    const groups = groupBy(raw.keys(), (i) => groupOf(on, rule.per, on.market.listing(raw[i].id)));
    this.units = Array.from(groups, ([name, members]) => ({ name, members }));
    if (rule.type === 'cap' && !rule.byRank) return;
    const weights = raw.map(({ weight }) => weight);
    // Groups of the same size can differ in the last digit of a sum.
    this.units = this.units
      .map((unit) => ({ unit, size: weightOf(unit, weights) }))
      .sort(
        (a, b) =>
          Number(isAbove(b.size, a.size)) - Number(isAbove(a.size, b.size)) || compareText(a.unit.name, b.unit.name),
      )
      .map(({ unit }) => unit);
  }

  /** What a cap allows the unit at a place. */
  capAt(place: number): Dec {
    const { rule } = this;
    if (rule.type !== 'cap') return ONE;
    const given = dec(rule.byRank?.[Math.min(place, rule.byRank.length - 1)] ?? rule.limit ?? 1);
    const { timesOwn } = rule;
    const unit = this.units[place];
    return timesOwn
      ? cached(this.bounds, unit, () => least(given, product(dec(timesOwn), this.shareOfFreeFloat(unit))))
      : given;
  }

  /** The units that a limit on the largest, or on the large, takes together. */
  groupIn(weights: readonly Dec[]): Unit[] {
    const { rule, units } = this;
    if (rule.type === 'large') return units.filter((unit) => isAbove(weightOf(unit, weights), dec(rule.above)));
    return rule.type === 'largest' ? units.slice(0, rule.count) : [];
  }

  /** Some weights against it: the group's together, or under a cap each unit's. */
  usages(weights: readonly Dec[]): (Omit<Usage, 'units'> & { units: Unit[] })[] {
    const { rule } = this;
    const against = (units: Unit[], limit: Dec) => ({
      units,
      limit,
      weight: units.length === 1 ? weightOf(units[0], weights) : sum(units.map((unit) => weightOf(unit, weights))),
      trigger: rule.trigger ? dec(rule.trigger) : limit,
    });
    return rule.type === 'cap'
      ? this.units.map((unit, place) => against([unit], this.capAt(place)))
      : [against(this.groupIn(weights), dec(rule.limit))];
  }

  /** The one with the least room. */
  usage(weights: readonly Dec[]): Usage {
    const { units, ...nearest } = this.usages(weights).reduce((best, each) => {
      const order =
        each.trigger === best.trigger
          ? compare(each.weight, best.weight)
          : compare(difference(each.weight, each.trigger), difference(best.weight, best.trigger));
      return order > 0 ? each : best;
    });
    return { ...nearest, units: units.map(({ name }) => name) };
  }

  private shareOfFreeFloat(unit: Unit): Dec {
    if (!this.freeFloat) {
      const caps = this.raw.map(({ id }) => this.on.figures(this.on.market.listing(id)).freeFloatCap);
      this.freeFloat = { caps, total: sum(caps) };
    }
    const { caps, total } = this.freeFloat;
    return total.isZero() ? ZERO : quotient(weightOf(unit, caps), total);
  }
}
