import { cached } from '../engine/collections';
import { dateOf, monthOf, yearOf, type Day } from '../engine/day';
import { dec, fixed, fromStatistic, isDec, type Dec } from '../engine/decimal';

/** Exact text, a decimal, or a statistic. */
export type Figure = string | number | Dec;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');

export const exact = (value: Figure): Dec =>
  isDec(value) ? value : typeof value === 'number' ? fromStatistic(value) : dec(value);

const shortMonth = (day: Day): string => MONTH_NAMES[monthOf(day) - 1].slice(0, 3);

/** 20 Sep 2019: nobody can take the day for the month. */
export const formatDay = (day: Day): string => `${dateOf(day)} ${shortMonth(day)} ${yearOf(day)}`;
export const formatShortMonth = (day: Day): string => `${shortMonth(day)} ${yearOf(day)}`;
export const formatMonth = (day: Day): string => `${MONTH_NAMES[monthOf(day) - 1]} ${yearOf(day)}`;

const clocks = new Map<string, Intl.DateTimeFormat>();

/** What a zone's clocks show at an ISO timestamp, with the short name that the zone has then. */
export function clockAt(moment: string, timeZone = 'UTC'): { day: Day; time: string; zone: string } {
  if (timeZone === 'UTC') return { day: moment.slice(0, 10), time: moment.slice(11, 16), zone: timeZone };
  const clock = cached(clocks, timeZone, () => {
    const digits = { year: 'numeric', month: '2-digit', day: '2-digit', hour: '2-digit', minute: '2-digit' } as const;
    // Each English has names only for the zones near it, and offsets for the rest.
    return new Intl.DateTimeFormat(timeZone.startsWith('America/') ? 'en-US' : 'en-GB', {
      ...digits,
      hourCycle: 'h23',
      timeZone,
      timeZoneName: 'short',
    });
  });
  const { year, month, day, hour, minute, timeZoneName } = Object.fromEntries(
    clock.formatToParts(new Date(moment)).map(({ type, value }) => [type, value]),
  );
  return { day: `${year}-${month}-${day}`, time: `${hour}:${minute}`, zone: timeZoneName };
}

export function formatMoment(moment: string, timeZone?: string): string {
  const { day, time, zone } = clockAt(moment, timeZone);
  return `${formatDay(day)}, ${time} ${zone}`;
}

/** With thousands separators and a true minus sign. With no decimals given, it has as many as the value. */
export function formatNumber(value: Figure, decimals?: number): string {
  const text = fixed(exact(value), decimals);
  const [whole, fraction] = text.replace('-', '').split('.');
  const sign = text.startsWith('-') && /[1-9]/.test(text) ? '−' : '';
  return sign + whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

/** With the decimals that it is written with, noughts included. */
export const formatLevel = (level: string): string => formatNumber(level, level.split('.').at(1)?.length ?? 0);

export const formatPercent = (value: Figure, decimals?: number): string =>
  `${formatNumber(exact(value).times(100), decimals)}%`;

/** A change, with its sign. */
export function formatChange(value: Figure, decimals = 2): string {
  const text = formatPercent(value, decimals);
  return text.startsWith('−') || !/[1-9]/.test(text) ? text : `+${text}`;
}

/** A round amount in words: 250 million. Any other stays in digits. */
export function formatAmount(value: Figure): string {
  const amount = exact(value);
  for (const [unit, name] of [
    [1e9, 'billion'],
    [1e6, 'million'],
  ] as const) {
    if (amount.gte(unit) && amount.div(unit).decimalPlaces() <= 1) return `${formatNumber(amount.div(unit))} ${name}`;
  }
  return formatNumber(amount);
}

/** In millions or billions, with the digits that it has. */
export function formatLargeAmount(amount: Dec): string {
  if (amount.lt(1e6)) return formatNumber(amount);
  return amount.lt(1e9) ? `${formatNumber(amount.div(1e6))} million` : `${formatNumber(amount.div(1e9))} billion`;
}

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

export const listed = (items: readonly string[], last = 'and'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `auto-supplier` becomes "auto supplier". */
export const spelledOut = (name: string): string => name.replace(/[-_]+/g, ' ');

/** Made when it is first needed: its data takes 20 ms to load. */
let regions: Intl.DisplayNames | undefined;
export const countryName = (code: string): string =>
  /^[A-Z]{2}$/.test(code) ? ((regions ??= new Intl.DisplayNames('en', { type: 'region' })).of(code) ?? code) : code;

/** For matching what someone types: no case and no accents. */
export const folded = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** The first few of some names, and how many more there are. */
export const someOf = (names: readonly string[], most = 8): string =>
  listed(names.length > most ? [...names.slice(0, most), plural(names.length - most, 'other')] : names);

/** With one full stop, also where it ends in a name such as Acme Inc. */
export const sentence = (text: string): string => (/[.!?]$/.test(text) ? text : `${text}.`);
