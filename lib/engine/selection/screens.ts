import { compare, dec, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import { isListedAs } from '../market/venues';
import { boundsFor, screenedBy, type Bounds } from '../rulebook/measures-used';
import type { Screen } from '../rulebook/selection-schema';
import { fieldText, isFigure, measureOf } from './measures';
import type { SelectionDay } from './selection-day';
import type { Check } from './types';

export function applyScreen(on: SelectionDay, screen: Screen, listing: Listing, current: boolean): Check {
  const { market, day } = on;
  const { country, restricted } = listing.security;

  switch (screen.type) {
    case 'theme': {
      const row = market.themeRow(screen.theme, listing.id, day);
      return { passed: row?.relevant === true, found: row?.date };
    }
    case 'list':
      return { passed: market.isMember(screen.list, listing.id, day) };
    case 'country': {
      const among = (names: string[]): boolean =>
        names.flatMap((name) => market.countries(name, day)).includes(country);
      return { passed: (!screen.in || among(screen.in)) && !among(screen.notIn ?? []), found: country };
    }
    case 'currency':
      return { passed: screen.in.includes(listing.quoteCurrency(day)), found: listing.quoteCurrency(day) };
    case 'unrestricted':
      return { passed: !restricted };
    case 'primary-listing':
      return { passed: isListedAs('primary', listing.security), found: listing.security.exchange };
    case 'regulated-exchange':
      return { passed: isListedAs('regulated', listing.security), found: listing.security.exchange };
    case 'history':
      return { passed: on.tradedBy(listing, on.daysAgo(screen.days)), found: listing.firstCloseDay };
    case 'field': {
      const found = fieldText(on, screen.field, listing);
      const isAmong = (texts: string[] = []): boolean =>
        texts.some((text) => found !== undefined && isSameText(text, found));
      return { passed: (!screen.in || isAmong(screen.in)) && !isAmong(screen.notIn), found };
    }
    default:
      return againstBounds(measureOf(on, screenedBy(screen), listing), boundsFor(screen, current));
  }
}

/** YAML makes a number of a code such as 010 or 64.10, which must still find it. */
const isSameText = (a: string, b: string): boolean => a === b || (isFigure(a) && isFigure(b) && dec(a).eq(b));

function againstBounds(amount: Dec | undefined, { min, above, max }: Bounds): Check {
  const [threshold, most] = [min ?? above, max].map((text) => (text === undefined ? undefined : dec(text)));
  const passed =
    !!amount &&
    (!threshold || compare(amount, threshold) >= (above === undefined ? 0 : 1)) &&
    (!most || compare(amount, most) <= 0);
  return most ? { passed, amount, threshold, most } : { passed, amount, threshold };
}
