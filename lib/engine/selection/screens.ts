import { addDays } from '../day';
import { compare, dec, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import { isListedAs } from '../market/venues';
import type { Screen } from '../rulebook/selection-schema';
import type { SelectionDay } from './selection-day';
import type { Candidate, Check } from './types';

export const STALE_AFTER_DAYS = 30;

/** Ruling: what keeps a security out of every pool. */
export function unavailability({ day }: SelectionDay, listing: Listing): Candidate['unavailable'] {
  if (listing.exitBy(day)) return 'exited';
  if (!listing.shares.at(day)) return 'no-share-count';
  const lastClose = listing.lastCloseDay(day);
  return lastClose && lastClose >= addDays(day, -STALE_AFTER_DAYS) ? undefined : 'no-recent-close';
}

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
    case 'history': {
      const first = listing.firstCloseDay;
      return { passed: first !== undefined && first <= on.daysAgo(screen.days), found: first };
    }
    case 'market-cap':
    case 'free-float-cap':
      return againstThreshold(on.size(listing, screen.type), screen, current);
    case 'adv':
      return againstThreshold(on.adv(listing, screen.window, screen.days), screen, current);
  }
}

function againstThreshold(
  amount: Dec,
  screen: { min?: string; above?: string; minCurrent?: string },
  current: boolean,
): Check {
  const minimum = (current ? screen.minCurrent : undefined) ?? screen.min;
  const threshold = dec(minimum ?? screen.above ?? 0);
  const order = compare(amount, threshold);
  return { passed: minimum === undefined ? order > 0 : order >= 0, amount, threshold };
}
