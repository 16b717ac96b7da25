import { nextOpen } from '../../../engine/basket/next-open';
import type { Calculator, IndexState } from '../../../engine/calculator';
import { checkDay, type Flag } from '../../../engine/checks';
import type { Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import { Timeline } from '../../../engine/market/timeline';
import { ACTION_NAMES } from '../../../wording/actions';
import { formatChange, formatDay, formatNumber } from '../../../wording/format';
import { proposalPath } from '../../../wording/paths';
import { db, fromJson, toDay } from '../../base/db';
import { actionContent } from '../../decisions/action/content';
import type { DayFlag } from '../../record/indices/day-flag';
import type { IndexDecisions } from '../../record/indices/decisions';
import type { StoredIndex } from '../../record/indices/stored-index';
import type { StoredMarket } from '../../record/market/market-state';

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
  index: StoredIndex,
  stored: StoredMarket,
  calculator: Calculator,
  decisions: IndexDecisions,
): Promise<(previous: IndexState) => DayFlag[]> {
  const { market } = stored;
  const accepted = new Set(
    (await db().acceptance.findMany({ where: { indexId: index.id }, select: { keys: true } })).flatMap(
      ({ keys }) => keys,
    ),
  );
  const unapproved = new Timeline(stored.unapproved, (action) => action.ex_date);
  const undecided = await db().proposal.findMany({
    where: {
      status: 'submitted',
      OR: [
        { kind: 'action' },
        { indexId: index.id, kind: { in: ['extraordinary', 'disruption', 'termination', 'rulebook'] } },
      ],
    },
    include: { submissions: { orderBy: { number: 'desc' }, take: 1, select: { content: true } } },
  });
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
    const isDue = ({ id, ex_date }: ActionRow): boolean => held.has(id) && previous.day < ex_date && ex_date <= day;

    const actions = unapproved
      .between(previous.day, day)
      .filter(isDue)
      .map(({ id, type, ex_date }): DayFlag => ({
        key: `unapproved ${id} ${type} ${ex_date}`,
        message: `The ${ACTION_NAMES[type].toLowerCase()} of ${market.listing(id).security.name} is due, and is not approved.`,
        path: '/actions',
        blocking: true,
      }));
    const waiting = undecided
      .filter((proposal) => {
        if (proposal.kind !== 'action') return proposal.day && toDay(proposal.day) <= day;
        const { put, cancel } = fromJson(actionContent, proposal.submissions[0].content);
        return [...put, ...cancel].some(isDue);
      })
      .map(({ id, title }): DayFlag => ({
        key: `undecided ${id}`,
        message: `“${title}” is due, and still waits for approval.`,
        path: proposalPath(id),
      }));
    const data = checkDay(calculator, previous)
      .filter((flag) => !carried(flag, day))
      .map((flag) => described(flag, market, day));
    return [...actions, ...waiting, ...data].filter(({ key, blocking }) => blocking || !accepted.has(key));
  };
}
