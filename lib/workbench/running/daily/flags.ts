import { rebalancedAt } from '../../../engine/basket/next-open';
import type { Calculator, IndexState } from '../../../engine/calculator';
import { checkDay, type Flag, type StaleTarget } from '../../../engine/checks';
import { addDays, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { needsOf, type Need } from '../../../engine/needs';
import { isBasket } from '../../../engine/rulebook/kind';
import { formatMoney } from '../../../wording/actions';
import { formatChange, formatDay, formatNumber } from '../../../wording/format';
import { describeNeed } from '../../../wording/needs';
import { amendActionPath, eventFormPath, securityPath } from '../../../wording/paths';
import { db } from '../../base/db';
import type { DayFlag } from '../../record/indices/day-flag';
import { actionKey } from '../../record/market/new-rows';
import { guardFlags } from './guard-flags';
import type { RunBasis } from './run-basis';

/** The way to the deal's value, with that filled in: in the action or, where the rules go by the market, in a removal. */
function staleTargetFlag(
  { id, exit, price, dealPrice }: StaleTarget,
  { market, rulebook }: Calculator,
  day: Day,
): DayFlag {
  const listing = market.listing(id);
  const [last, deal] = [price, dealPrice].map((value) =>
    formatMoney(listing.priceCurrency(addDays(exit.ex_date, -1)), value),
  );
  const byMarket = isBasket(rulebook) && rulebook.exits === 'freeze' && rulebook.exitPrice === 'market';
  const values = { event: 'remove', id, day, price: dealPrice.toFixed() };
  const way = byMarket
    ? rulebook.committee.discretion.includes('act-on-exits') && {
        path: `${eventFormPath(rulebook.id)}?${new URLSearchParams(values)}`,
        pathTitle: `Propose its removal at ${deal}`,
      }
    : { path: `${amendActionPath(actionKey(exit))}&price=${values.price}`, pathTitle: `Value it at ${deal}` };
  return {
    key: `stale-target ${id} ${exit.ex_date} ${values.price}`,
    message: `${listing.security.name} counts at its last close, ${last}, which is older than its buyer's. On the deal's terms it is worth ${deal}.`,
    ...way,
  };
}

function described(flag: Flag, calculator: Calculator, day: Day): DayFlag {
  const { market } = calculator;
  if (flag.kind === 'stale-target') return staleTargetFlag(flag, calculator.on(day), day);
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
    message: `${name} ${flag.kind === 'stale-price' ? 'still has' : 'has'} ${since}, although its exchange was open.${market.find(flag.id)?.exitBy(day) ? ' As it is insolvent, it then counts as 0.' : ''}`,
  };
}

function awaitedFlag(market: Market, need: Need): DayFlag {
  const awaited = describeNeed(market, need);
  const standIn =
    need.kind === 'rate'
      ? `the rate of ${formatDay(need.row.date)}`
      : need.kind === 'series'
        ? 'its last value'
        : 'the last prices';
  return {
    key: `awaited ${need.kind} ${need.name} ${need.day}`,
    awaited,
    message: `Missing: ${awaited}. Going on uses ${standIn}.`,
  };
}

/** A halt, which is accepted once for as long as it lasts, or prices that a committee has decided to carry forward. */
type IsKnown = (flag: Flag) => boolean;

/** What the day's data lacks, and what looks wrong in it. */
function dataFlags(calculator: Calculator, previous: IndexState, isKnown: IsKnown): DayFlag[] {
  const { market } = calculator;
  const day = calculator.dayAfter(previous);
  const found = checkDay(calculator, previous).filter((flag) => !isKnown(flag));
  const unpriced = new Set(found.flatMap((flag) => ('id' in flag && 'since' in flag ? flag.id : [])));
  const needs = needsOf(calculator, previous).filter(
    (need) => need.kind !== 'closes' || need.day < day || need.ids.some((id) => unpriced.has(id)),
  );
  const awaited = needs.filter((need) => need.kind !== 'close');
  const covered = new Set(
    awaited.flatMap((need) => (need.kind !== 'closes' ? need.name : need.day === day ? need.ids : [])),
  );
  const newcomers = needs.flatMap((need): Flag[] =>
    need.kind === 'close' && need.day < day ? [{ kind: 'missing-price', id: need.name, since: need.since }] : [],
  );
  const others = [...found, ...newcomers.filter((flag) => !isKnown(flag))].filter(
    (flag) => !('since' in flag && covered.has('id' in flag ? flag.id : flag.name)),
  );

  const isEmpty =
    previous.kind === 'basket' &&
    awaited.some((need) => need.kind === 'closes' && need.day === day) &&
    !previous.holdings.some(({ id }) => market.listing(id).lastCloseDay(day) === day);
  const empty: DayFlag = {
    key: `empty ${day}`,
    message: `No component has a close for ${formatDay(day)}, so the day can have no level. Upload its closes, enter the exchange's closure, or propose a market disruption.`,
    path: '/data/upload',
    blocking: true,
  };
  return [
    ...awaited.map((need) => awaitedFlag(market, need)),
    ...(isEmpty ? [empty] : []),
    ...others.map((flag) => described(flag, calculator, day)),
  ];
}

