import type { Basket } from '../../../engine/basket/basket';
import type { Day } from '../../../engine/day';
import { dec, ONE, type Dec } from '../../../engine/decimal';
import type { Limit } from '../../../engine/rulebook/weighting-schema';
import { withLimits, type OtherLimits } from '../../../engine/rulebook/with-limits';
import { LimitOn } from '../../../engine/selection/limit-usage';
import { selectionDayOf } from '../../../engine/selection/selection-day';
import { capsOf } from '../../../engine/selection/weighting';
import { formatDay, formatPercent, someOf } from '../../../wording/format';
import { limitName, unitName } from '../../../wording/limits';
import type { SheetTable } from '../../../wording/sheet';

// Limits bind at a review. Between reviews, and while fixed shares wait for their day, prices move weights across them.

type Weights = readonly { id: string; weight: string }[];

const parsed = (weights: Weights): { id: string; weight: Dec }[] =>
  weights.map(({ id, weight }) => ({ id, weight: dec(weight) }));

const namesOf = ({ market }: Basket, rule: Limit, units: readonly string[]): string =>
  someOf(
    units.map((unit) => unitName(rule, unit, (id) => market.find(id)?.security.name)),
    4,
  );

/** How near some weights are to each limit. None for an index with no limits. */
export function limitStanding(basket: Basket, day: Day, given: Weights): SheetTable | undefined {
  const { rulebook, market } = basket;
  if (rulebook.kind !== 'basket' || given.length === 0) return undefined;
  const [on, lines] = [selectionDayOf(basket, day), parsed(given)];
  const row = (name: string, who: string, weight: Dec, limit: Dec, side = 1): SheetTable['rows'][number] => {
    const room = limit.minus(weight).times(side).toDecimalPlaces(4);
    return {
      name,
      who: who || 'Nobody',
      weight: weight.toFixed(),
      limit: limit.toFixed(),
      room: room.toFixed(),
      state: room.lt(0) ? 'Beyond it' : 'Within it',
    };
  };
  const caps = capsOf(
    on,
    rulebook.weighting,
    lines.map(({ id }) => ({ id, current: true })),
  );
  const [tightest] = lines
    .flatMap((line, i) => (caps[i] ? { ...line, cap: caps[i], room: (caps[i] ?? ONE).minus(line.weight) } : []))
    .sort((a, b) => a.room.cmp(b.room));
  const smallest = lines.reduce((lowest, each) => (each.weight.lt(lowest.weight) ? each : lowest));
  const { floor, limits = [] } = rulebook.weighting;
  const rows = [
    ...(tightest ? [row('Cap', market.listing(tightest.id).security.name, tightest.weight, tightest.cap)] : []),
    ...limits.map((rule) => {
      const { units, weight, trigger } = new LimitOn(on, rule, lines).usage(lines.map((line) => line.weight));
      return row(limitName(rule), namesOf(basket, rule, units), weight, trigger);
    }),
    ...(floor ? [row('Floor', market.listing(smallest.id).security.name, smallest.weight, dec(floor), -1)] : []),
  ];
  return rows.length > 0
    ? {
        title: 'Against its limits',
        hint: `At the close of ${formatDay(day)}. Limits are applied at a review, and prices move the weights in between.`,
        columns: [
          { key: 'name', header: 'Limit' },
          { key: 'who', header: 'Nearest to it', kind: 'prose' },
          { key: 'weight', header: 'Weight', kind: 'percent', main: true },
          { key: 'limit', header: 'Acts from', kind: 'percent' },
          { key: 'room', header: 'Room left', kind: 'percent' },
          { key: 'state', header: 'Standing', main: true },
        ],
        rows,
      }
    : undefined;
}

/** Enough to show in a hundredth of a percent. */
const SHOWS = dec('0.00005');

/** Each entry of `limits` that some weights overstep, with the securities that it is about. `others` are the committee's own. */
export function oversteppedLimits(
  basket: Basket,
  day: Day,
  given: Weights,
  others?: OtherLimits,
): { ids: string[]; text: string }[] {
  const { rulebook } = basket;
  const [on, lines] = [selectionDayOf(basket, day), parsed(given)];
  return (rulebook.kind === 'basket' ? (withLimits(rulebook.weighting, others).limits ?? []) : []).flatMap((rule) =>
    new LimitOn(on, rule, lines)
      .usages(lines.map(({ weight }) => weight))
      .filter(({ weight, trigger }) => weight.minus(trigger).gte(SHOWS))
      .map(({ units, weight, trigger }) => ({
        ids: units.flatMap(({ members }) => members.map((i) => lines[i].id)),
        text: `${limitName(rule)}: ${formatPercent(weight, 2)} for ${namesOf(
          basket,
          rule,
          units.map(({ name }) => name),
        )}, above the ${formatPercent(trigger, 2)} allowed.`,
      })),
  );
}
