import { lastAtMost } from '../../engine/collections';
import { addDays, dayFromNumber, dayNumber, later, type Day } from '../../engine/day';
import { dec, fraction, fractionValue, ONE, type Dec } from '../../engine/decimal';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import type { ActionRow } from '../../engine/market/rows';
import { valueAt } from '../../engine/market/scaled-column';
import { formatDay, listed, plural } from '../../wording/format';
import { isUnmoved, isVisible, offTickUpTo } from '../adjusted-closes';
import type { Mapping } from '../tables/mapping';
import type { Notes } from '../tables/notes';
import type { NumberedRow } from '../tables/read-table';
import type { Download } from './shape';

/** One security's part of a price history. */
export interface History {
  id: string;
  closes: PriceColumn;
  actions: NumberedRow<ActionRow>[];
}

/** What its header tells. */
export interface HistoryHeader {
  hasAdjustedClose: boolean;
  /** Its only close is called adjusted. */
  isAdjusted: boolean;
  /** "Stock Splits" is the column of a source that divides its closes by them, and by dividends where it has no adjusted close. */
  hasStockSplits: boolean;
}

/** As many digits as a single float holds. */
const DIGITS = 7;

const factorOf = ({ ratio = '1' }: ActionRow): Dec => fractionValue(fraction(ratio));

/** Whether the closes are divided by a split already: as they show, or for a small one as the header suggests. */
function isTakenOut({ days, closes }: PriceColumn, split: ActionRow, { hasStockSplits }: HistoryHeader): boolean {
  const before = lastAtMost(days, dayNumber(split.ex_date) - 1);
  if (before < 0 || before + 1 === days.length) return hasStockSplits;
  const [from, to] = [before, before + 1].map((i) => valueAt(closes, i).toNumber());
  const expected = from / factorOf(split).toNumber();
  return isVisible(from, expected) ? isUnmoved({ from, to, expected }) : hasStockSplits;
}

/** A dividend on a split's day is paid on the shares before it. Vendors differ on that, so it is held against the others. */
function dividendFactor(dividend: ActionRow, all: readonly ActionRow[], since: (day: Day) => Dec): Dec {
  const { amount = '0', ex_date } = dividend;
  const [before, after] = [since(addDays(ex_date, -1)), since(ex_date)];
  const other = all.find((each) => each.amount && since(addDays(each.ex_date, -1)).eq(since(each.ex_date)));
  const off = (factor: Dec): number =>
    Math.abs(
      Math.log(
        dec(amount)
          .times(factor)
          .div(before)
          .div(other?.amount ?? 1)
          .toNumber(),
      ),
    );
  return other && off(after) < off(before) ? after : before;
}

/** Multiplies out splits. */
function undivided(
  { id, closes: { days, rows, closes, volumes }, actions }: History,
  splits: readonly ActionRow[],
): History {
  const since = (day: Day): Dec =>
    splits.filter(({ ex_date }) => ex_date > day).reduce((factor, split) => factor.times(factorOf(split)), ONE);
  const times = (value: Dec, factor: Dec): string =>
    (factor.eq(1) ? value : value.times(factor).toSignificantDigits(DIGITS)).toFixed();
  const builder = new PriceColumnsBuilder();
  Array.from(days, dayFromNumber).forEach((day, i) => {
    const factor = since(day);
    builder.add(id, day, times(valueAt(closes, i), factor), valueAt(volumes, i).div(factor).toFixed(0), rows[i]);
  });
  return {
    id,
    closes: builder.build().get(id) as PriceColumn,
    actions: actions.map(({ row, values }) => ({
      row,
      values: values.amount
        ? {
            ...values,
            amount: times(
              dec(values.amount),
              dividendFactor(
                values,
                actions.map((each) => each.values),
                since,
              ),
            ),
          }
        : values,
    })),
  };
}

/** Gives the closes as traded where the file tells them. Otherwise it gives them without the actions that they contain. */
export function asTraded(
  given: History,
  header: HistoryHeader,
  said: Mapping['closes'],
  notes: Notes,
): History & { download: Download } {
  const { id, closes, actions } = given;
  const [from, to] = [0, closes.days.length - 1].map((i) => dayFromNumber(closes.days[i]));
  if (said === 'traded') return { ...given, download: { id, from, to } };

  const all = actions.map(({ values }) => values);
  const splits = all.filter((action) => action.type === 'split' && isTakenOut(closes, action, header));
  const history = splits.length > 0 ? undivided(given, splits) : given;
  const offTick = offTickUpTo(history.closes);
  const lastDividend = all
    .flatMap(({ amount, ex_date }) => (amount && ex_date > from ? addDays(ex_date, -1) : []))
    .sort()
    .at(-1);
  const isAdjusted = said === 'adjusted' || header.isAdjusted;
  const byHeader = header.hasStockSplits && !header.hasAdjustedClose ? lastDividend : undefined;
  const upTo = isAdjusted ? to : [offTick, byHeader].filter((day) => day !== undefined).reduce(later, '') || undefined;

  if (upTo && (isAdjusted || !header.hasAdjustedClose)) {
    const why = isAdjusted || !offTick ? '' : ': they lie off any tick size';
    const dropped =
      all.length > 0
        ? ` Its ${plural(all.length, 'dividend or split', 'dividends and splits')} would count twice, and ${all.length > 1 ? 'are' : 'is'} passed over.`
        : '';
    notes.add(
      `The closes of ${id} up to ${formatDay(upTo)} are adjusted, and not as traded${why}.${dropped} Market caps, and every level but a gross one, need the closes as traded.`,
    );
    return { id, closes, actions: [], download: { id, from, to, adjustedUpTo: upTo, forDividends: true } };
  }
  if (splits.length > 0)
    notes.add(
      `The file had divided the earlier closes and dividends of ${id} by its split of ${listed(splits.map(({ ex_date }) => formatDay(ex_date)))}. They and the volumes are stored as traded.`,
    );
  for (const { amount, ex_date } of history.actions.map(({ values }) => values))
    if (amount && all.some((other) => other.type === 'split' && other.ex_date === ex_date))
      notes.add(
        `The dividend of ${id} on the day of its split, ${formatDay(ex_date)}, is stored as ${amount} for each share before the split. Check it: vendors differ.`,
      );
  if (upTo)
    notes.add(
      `The closes of ${id} up to ${formatDay(upTo)} lie off any tick size, so they are probably adjusted for a split that the file does not give. Market caps need the closes as traded.`,
    );
  return { ...history, download: { id, from, to, adjustedUpTo: upTo } };
}
