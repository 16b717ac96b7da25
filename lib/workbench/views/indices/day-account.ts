import { versionLevel, versionRate } from '../../../engine/basket/currency-version';
import type { Day } from '../../../engine/day';
import { ONE } from '../../../engine/decimal';
import { accountFor, describeTyped } from '../../../quality/account-for';
import { isFarOff, type AccountLine } from '../../../quality/guard/account';
import { ACTION_NAMES } from '../../../wording/actions';
import type { ReplayedDay } from '../../record/indices/replay';
import { underlyingNames, type StoredIndex } from '../../record/indices/stored-index';

export interface ShownAccount {
  previousDay: Day;
  /** Unrounded. */
  from: number;
  to: number;
  lines: { what: string; points: number; doubtful: boolean }[];
}

const WORDS = {
  prices: "The components' own prices",
  rates: 'Exchange rates',
  cost: 'The cost of the rebalance',
  revalued: 'Data for the day before that has changed since its level',
  financing: 'Financing',
  fees: 'Fees',
  decrement: 'The decrement',
  wipeout: 'What lies below 0, which the index cannot lose',
  rounding: "The rulebook's rounding",
  unexplained: 'Not explained',
};

/** What the guard made of a day's move, in words. */
export async function shownAccount(
  index: StoredIndex,
  { calculator, previous, state }: ReplayedDay,
): Promise<ShownAccount | undefined> {
  if (!previous) return undefined;
  const { market, rulebook } = calculator;
  const nameOf = await underlyingNames(index);
  const wordsFor = (line: AccountLine): string => {
    if (line.kind === 'typed') return describeTyped(market, line.typed);
    if (line.kind === 'underlying') return nameOf(line.name);
    if (line.kind !== 'cash') return WORDS[line.kind];
    return `${ACTION_NAMES[line.action.type]} of ${market.listing(line.action.id).security.name}: what this variant does not count`;
  };
  const account = accountFor(calculator, previous, state);
  const { basket } = calculator;
  // The guard accounts in the index's own currency. A further one adds what its rate does.
  const [then, now] = [previous, state].map(({ day }) =>
    basket ? versionLevel(basket, ONE, versionRate(basket, day)).toNumber() : 1,
  );
  const converting = basket?.currency
    ? [
        {
          what: `The rate from ${rulebook.currency} to ${basket.currency}`,
          points: account.to * (now - then),
          doubtful: false,
        },
      ]
    : [];
  const isDoubtful = (line: AccountLine): boolean =>
    line.kind === 'unexplained' || (line.kind === 'typed' && isFarOff(line.typed, rulebook));
  return {
    previousDay: previous.day,
    from: account.from * then,
    to: account.to * now,
    lines: [
      ...account.lines.map((line) => ({
        what: wordsFor(line),
        points: line.points * then,
        doubtful: isDoubtful(line),
      })),
      ...converting,
    ],
  };
}
