import { nextOpen } from '../../../engine/basket/next-open';
import type { Calculator, IndexState } from '../../../engine/calculator';
import { checkDay, type Flag } from '../../../engine/checks';
import type { Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { formatChange, formatDay, formatNumber } from '../../../wording/format';
import { db } from '../../base/db';
import type { DayFlag } from '../../record/indices/day-flag';
import type { IndexDecisions } from '../../record/indices/decisions';
import type { RunBasis } from './run-basis';

function described(flag: Flag, market: Market, day: Day): DayFlag {
  if ('name' in flag)
    return {
      key: `${flag.kind} ${flag.name} ${flag.since}`,
      message: `The latest value of ${flag.name} is from ${formatDay(flag.since)}.`,
    };
  const security = market.find(flag.id)?.security;
  const base = { security: security && { id: security.id, name: security.name } };
  const name = security?.name ?? flag.id;
  if (flag.kind === 'large-move') {
    const { from, to } = flag;
    const move = `${formatChange(to.div(from).minus(1), 1)}, from ${formatNumber(from)} to ${formatNumber(to)}`;
    return {
      ...base,
      key: `${flag.kind} ${flag.id} ${day} ${from.toFixed()} ${to.toFixed()}`,
      message: `${name} moved ${move}, with no action to explain it.`,
    };
  }
  if (flag.kind === 'unchanged-price') {
    return {
      ...base,
      key: `${flag.kind} ${flag.id} ${day}`,
      message: `${name} has closed at ${formatNumber(flag.price)} ${flag.closes} times in a row.`,
    };
  }
  const since = flag.since ? `no close since ${formatDay(flag.since)}` : 'no close yet';
  return {
    ...base,
    key: `${flag.kind} ${flag.id} ${flag.since}`,
    message: `${name} ${flag.kind === 'stale-price' ? 'still has' : 'has'} ${since}, although its exchange was open.`,
  };
}

/** Makes the check that each live day must pass: it gives the flags that nobody has accepted. */
export async function flagFinder(
  { index, stored, pending }: RunBasis,
  calculator: Calculator,
  decisions: IndexDecisions,
): Promise<(previous: IndexState) => DayFlag[]> {
  const { market } = stored;
  const accepted = new Set(
    (await db().acceptance.findMany({ where: { indexId: index.id }, select: { keys: true } })).flatMap(
      ({ keys }) => keys,
    ),
  );
  const carried = (flag: Flag, day: Day): boolean =>
    'since' in flag &&
    decisions.disruptions.some(
      ({ lastPrices, resumesOn = '' }) => lastPrices && resumesOn <= day && (flag.since ?? '') < resumesOn,
    );

  return (previous) => {
    const day = calculator.dayAfter(previous);
    const { basket } = calculator.on(day);
    const held = new Set(
      basket && previous.kind === 'basket' ? nextOpen(basket, previous).afterClose.holdings.map(({ id }) => id) : [],
    );
    // A company that is about to join counts too: its actions change the shares that it joins with.
    for (const { selectionDay, rebalanceDay, targets } of decisions.engine.approved) {
      if (selectionDay < day && day <= rebalanceDay) for (const { id } of targets) held.add(id);
    }
    const coming = { index, stored, previousDay: previous.day, day, held };
    const decided = pending.flatMap(([kind, own]) => kind.flags?.(own, coming) ?? []);
    const data = checkDay(calculator, previous)
      .filter((flag) => !carried(flag, day))
      .map((flag) => described(flag, market, day));
    return [...decided, ...data].filter(({ key, blocking }) => blocking || !accepted.has(key));
  };
}
