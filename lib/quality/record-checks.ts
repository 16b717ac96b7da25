import { groupBy } from '../engine/collections';
import { addDays, dayFromNumber, daysBetween, isWeekend, type Day } from '../engine/day';
import { dec, timesFraction } from '../engine/decimal';
import { CalculationError } from '../engine/errors';
import type { Listing } from '../engine/market/listing';
import type { Market } from '../engine/market/market';
import { Pricing } from '../engine/market/pricing';
import type { ActionRow, PriceAction } from '../engine/market/rows';
import { offTickUpTo } from '../files/adjusted-closes';
import { ACTION_NAMES, termsIn } from '../wording/actions';
import { formatDay, formatNumber, plural } from '../wording/format';
import type { Finding } from './findings';
import { showNoActions } from './price-checks';

// What a security's rows say against each other, and against its calendar.

/** No company pays the same amount, or splits the same way, twice in so few days. */
const REPEAT_DAYS = 7;
/** Few issues or buy-backs change a company so much between two rows. */
const SHARES_FACTOR = 5;

/** Only a multiplication leaves so many. */
const FLOAT_DECIMALS = 7;

/** Closes that lie off any tick, beside actions that they seem to contain. */
export function adjustedFindings(market: Market, listing: Listing): Finding[] {
  const upTo = listing.actions.rows.length > 0 ? offTickUpTo(listing.prices) : undefined;
  const first = upTo && dayFromNumber(listing.prices.days[0]);
  const contained = first ? listing.actions.between(first, addDays(upTo, 4)) : [];
  if (!first || contained.length === 0) return [];
  if (listing.prices.closes.scale < FLOAT_DECIMALS && !showNoActions(market, listing, upTo)) return [];
  const message = `The closes up to ${formatDay(upTo)} lie off any tick size. If they are adjusted, ${plural(contained.length, 'action')} on record would count twice.`;
  return [{ check: 'adjusted', subject: listing.id, day: first, message }];
}

function repeatedActions(market: Market, { id, actions: { rows } }: Listing): Finding[] {
  const terms = ({ amount, ratio, price, other_id }: PriceAction): string => [amount, ratio, price, other_id].join();
  return rows.flatMap((action, i): Finding[] => {
    const twin = rows
      .slice(Math.max(0, i - 3), i)
      .find(
        (other) =>
          other.type === action.type &&
          daysBetween(other.ex_date, action.ex_date) <= REPEAT_DAYS &&
          terms(other) === terms(action),
      );
    if (!twin) return [];
    const message = `The same ${ACTION_NAMES[action.type].toLowerCase()} (${termsIn(market, action)}) is on record for ${formatDay(twin.ex_date)} too.`;
    return [{ check: 'repeated', subject: id, day: action.ex_date, message }];
  });
}

/** One finding for all of them. A vendor that fills a holiday with the close before does no harm. */
function closesOnClosedDays(market: Market, { id, security, prices: { days, closes } }: Listing): Finding[] {
  const calendar = market.calendars.get(security.exchange);
  const closed: Day[] = [];
  days.forEach((number, i) => {
    const day = dayFromNumber(number);
    if (closes.units[i] !== closes.units[i - 1] && !calendar.isOpen(day)) closed.push(day);
  });
  if (closed.length === 0) return [];
  const more =
    closed.length > 1
      ? `, and on ${plural(closed.length - 1, 'more such day')}, last on ${formatDay(closed[closed.length - 1])}`
      : '';
  const advice = closed.every(isWeekend) ? 'The dates may be a day off.' : 'Either the date or the calendar is wrong.';
  return [
    {
      check: 'closed-day',
      subject: id,
      day: closed[0],
      message: `There is a new close although ${security.exchange} was closed${more}. ${advice}`,
    },
  ];
}

function jumpsInShares(market: Market, listing: Listing, days?: ReadonlySet<Day>): Finding[] {
  const pricing = new Pricing(market, { currency: listing.security.currency, decimals: {} });
  return listing.shares.rows.flatMap(({ date, shares }, i, rows): Finding[] => {
    if (i === 0 || days?.has(date) === false) return [];
    const expected = timesFraction(dec(rows[i - 1].shares), pricing.countFactor(listing, rows[i - 1].date, date));
    const factor = Math.abs(Math.log(Number(shares) / expected.toNumber()));
    if (factor < Math.log(SHARES_FACTOR)) return [];
    const isUnit = [1e3, 1e6].some((unit) => Math.abs(factor - Math.log(unit)) < Math.log(2));
    const message = `The share count is ${formatNumber(shares)}, where about ${formatNumber(expected, 0)} was to be expected.${isUnit ? ' One of them may be in thousands or millions.' : ''}`;
    return [{ check: 'share-jump', subject: listing.id, day: date, message }];
  });
}

/** On some days only, where they are given. */
export function shareJumps(market: Market, listing: Listing, days?: ReadonlySet<Day>): Finding[] {
  try {
    return jumpsInShares(market, listing, days);
  } catch (error) {
    // An action that cannot be valued stops a calculation, which says why.
    if (error instanceof CalculationError) return [];
    throw error;
  }
}

function actionsAfterExit({ id, exit }: Listing, all: readonly ActionRow[]): Finding[] {
  const later = exit && exit.type !== 'insolvency' ? all.filter(({ ex_date }) => ex_date > exit.ex_date) : [];
  if (!exit || later.length === 0) return [];
  const message = `Its ${ACTION_NAMES[exit.type].toLowerCase()} of ${formatDay(exit.ex_date)} ends it, so ${plural(later.length, 'later action')} can have no effect.`;
  return [{ check: 'after-exit', subject: id, day: exit.ex_date, message }];
}

export function recordFindings(market: Market): Finding[] {
  const actions = groupBy(market.data.actions ?? [], ({ id }) => id);
  return market.listings.flatMap((listing) => [
    ...[adjustedFindings, repeatedActions, closesOnClosedDays, shareJumps].flatMap((check) => check(market, listing)),
    ...actionsAfterExit(listing, actions.get(listing.id) ?? []),
  ]);
}
