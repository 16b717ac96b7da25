import { cached } from '../collections';
import { compare, dec, ONE, round, settleWeights, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { WeightingRules } from '../rulebook/weighting-schema';
import { COMPARED_DECIMALS, fill, isAbove, roomUnder, type Filled } from './fill';
import { least, LimitOn, weightOf, type Unit } from './limit-usage';
import type { SelectionDay } from './selection-day';
import type { LimitOutcome, LimitRef, Weighting } from './types';

/** The limits cannot all hold. `entry` is the one that could not, and none for the plain caps. */
export class LimitError extends CalculationError {
  constructor(
    readonly entry: LimitRef | undefined,
    problem: string,
    remedy: string,
  ) {
    super(problem, remedy);
  }
}

const percent = (value: Dec): string => `${round(value.times(100), 4).toFixed()}%`;

const roundedUp = (value: Dec): string => `${value.times(10_000).ceil().div(100).toFixed()}%`;

function sample(raw: Weighting['raw']): string {
  const ids = raw.map(({ id }) => id);
  return ids.length > 6 ? `${ids.slice(0, 5).join(', ')} and ${ids.length - 5} more` : ids.join(', ');
}

function nameOf({ rule: { type, per = 'security' } }: LimitOn, entry: number): string {
  return `weighting.limits[${entry}] (${type} per ${typeof per === 'string' ? per : per.field})`;
}

/** The remedy for a cap that is too low for so few groups, whatever else is asked. */
function evenShare({ rule, units }: LimitOn): string | undefined {
  const even = ONE.div(units.length);
  return rule.type === 'cap' && rule.limit && even.gt(rule.limit)
    ? `Raise it to at least ${roundedUp(even)}`
    : undefined;
}

/** Each security's ceiling, as the entries lower it, and who did so last. */
class Ceilings {
  readonly ceilings: (Dec | undefined)[];
  readonly setBy: (number | undefined)[] = [];
  private filled?: Filled;

  constructor(
    private readonly raw: readonly Dec[],
    caps: readonly (Dec | undefined)[],
    readonly floor: Dec | undefined,
    private readonly inEqualParts: boolean,
  ) {
    this.ceilings = [...caps];
  }

  get outcome(): Filled {
    return (this.filled ??= fill(this.raw, this, undefined, this.inEqualParts));
  }

  roomOf({ members }: Pick<Unit, 'members'>): Dec {
    return members.length === 1 ? (this.ceilings[members[0]] ?? ONE) : roomUnder(members.map((i) => this.ceilings[i]));
  }

  lower(i: number, ceiling: Dec, entry: number): void {
    if (compare(ceiling, this.ceilings[i] ?? ONE) >= 0) return;
    [this.ceilings[i], this.setBy[i], this.filled] = [ceiling, entry, undefined];
  }

  /** Holds some securities to a total. Says whether the floor lets it. */
  hold(members: number[], total: Dec, entry: number): boolean {
    if (!isAbove(this.roomOf({ members }), total)) return true;
    const { floor } = this;
    if (floor && isAbove(floor.times(members.length), total)) return false;
    const weights =
      members.length === 1
        ? [total]
        : fill(
            members.map((i) => this.raw[i]),
            { ceilings: members.map((i) => this.ceilings[i]), floor },
            total,
          ).weights;
    members.forEach((i, at) => this.lower(i, weights[at], entry));
    return true;
  }
}

/** Lowers the ceilings by one entry. Says whether it acted. */
function apply(all: Ceilings, limit: LimitOn, entry: number): boolean {
  const { rule, units } = limit;
  const { weights } = all.outcome;
  const hold = ({ name, members }: Unit, total: Dec): void => {
    if (all.hold(members, total, entry)) return;
    throw new LimitError(
      entry,
      `${nameOf(limit, entry)} cannot hold: it allows ${name || 'those with no value'} ${percent(total)}, and the floor alone gives ${percent((all.floor ?? ZERO).times(members.length))}`,
      evenShare(limit) ?? 'Lower the floor, or raise that limit',
    );
  };
  if (rule.type !== 'cap' || rule.trigger) {
    const { weight, trigger } = limit.usage(weights);
    if (!isAbove(weight, trigger)) return false;
  }
  if (rule.type === 'cap') {
    units.forEach((unit, place) => hold(unit, limit.capAt(place)));
    return true;
  }
  const group = limit.groupIn(weights);
  if (rule.method === 'cut') {
    while (isAbove(sum(group.map((unit) => weightOf(unit, weights))), dec(rule.limit))) group.pop();
    for (const i of group.flatMap(({ members }) => members)) all.lower(i, weights[i], entry);
  } else hold({ name: 'the group', members: group.flatMap(({ members }) => members) }, dec(rule.limit));
  const stated = [rule.others, rule.type === 'large' ? rule.above : undefined].flatMap((text) =>
    text ? dec(text) : [],
  );
  const [most, inGroup] = [least(...stated, ...group.map((unit) => all.roomOf(unit))), new Set(group)];
  for (const unit of units) if (!inGroup.has(unit)) hold(unit, most);
  return true;
}

function checkRoom(all: Ceilings, limit: LimitOn, entry: number): void {
  const room = roomUnder(all.ceilings);
  if (!isAbove(ONE, room)) return;
  const { rule, units } = limit;
  const raise = evenShare(limit) ?? `Raise it${entry > 0 ? ' or an earlier limit' : ''}`;
  throw new LimitError(
    entry,
    `${nameOf(limit, entry)} cannot hold: under it, the ${units.length} selected ${(rule.per ?? 'security') === 'security' ? 'names' : 'groups'} can take only ${percent(room)} between them`,
    `${raise}, or widen the pool so that more are selected`,
  );
}

function checkBounds(raw: Weighting['raw'], floor: Dec | undefined): void {
  const room = roomUnder(raw.map(({ limit }) => limit));
  if (room.lt(ONE))
    throw new LimitError(
      undefined,
      `the cap cannot hold: the ${raw.length} selected names (${sample(raw)}) can take only ${percent(room)} between them`,
      'Raise the cap in the rulebook, or widen the pool so that more names are selected',
    );
  if (floor && isAbove(floor.times(raw.length), ONE))
    throw new LimitError(
      'floor',
      `weighting.floor cannot hold: ${percent(floor)} for each of the ${raw.length} selected names is ${percent(floor.times(raw.length))}`,
      `Lower it to at most ${ONE.div(raw.length).times(1e6).floor().div(10_000).toFixed()}%, or select fewer names`,
    );
  const under = floor && raw.find(({ limit }) => limit?.lt(floor));
  if (under)
    throw new LimitError(
      'floor',
      `weighting.floor cannot hold: it is above the cap of ${under.id}`,
      'Lower the floor, or raise that cap',
    );
}

/** An entry that found nothing to do can be overstepped by what later ones hand on. */
function checkIdle(limits: readonly LimitOn[], outcomes: readonly LimitOutcome[]): void {
  const entry = outcomes.findIndex(({ applied, after }) => !applied && isAbove(after.weight, after.trigger));
  if (entry < 0) return;
  const { weight, trigger } = outcomes[entry].after;
  throw new LimitError(
    entry,
    `${nameOf(limits[entry], entry)} cannot hold: it was met in its turn, but later entries lift it to ${percent(weight)}, above its ${percent(trigger)}`,
    'List it once more, after them',
  );
}

/** A weight that is all but on its ceiling is put on it. */
function onCeilings(weights: readonly Dec[], ceilings: readonly (Dec | undefined)[]): Dec[] {
  const nearly = new Map<Dec, Dec>();
  return weights.map((weight, i) => {
    const ceiling = ceilings[i];
    return ceiling &&
      compare(
        weight,
        cached(nearly, ceiling, () => ceiling.minus(`1e-${COMPARED_DECIMALS}`)),
      ) > 0
      ? ceiling
      : weight;
  });
}

/** The one mechanism for weights: the plain caps are the first ceilings, and each entry of `limits` lowers them in its turn. */
export function applyLimits(
  on: SelectionDay,
  rules: WeightingRules,
  raw: Weighting['raw'],
): { weights: Dec[]; weighting: Weighting } {
  const floor = rules.floor ? dec(rules.floor) : undefined;
  checkBounds(raw, floor);
  const all = new Ceilings(
    raw.map(({ weight }) => weight),
    raw.map(({ limit }) => limit),
    floor,
    rules.excess === 'equal',
  );
  const limits = (rules.limits ?? []).map((rule) => new LimitOn(on, rule, raw));
  const turns = limits.map((limit, entry) => {
    const before = limit.usage(all.outcome.weights);
    const applied = apply(all, limit, entry);
    checkRoom(all, limit, entry);
    return { applied, before };
  });

  const { outcome, ceilings, setBy } = all;
  const weights = settleWeights(onCeilings(outcome.weights, ceilings));
  const outcomes = turns.map((turn, entry) => ({ ...turn, after: limits[entry].usage(weights) }));
  checkIdle(limits, outcomes);
  const idsOf = (held: number[]): string[] => held.map((i) => raw[i].id);
  const passes = outcome.passes.flatMap(({ onFloor, held, excess }) =>
    onFloor ? [] : { capped: idsOf(held), excess },
  );
  if (!rules.floor && limits.length === 0) return { weights, weighting: { raw, passes } };
  const unitsOf = limits.map(
    ({ units }) => new Map(units.flatMap(({ name, members }) => members.map((i) => [i, name] as const))),
  );
  return {
    weights,
    weighting: {
      raw: raw.map((line, i) => {
        const entry = setBy[i];
        return entry === undefined
          ? line
          : { ...line, ceiling: { weight: ceilings[i] as Dec, entry, unit: unitsOf[entry].get(i) ?? '' } };
      }),
      passes,
      floored: outcome.passes.flatMap(({ onFloor, held }) => (onFloor ? idsOf(held) : [])),
      limits: outcomes,
    },
  };
}
