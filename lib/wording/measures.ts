import type { Grouping, Measure, Window } from '../engine/rulebook/measure-schema';
import { exact, formatAmount, formatLargeAmount, formatNumber, formatPercent, plural } from './format';

export const windowName = (window: Window): string =>
  'months' in window ? `${window.months}-month` : `${window.days}-day`;

const NAMES = {
  'market-cap': 'market cap',
  'free-float-cap': 'free-float cap',
  'issuer-market-cap': "the company's market cap",
  'theme-score': 'theme score',
  price: 'price',
} as const;

export function measureName(measure: Measure): string {
  if (typeof measure === 'string') return NAMES[measure];
  if ('adv' in measure) return `${windowName(measure.adv)} ADV`;
  if ('volatility' in measure) return `${measure.volatility.days}-day volatility`;
  if ('dividendYield' in measure) return `${measure.dividendYield.months}-month dividend yield`;
  if ('field' in measure) return `“${measure.field}”`;
  if ('inverse' in measure)
    return `1 / ${typeof measure.inverse === 'object' && 'product' in measure.inverse ? `(${measureName(measure.inverse)})` : measureName(measure.inverse)}`;
  if ('product' in measure) return measure.product.map(measureName).join(' × ');
  const { months, skip } = measure.momentum;
  return `${months}-month momentum${skip ? ` without the last ${skip === 1 ? 'month' : plural(skip, 'month')}` : ''}`;
}

/** An `amount` and a `price` are in the index currency. */
export type MeasureUnit = 'amount' | 'price' | 'percent' | 'number';

export function unitOf(measure: Measure): MeasureUnit {
  if (typeof measure === 'string')
    return measure === 'theme-score' ? 'number' : measure === 'price' ? 'price' : 'amount';
  if ('adv' in measure) return 'amount';
  return 'volatility' in measure || 'momentum' in measure || 'dividendYield' in measure ? 'percent' : 'number';
}

export const isMoney = (measure: Measure): boolean => ['amount', 'price'].includes(unitOf(measure));

/** With its currency, where it is money. */
export const inCurrency = (measure: Measure, currency: string, text: string): string =>
  isMoney(measure) ? `${currency} ${text}` : text;

/** A rulebook's own figure, with all of its digits. */
export const formatBound = (measure: Measure, bound: string): string =>
  unitOf(measure) === 'percent' ? formatPercent(bound) : formatAmount(bound);

/** A company's figure. It is cut off, and beyond an upper bound rounded up: 249,999.70 must not read as the 250,000 that it misses. */
export function formatValue(measure: Measure, value: string, up = false): string {
  const unit = unitOf(measure);
  const decimals = unit === 'amount' || exact(value).abs().gte(1e6) ? 0 : 4;
  const scaled = exact(value).times(10 ** decimals);
  const cut = (up ? scaled.ceil() : scaled.floor()).div(10 ** decimals);
  return unit === 'percent' ? formatPercent(cut, 2) : formatNumber(cut);
}

/** To some significant digits, for a sentence. */
export function formatRoughly(measure: Measure, value: string, digits = 3): string {
  const cut = exact(value).toSignificantDigits(digits);
  return unitOf(measure) === 'percent' ? formatPercent(cut) : formatLargeAmount(cut);
}

export function groupingName(per: Grouping = 'security', many = false): string {
  if (typeof per === 'object') return `“${per.field}” group${many ? 's' : ''}`;
  return many ? per.replace(/y$/, 'ie') + 's' : per;
}
