import type { IndexState } from '../../../engine/calculator';
import { daysBetween } from '../../../engine/day';
import type { ActionRow } from '../../../engine/market/rows';
import { accountFor, describeTyped, farOffIn } from '../../../quality/account-for';
import type { TypedPrice } from '../../../quality/guard/account';
import { formatChange, formatDay } from '../../../wording/format';
import { amendActionPath } from '../../../wording/paths';
import { declinedOf } from '../../decisions/correction/correction';
import type { DayFlag } from '../../record/indices/day-flag';
import type { Resumed } from '../../record/indices/replay';
import type { StoredIndex } from '../../record/indices/stored-index';
import { actionKey } from '../../record/market/new-rows';
import { meantPrices } from '../../record/proposals/meant-prices';

/** Whether voters were shown this price beside a market's that was much the same, and were told that it is meant. */
async function wasShown(typed: TypedPrice, { id: indexId, rulebook }: StoredIndex): Promise<boolean> {
  const ratio = ({ price, market }: TypedPrice): number => price / market;
  return (await meantPrices(indexId)).some(
    (shown) =>
      shown.id === typed.id &&
      // A closure can have moved its day.
      Math.abs(daysBetween(shown.day, typed.day)) <= 7 &&
      Math.abs(ratio(typed) - ratio(shown)) <= ratio(shown) * Number(rulebook.checks.move),
  );
}

const wayToMend = (exit: ActionRow | undefined): Pick<DayFlag, 'path' | 'pathTitle'> =>
  exit ? { path: amendActionPath(actionKey(exit)), pathTitle: 'Amend or cancel this action' } : {};

/** The last guard: what a day's account leaves unexplained, or puts down to a price that is far from the market's. */
export async function guardFlags(
  index: StoredIndex,
  variants: readonly Resumed[],
  previous: readonly IndexState[],
  states: readonly IndexState[],
): Promise<DayFlag[]> {
  const flags: DayFlag[] = [];
  // The default variant comes last, so that its figures stand in a flag that all of them raise.
  for (const [i, { variant, calculator }] of [...variants.entries()].reverse()) {
    const [before, { day }] = [previous[i].day, states[i]];
    const account = accountFor(calculator, previous[i], states[i]);
    const share = (points: number): string =>
      formatChange(points / account.from, Math.abs(points) < account.from / 1000 ? 4 : 2);
    for (const { points, typed } of farOffIn(account, calculator.on(day).rulebook))
      if (!(await wasShown(typed, index)))
        flags.push({
          key: `typed ${typed.id} ${day} ${typed.price}`,
          message: `${describeTyped(calculator.market, typed)} That moves the level by ${share(points)}.`,
          ...wayToMend(
            calculator.market.listing(typed.id).exitBy(day) ??
              calculator.market.listing(typed.id).bids.rows.find(({ ex_date }) => ex_date === typed.day),
          ),
        });
    for (const { kind, points } of account.lines) {
      const key = `${kind} ${variant} ${day} ${points.toPrecision(6)}`;
      if (kind === 'unexplained')
        flags.push({
          key,
          message: `The ${variant} level moves by ${share(points)} that no price, rate, adjustment or cost explains.`,
        });
      else if (kind === 'revalued' && !(await declinedOf(index)).some(({ upTo }) => upTo >= before))
        flags.push({
          key,
          message: `The data for ${formatDay(before)} has changed since its level, which moves the ${variant} level by ${share(points)}.`,
        });
    }
  }
  return flags;
}
