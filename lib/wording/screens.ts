import { boundsFor, isMeasured, screenedBy, type Bounds } from '../engine/rulebook/measures-used';
import type { Screen } from '../engine/rulebook/selection-schema';
import type { Check } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { capitalised, countryName, exact, formatDay, listed, spelledOut } from './format';
import { formatBound, formatValue, inCurrency, measureName } from './measures';

/** A heading of a word or two. */
export function screenName(screen: Screen): string {
  if (isMeasured(screen)) return capitalised(measureName(screenedBy(screen)).replace(/^“(.*)”$/, '$1'));
  if (screen.type === 'field') return capitalised(screen.field);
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
    case 'field':
      return `with “${screen.field}” ${[screen.in && listed(screen.in, 'or'), screen.notIn && `other than ${listed(screen.notIn, 'or')}`].filter(Boolean).join(', and ')}`;
    default: {
      const measure = screenedBy(screen);
      const { min, above, max, minCurrent, maxCurrent }: Bounds = screen;
      const bound = (words: string, own?: string, current?: string): string | undefined =>
        own === undefined
          ? current &&
            `${words} ${inCurrency(measure, currency, formatBound(measure, current))} for a current component`
          : `${words} ${inCurrency(measure, currency, formatBound(measure, own))}${current ? ` (${formatBound(measure, current)} for a current component)` : ''}`;
      const bounds = [
        bound(above === undefined ? 'of at least' : 'above', min ?? above, minCurrent),
        bound('of at most', max, maxCurrent),
      ];
      return `${measureName(measure)} ${bounds.filter(Boolean).join(' and ')}${'days' in screen && screen.days ? ", over all of its exchange's full days" : ''}`;
    }
  }
}

/** The bounds alone, short enough for a column heading. */
export function screenThreshold(screen: Screen, currency: string): string | undefined {
  if (!isMeasured(screen)) return undefined;
  const measure = screenedBy(screen);
  const { min, above, max, minCurrent, maxCurrent }: Bounds = screen;
  const signed = (unit: (text: string) => string, ...bounds: [string, string | undefined][]): string =>
    bounds
      .flatMap(([sign, bound]) => (bound === undefined ? [] : `${sign} ${unit(formatBound(measure, bound))}`))
      .join(', ');
  const current = signed(String, ['≥', minCurrent], ['≤', maxCurrent]);
  return (
    signed((text) => inCurrency(measure, currency, text), ['≥', min], ['>', above], ['≤', max]) +
    (current && `\ncurrent ${current}`)
  );
}

/** The bound that a company's figure lies beyond, or else the lower one. */
export const lineOf = ({ amount, threshold, most }: Stored<Check>): string | undefined =>
  most !== undefined && amount !== undefined && exact(amount).gt(most) ? most : (threshold ?? most);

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
    case 'field':
      return check.found === undefined
        ? `It has no value for “${screen.field}”.`
        : `Its “${screen.field}” is ${check.found}, which is not eligible.`;
    default: {
      const [measure, { amount }, line] = [screenedBy(screen), check, lineOf(check)];
      if (amount === undefined || line === undefined) return `Its ${measureName(measure)} cannot be worked out.`;
      const isOver = exact(amount).gt(line);
      const bounds: Bounds = screen;
      const relation = isOver
        ? 'is above'
        : boundsFor(bounds, current).above === undefined
          ? 'is below'
          : 'is not above';
      const whose = (isOver ? bounds.maxCurrent : bounds.minCurrent)
        ? `for a ${current ? 'current' : 'new'} member`
        : isOver
          ? 'allowed'
          : 'required';
      return `${screenName(screen)} ${inCurrency(measure, currency, formatValue(measure, amount, isOver))} ${relation} the ${formatBound(measure, line)} ${whose}.`;
    }
  }
}
