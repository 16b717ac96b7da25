import type { Adjustment } from '../engine/basket/open';
import type { Listing } from '../engine/market/listing';
import type { Market } from '../engine/market/market';
import type { ActionRow, ActionType } from '../engine/market/rows';
import type { BasketRulebook } from '../engine/rulebook/schema';
import type { Stored } from '../engine/stored';
import { exact, formatNumber, type Figure } from './format';

export const ACTION_NAMES: Record<ActionType, string> = {
  cash_dividend: 'Cash dividend',
  special_dividend: 'Special dividend',
  distribution_in_kind: 'Distribution in kind',
  spin_off: 'Spin-off',
  rights_issue: 'Rights issue',
  repurchase: 'Repurchase',
  stock_distribution: 'Stock distribution',
  split: 'Split',
  merger: 'Merger',
  takeover: 'Takeover',
  delisting: 'Delisting',
  nationalisation: 'Nationalisation',
  insolvency: 'Insolvency',
  takeover_bid: 'Takeover bid',
  insolvency_end: 'End of insolvency',
};

export const formatMoney = (currency: string, amount: Figure): string =>
  `${currency} ${formatNumber(amount, Math.min(6, Math.max(2, exact(amount).decimalPlaces())))}`;

/** An action's terms as a company's notice would put them. `other` is the second company, where there is one. */
export function describeTerms(
  action: ActionRow,
  quoteCurrency: string,
  other?: { name: string; currency: string },
): string {
  const money = (amount: string | undefined, currency = action.currency ?? quoteCurrency): string =>
    formatMoney(currency, amount ?? 0);
  const [given, held = '1'] = (action.ratio ?? '').split(':');
  const shares = (kind = ''): string => `${given} ${kind}${given === '1' ? 'share' : 'shares'}`;
  const forEvery = `for every ${held} held`;
  const name = other?.name ?? action.other_id;

  switch (action.type) {
    case 'cash_dividend':
    case 'special_dividend':
      return `${money(action.amount)} a share${action.tax === undefined ? '' : `, with ${formatNumber(action.tax)}% tax withheld`}`;
    case 'distribution_in_kind':
      return `${shares()} of ${name} ${forEvery}`;
    case 'spin_off':
      return `${shares()} of ${name} ${forEvery}${action.price ? `, expected at ${money(action.price, action.currency ?? other?.currency)}` : ''}`;
    case 'rights_issue':
      return `${shares('new ')} ${forEvery}, at ${money(action.price)}${action.amount ? `, with a dividend disadvantage of ${money(action.amount)}` : ''}`;
    case 'repurchase':
      return `${shares()} bought back ${forEvery}, at ${money(action.price)}`;
    case 'stock_distribution':
      return `${shares('new ')} ${forEvery}`;
    case 'split':
      return `${shares()} in place of every ${held}`;
    case 'insolvency_end':
      return 'It is solvent again';
    case 'takeover_bid':
    case 'merger':
    case 'takeover':
    case 'delisting':
    case 'nationalisation':
    case 'insolvency': {
      const offer = [
        action.amount && `${money(action.amount)} a share`,
        action.ratio && name && `${shares()} of ${name} ${forEvery}`,
      ]
        .filter(Boolean)
        .join(', plus ');
      if (!action.price) return offer || 'At its market price';
      return offer ? `${offer}, valued at ${money(action.price)} a share in all` : `${money(action.price)} a share`;
    }
  }
}

const short = (value: Figure): string => formatNumber(exact(value).toDecimalPlaces(6));

/** The formulas of an adjustment, with its figures filled in. */
export function describeAdjustment(
  { price, shares, cash, countedCash, count, ignored, joins, atClose }: Stored<Adjustment>,
  formula: 'divisor' | 'shares',
): string {
  if (ignored) return `Ignored, because ${ignored}.`;
  const less = (amount: string): string =>
    `${short(price.before)} ${amount.startsWith('-') ? '+' : '−'} ${short(exact(amount).abs())}`;
  const reinvested =
    formula === 'shares' && !exact(countedCash).isZero() ? ` × ${short(price.before)} / (${less(countedCash)})` : '';
  const change = joins
    ? `${joins.id} joins with ${short(joins.shares)} shares.`
    : `Shares: ${short(shares.before)} × ${short(count)}${reinvested} = ${short(shares.after)}.`;
  return `Price: (${less(cash)}) / ${short(count)} = ${short(price.after)}. ${change}${atClose && !exact(countedCash).isZero() ? ' The dividend counts in the level, and is reinvested at the close.' : ''}`;
}

/** The two companies of an action, each with the currency that it is quoted in on the ex-date. */
export function companiesOf(
  market: Market,
  { id, other_id, ex_date }: ActionRow,
): { name: string; currency: string; other?: { name: string; currency: string } } {
  const of = (listing: Listing) => ({ name: listing.security.name, currency: listing.quoteCurrency(ex_date) });
  const other = market.find(other_id ?? '');
  return { ...of(market.listing(id)), other: other && of(other) };
}

export function termsIn(market: Market, action: ActionRow): string {
  const { currency, other } = companiesOf(market, action);
  return describeTerms(action, currency, other);
}

/** What an index does with an event that is no adjustment. */
export const TREATMENT_SENTENCES = {
  leaves: 'It leaves at the open, and its worth goes to the others.',
  frozen: 'It stays at this price until the next rebalance.',
  'frozen-at-market': 'It stays at its market price of the ex-date, whatever the offer, until the next rebalance.',
  insolvent: 'It stays at its market price until the next rebalance, and counts as 0 on a day without one.',
  solvent: 'It counts at its market price again, and can be selected.',
  none: 'Under these rules a bid changes nothing.',
};

export type Treatment = keyof typeof TREATMENT_SENTENCES;
export const TREATMENTS = Object.keys(TREATMENT_SENTENCES) as Treatment[];

export function treatmentOf({ type }: ActionRow, { exits, exitPrice }: BasketRulebook): Treatment {
  if (type === 'insolvency_end') return 'solvent';
  if (exits === 'remove') return type === 'takeover_bid' ? 'none' : 'leaves';
  return type === 'insolvency' ? 'insolvent' : exitPrice === 'market' ? 'frozen-at-market' : 'frozen';
}
