import type { Day } from '../../engine/day';
import { dec, fraction } from '../../engine/decimal';
import { isMinorUnit } from '../../engine/market/exchange-rates';
import { isPriceAction } from '../../engine/market/listing';
import type { ActionRow, ActionType, MarketRows } from '../../engine/market/rows';

/** What is wrong with a row as a whole. */
export interface Fault {
  column: string;
  message: string;
}

const TERMS = ['amount', 'ratio', 'price', 'other_id'] as const;

const NEEDS: Record<ActionType, readonly (typeof TERMS)[number][]> = {
  cash_dividend: ['amount'],
  special_dividend: ['amount'],
  distribution_in_kind: ['ratio', 'other_id'],
  spin_off: ['ratio', 'other_id'],
  rights_issue: ['ratio', 'price'],
  repurchase: ['ratio', 'price'],
  stock_distribution: ['ratio'],
  split: ['ratio'],
  merger: [],
  takeover: [],
  delisting: [],
  nationalisation: [],
  insolvency: [],
  takeover_bid: [],
  insolvency_end: [],
};

/** What a type can have besides. An exit can have them all. */
const MAY_HAVE: Partial<typeof NEEDS> = {
  spin_off: ['price'],
  rights_issue: ['amount'],
  insolvency_end: [],
};

/** A term that would make no difference, although its author expects one. Vendors fill unused cells with 0, or a ratio of 1. */
function idleTerm(action: ActionRow): Fault | undefined {
  const { type, amount, price, ratio, other_id } = action;
  const allowed: readonly string[] = MAY_HAVE[type] ?? (isPriceAction(action) ? [] : TERMS);
  const column = TERMS.find(
    (name) =>
      action[name] !== undefined &&
      !NEEDS[type].includes(name) &&
      !allowed.includes(name) &&
      action[name] !== (name === 'ratio' ? '1' : '0'),
  );
  if (column) return { column, message: `must be empty: a ${type} has no such term` };
  if (isPriceAction(action)) return undefined;
  if (ratio && !other_id && !price)
    return { column: 'other_id', message: 'is empty, but an offer of shares needs the buyer' };
  return fault(
    !!amount && !!price && !ratio && !dec(amount).isZero() && !dec(amount).eq(price),
    'amount',
    'differs from the price, which is what the whole offer is worth. Keep one',
  );
}

function actionFault(action: ActionRow): Fault | undefined {
  const column = NEEDS[action.type].find((name) => action[name] === undefined);
  if (column) return { column, message: `is empty, but a ${action.type} needs it` };
  if (action.tax !== undefined && action.type !== 'cash_dividend' && action.type !== 'special_dividend')
    return { column: 'tax', message: 'must be empty: only a dividend is taxed' };

  if (action.other_id === action.id) return { column: 'other_id', message: 'must be another security' };
  const ratio = action.type === 'repurchase' && fraction(action.ratio ?? '0');
  if (ratio && ratio.over.gte(ratio.under))
    return { column: 'ratio', message: 'must be below 1: it is the part of the shares bought back' };
  return idleTerm(action);
}

const fault = (when: boolean, column: string, message: string): Fault | undefined =>
  when ? { column, message } : undefined;

const periodFault = ({ from, to }: { from?: Day; to?: Day }): Fault | undefined =>
  fault(!!from && !!to && to < from, 'to', 'lies before the from date');

export const ROW_RULES: { [Table in keyof MarketRows]?: (row: MarketRows[Table]) => Fault | undefined } = {
  actions: actionFault,
  fx: ({ base, quote }) =>
    fault(base === quote, 'quote', 'is the same as the base') ??
    fault(
      isMinorUnit(base) || isMinorUnit(quote),
      isMinorUnit(base) ? 'base' : 'quote',
      'is a minor unit. Give the rate of its whole currency',
    ),
  currency_changes: ({ old_currency, new_currency }) =>
    fault(old_currency === new_currency, 'new_currency', 'is the same as the old one'),
  lists: periodFault,
  country_groups: periodFault,
  fundamentals: ({ period_end, published }) =>
    fault(published < period_end, 'published', 'lies before the end of the period'),
  compositions: ({ weight, shares }) =>
    fault(!weight && !shares, 'weight', 'is empty, and there is no number of shares. Give one of them') ??
    fault(!!weight && !!shares, 'weight', 'stands beside a number of shares. Give only one of them'),
};
