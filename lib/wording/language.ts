import { dateOf, monthOf, yearOf, type Day } from '../engine/day';
import { formatMoney } from './actions';
import { formatDay, formatNumber, formatPercent, MONTH_NAMES, type Figure } from './format';

export const LANGUAGES = ['en', 'de'] as const;
export type Language = (typeof LANGUAGES)[number];

export const LANGUAGE_NAMES: Record<Language, string> = { en: 'English', de: 'Deutsch' };

export const languageOf = (wanted: string | null | undefined): Language =>
  LANGUAGES.find((each) => each === wanted) ?? 'en';

export const inEach = <T>(make: (language: Language) => T): Record<Language, T> => ({ en: make('en'), de: make('de') });

/** How a language writes dates and numbers. */
export interface Notation {
  day(day: Day): string;
  /** From 1. */
  month(month: number): string;
  number(value: Figure, decimals?: number): string;
  percent(value: Figure, decimals?: number): string;
  money(currency: string, amount: Figure): string;
}

const GERMAN_MONTHS = 'Januar Februar März April Mai Juni Juli August September Oktober November Dezember'.split(' ');

const swapMarks = (text: string): string => text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));

export const NOTATIONS: Record<Language, Notation> = {
  en: {
    day: formatDay,
    month: (month) => MONTH_NAMES[month - 1],
    number: formatNumber,
    percent: formatPercent,
    money: formatMoney,
  },
  de: {
    day: (day) => `${dateOf(day)}. ${GERMAN_MONTHS[monthOf(day) - 1]} ${yearOf(day)}`,
    month: (month) => GERMAN_MONTHS[month - 1],
    number: (value, decimals) => swapMarks(formatNumber(value, decimals)),
    percent: (value, decimals) => swapMarks(formatPercent(value, decimals)).replace('%', '\u00a0%'),
    money: (currency, amount) => `${swapMarks(formatMoney('', amount).trim())}\u00a0${currency}`,
  },
};