/** One person can enter a change of currency, and a wrong one can move a price by too little for any other flag. */
function currencyFlags({ market }: Calculator, previous: IndexState, day: Day): DayFlag[] {
  return (previous.kind === 'basket' ? previous.holdings : []).flatMap(({ id }) => {
    const listing = market.listing(id);
    const [was, now] = [previous.day, day].map((each) => listing.priceCurrency(each));
    if (was === now) return [];
    return {
      key: `currency ${id} ${day} ${now}`,
      message: `The close of ${listing.security.name} is read in ${now} from this day on, and no longer in ${was}.`,
      path: securityPath(id),
      pathTitle: 'See or withdraw the change',
    };
  });
}

function decisionFlags({ index, stored, pending, resumed }: RunBasis, previous: IndexState): DayFlag[] {
  const [{ calculator }] = resumed.variants;
  const day = calculator.dayAfter(previous);
  const { basket } = calculator.on(day);
  const held = new Set(
    basket && previous.kind === 'basket' ? rebalancedAt(basket, previous).afterClose.holdings.map(({ id }) => id) : [],
  );
  // A company that is about to join counts too: its actions change the shares that it joins with.
  for (const { selectionDay, rebalanceDay, targets } of resumed.decisions.engine.approved)
    if (selectionDay < day && day <= rebalanceDay) for (const { id } of targets) held.add(id);
  return pending.flatMap(
    ([kind, own]) => kind.flags?.(own, { index, stored, previousDay: previous.day, day, held }) ?? [],
  );
}

/** The two checks that each live day must pass. Each gives the flags that nobody has accepted. */
export interface DayChecks {
  /** Of its data and its decisions, from the default variant's state. */
  before(previous: IndexState): DayFlag[];
  /** Of each variant's move. */
  after(previous: readonly IndexState[], states: readonly IndexState[]): Promise<DayFlag[]>;
}

export async function dayChecks(basis: RunBasis): Promise<DayChecks> {
  const { index, resumed } = basis;
  const [{ calculator }] = resumed.variants;
  const acceptances = await db().acceptance.findMany({ where: { indexId: index.id }, select: { keys: true } });
  const accepted = new Set(acceptances.flatMap(({ keys }) => keys));
  const unaccepted = (flags: DayFlag[]): DayFlag[] =>
    [...new Map(flags.map((flag) => [flag.key, flag])).values()].filter(
      ({ key, blocking }) => blocking || !accepted.has(key),
    );
  const isCarried = (flag: Flag, day: Day): boolean =>
    'since' in flag &&
    resumed.decisions.disruptions.some(
      ({ lastPrices, resumesOn = '' }) => lastPrices && resumesOn <= day && (flag.since ?? '') < resumesOn,
    );
  return {
    before(previous) {
      const day = calculator.dayAfter(previous);
      const isKnown: IsKnown = (flag) => isCarried(flag, day) || accepted.has(described(flag, calculator, day).key);
      const decided = decisionFlags(basis, previous);
      // An action that is not approved yet may be just what explains its company's price.
      const explained = new Set(decided.flatMap(({ security }) => security?.id ?? []));
      const data = dataFlags(calculator, previous, isKnown).filter(
        ({ security }) => !security || !explained.has(security.id),
      );
      return unaccepted([...decided, ...currencyFlags(calculator, previous, day), ...data]);
    },
    after: async (previous, states) => unaccepted(await guardFlags(index, resumed.variants, previous, states)),
  };
}
