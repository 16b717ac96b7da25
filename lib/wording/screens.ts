import type { RankRule, Screen, Window } from '../engine/rulebook/selection-schema';
import type { Check } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { capitalised, countryName, exact, formatAmount, formatDay, formatNumber, listed, spelledOut } from './format';

export type AmountScreen = Extract<Screen, { type: 'adv' | 'market-cap' | 'free-float-cap' }>;

export const isAmountScreen = (screen: Screen): screen is AmountScreen =>
  screen.type === 'adv' || screen.type === 'market-cap' || screen.type === 'free-float-cap';

export const windowName = (window: Window): string =>
  'months' in window ? `${window.months}-month` : `${window.days}-day`;

export const SIZE_NAMES = {
  'market-cap': 'market cap',
  'free-float-cap': 'free-float cap',
  'issuer-market-cap': "the company's market cap",
} as const;

const amountName = (screen: AmountScreen): string =>
  screen.type === 'adv' ? `${windowName(screen.window)} ADV` : SIZE_NAMES[screen.type];

/** A heading of a word or two. */
export function screenName(screen: Screen): string {
  if (isAmountScreen(screen)) return capitalised(amountName(screen));
  return {
    theme: 'Theme',
    list: 'Parent list',
    country: 'Country',
    currency: 'Currency',
    unrestricted: 'Tradable',
    'primary-listing': 'Primary listing',
    'regulated-exchange': 'Regulated',
    history: 'First close',
  }[screen.type];
}

const places = (names: readonly string[], last: string): string =>
  listed(
    names.map((name) => (/^[A-Z]{2}$/.test(name) ? countryName(name) : `${spelledOut(name)} markets`)),
    last,
  );

/** What the screen asks for, to follow "A company needs to be" or to stand alone. */
export function screenRule(screen: Screen, currency: string): string {
  switch (screen.type) {
    case 'theme':
      return `relevant to the theme “${spelledOut(screen.theme)}”`;
    case 'list':
      return `a member of the list ${screen.list}`;
    case 'country':
      return `listed ${screen.in ? `in ${places(screen.in, 'or')}` : 'anywhere'}${screen.notIn?.length ? `, but not in ${places(screen.notIn, 'or')}` : ''}`;
    case 'currency':
      return `quoted in ${listed(screen.in, 'or')}`;
    case 'unrestricted':
      return 'free of trading restrictions';
    case 'primary-listing':
      return 'in its primary listing';
    case 'regulated-exchange':
      return 'listed on a regulated exchange';
    case 'history':
      return `first traded at least ${screen.days} calculation days ago`;
    default: {
      const threshold = `${screen.min === undefined ? 'above' : 'of at least'} ${currency} ${formatAmount(screen.min ?? screen.above ?? 0)}`;
      return `${amountName(screen)} ${threshold}${screen.minCurrent ? ` (${formatAmount(screen.minCurrent)} for a current component)` : ''}${'days' in screen && screen.days ? ", over all of its exchange's full days" : ''}`;
    }
  }
}

/** The threshold alone, short enough for a column heading. */
export function screenThreshold(screen: Screen, currency: string): string | undefined {
  if (!isAmountScreen(screen)) return undefined;
  const current = screen.minCurrent ? `\ncurrent ≥ ${formatAmount(screen.minCurrent)}` : '';
  return `${screen.min === undefined ? '>' : '≥'} ${currency} ${formatAmount(screen.min ?? screen.above ?? 0)}${current}`;
}

/** Why a company fails the screen, as a sentence. */
export function screenFailure(screen: Screen, check: Stored<Check>, current: boolean, currency: string): string {
  switch (screen.type) {
    case 'theme':
      return check.found
        ? `Judged not relevant to the theme as of ${formatDay(check.found)}.`
        : 'Not assessed as relevant to the theme.';
    case 'list':
      return `Not a member of the list ${screen.list}.`;
    case 'country':
      return `Its country of listing, ${countryName(check.found ?? '')}, is not eligible.`;
    case 'currency':
      return `Quoted in ${check.found}, not in ${listed(screen.in, 'or')}.`;
    case 'unrestricted':
      return 'Trading in it is restricted.';
    case 'primary-listing':
      return `Its line on ${check.found} is not the company's primary listing.`;
    case 'regulated-exchange':
      return `Its line on ${check.found} does not count as one on a regulated exchange.`;
    case 'history':
      return `Its first close${check.found ? `, on ${formatDay(check.found)},` : ''} is less than ${screen.days} calculation days ago.`;
    default: {
      if (check.amount === undefined || check.threshold === undefined)
        return `Its ${amountName(screen)} cannot be worked out.`;
      // Cut off, not rounded: 249,999.70 must not read as the 250,000 that it misses.
      const amount = formatNumber(exact(check.amount).floor());
      const relation = screen.min === undefined && !(current && screen.minCurrent) ? 'is not above' : 'is below';
      const whose = screen.minCurrent ? `for a ${current ? 'current' : 'new'} member` : 'required';
      return `${screenName(screen)} ${currency} ${amount} ${relation} the ${formatAmount(check.threshold)} ${whose}.`;
    }
  }
}

/** What tells lines, or companies with the same score, apart. */
export const measureName = (measure: RankRule['ties'][number]): string =>
  typeof measure === 'string' ? SIZE_NAMES[measure] : `${windowName(measure.adv)} ADV`;
