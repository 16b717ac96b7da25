import type { Day } from '../../../engine/day';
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
  const { from, to, lines } = accountFor(calculator, previous, state);
  const isDoubtful = (line: AccountLine): boolean =>
    line.kind === 'unexplained' || (line.kind === 'typed' && isFarOff(line.typed, rulebook));
  return {
    previousDay: previous.day,
    from,
    to,
    lines: lines.map((line) => ({ what: wordsFor(line), points: line.points, doubtful: isDoubtful(line) })),
  };
}
