import { groupBy, lastAtMost } from '../engine/collections';
import { addDays, dayFromNumber, dayNumber, daysBetween, type Day } from '../engine/day';
import { fromStatistic, type Dec } from '../engine/decimal';
import { CalculationError } from '../engine/errors';
import { termsOf, theoreticalPrice } from '../engine/market/action-terms';
import { isPriceAction, type Listing } from '../engine/market/listing';
import type { Market } from '../engine/market/market';
import type { ActionRow, PriceAction } from '../engine/market/rows';
import { valueAt, type ScaledColumn } from '../engine/market/scaled-column';
import { isUnmoved } from '../files/adjusted-closes';
import { ACTION_NAMES, termsIn } from '../wording/actions';
import { capitalised, formatDay, formatNumber, listed, plural } from '../wording/format';
import type { Finding } from './findings';

/** Open days in a row without a close. */
const GAP_DAYS = 3;
const EQUAL_CLOSES = 5;
/** A price that ticks in large steps can stand still honestly. */
const MOST_VOLUME_WHEN_STALE = 0.5;

const JUMP = Math.log(1.3);
/** A jump counts where it is this many times the usual move of the month before… */
const USUAL_MOVES = 10;
/** …and where trading is below this many times the usual, because news brings volume. */
const NEWS_VOLUME = 4;
/** On a day when the typical security moves by more, only a jump the size of a split counts. */
const TURMOIL = 0.025;
const MONTH = 21;

const numbersOf = ({ units, scale }: ScaledColumn): number[] =>
  Array.from(units, (value) => Number(value) / 10 ** scale);
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
const figure = (value: number): string => formatNumber(Number(value.toPrecision(7)));

/** A spin-off with no expected price is explained by the new company's first close, if that comes within days. */
function withFirstClose(market: Market, action: PriceAction): PriceAction {
  if (action.type !== 'spin_off' || action.price !== undefined) return action;
  const { days, closes } = market.listing(action.other_id ?? '').prices;
  const first = lastAtMost(days, dayNumber(action.ex_date) - 1) + 1;
  const isSoon = days[first] <= dayNumber(action.ex_date) + 7;
  return isSoon ? { ...action, price: valueAt(closes, first).toFixed(), currency: undefined } : action;
}

/** The price that actions leave of a close. One that the engine refuses leaves none. */
function expectedAfter(market: Market, close: Dec, actions: readonly PriceAction[]): number | undefined {
  try {
    return actions
      .map((action) => withFirstClose(market, action))
      .reduce((price, action) => theoreticalPrice(price, action, termsOf(market, action), undefined), close)
      .toNumber();
  } catch (error) {
    if (error instanceof CalculationError) return undefined;
    throw error;
  }
}

interface Crossing {
  actions: readonly PriceAction[];
  from: number;
  to: number;
  expected?: number;
}

/** Each pair of closes with actions between them, by the position of the later. */
function crossings(market: Market, listing: Listing, actions = listing.actions.rows): Map<number, Crossing> {
  const { days, closes } = listing.prices;
  const all = groupBy(actions, ({ ex_date }) => lastAtMost(days, dayNumber(ex_date) - 1) + 1);
  return new Map(
    [...all].flatMap(([i, actions]) => {
      if (i < 1 || i >= days.length) return [];
      const before = valueAt(closes, i - 1);
      return [
        [
          i,
          {
            actions,
            from: before.toNumber(),
            to: valueAt(closes, i).toNumber(),
            expected: expectedAfter(market, before, actions),
          },
        ] as const,
      ];
    }),
  );
}

export const actionsWithoutJump = (market: Market, listing: Listing): PriceAction[] =>
  [...crossings(market, listing).values()].filter(isUnmoved).flatMap(({ actions }) => actions);

/** How many days' noise a sum of moves must lie from what its actions call for. */
const BEYOND_NOISE = 3;

/** Whether the closes up to a day, taken together, plainly lack the fall that their actions call for. */
export function showNoActions(market: Market, listing: Listing, upTo: Day): boolean {
  const own = [...crossings(market, listing)].flatMap(([i, crossing]) =>
    listing.prices.days[i - 1] <= dayNumber(upTo) && crossing.expected ? crossing : [],
  );
  const total = (of: (crossing: Crossing) => number): number =>
    own.reduce((sum, each) => sum + Math.log(of(each) / each.from), 0);
  const [moved, due] = [total(({ to }) => to), total(({ expected = 0 }) => expected)];
  const closes = numbersOf(listing.prices.closes);
  const noise =
    1.5 * median(closes.slice(1).map((close, i) => Math.abs(Math.log(close / closes[i])))) * Math.sqrt(own.length);
  return Math.abs(moved) < Math.abs(moved - due) && Math.abs(moved - due) > BEYOND_NOISE * noise;
}

export const wouldNotShow = (market: Market, action: ActionRow): boolean =>
  isPriceAction(action) && [...crossings(market, market.listing(action.id), [action]).values()].some(isUnmoved);

/** A change in the share count beside a large dividend, where one of them alone explains the move. */
function isTwice(market: Market, { actions, from, to, expected = 0 }: Crossing): boolean {
  const isCash = ({ type }: PriceAction): boolean => type === 'cash_dividend' || type === 'special_dividend';
  const alone = [actions.filter(isCash), actions.filter((action) => !isCash(action))].map(
    (some) => expectedAfter(market, fromStatistic(from), some) ?? 0,
  );
  const off = (price: number): number => Math.abs(Math.log(to / price));
  return (
    alone.every((price) => Math.abs(Math.log(price / from)) > Math.log(1.03)) &&
    Math.min(...alone.map(off)) < off(expected)
  );
}

/** The typical move of all securities on a day, given as its number. */
function marketMove({ listings }: Market, day: number): number {
  const moves = listings.flatMap(({ prices: { days, closes } }) => {
    const i = lastAtMost(days, day);
    return i > 0 && days[i] === day ? Math.abs(Math.log(Number(closes.units[i]) / Number(closes.units[i - 1]))) : [];
  });
  return moves.length >= MONTH ? median(moves) : 0;
}

/** One fault is one finding: a feed that stalls again and again, a spike and its return, an ex-date that is a day off. */
function merged(findings: readonly Finding[]): Finding[] {
  const runs: Finding[][] = [];
  const isMove = ({ check }: Finding): boolean => check === 'jump' || check === 'no-jump' || check === 'unit';
  for (const finding of findings) {
    const run = runs.findLast((each) =>
      isMove(finding) ? isMove(each[0]) : finding.check === 'stale' && each[0].check === 'stale',
    );
    if (run && daysBetween(run[run.length - 1].day, finding.day) <= (isMove(finding) ? 4 : 366)) run.push(finding);
    else runs.push([finding]);
  }
  return runs.map(([first, ...rest]) => {
    const last = rest.at(-1);
    if (!last) return first;
    if (first.check === 'stale')
      return {
        ...first,
        message: `${first.message} It stalls ${plural(rest.length, 'more time')}, last on ${formatDay(last.day)}.`,
      };
    const misdated =
      [first, last].some(({ check }) => check === 'jump') && [first, last].some(({ check }) => check === 'no-jump');
    return {
      ...first,
      message: `${first.message} Then, on ${formatDay(last.day)}: ${last.message}${misdated ? ' The ex-date is probably wrong.' : ''}`,
    };
  });
}

export function priceFindings(market: Market, listing: Listing): Finding[] {
  const { id, security, prices } = listing;
  const [closes, volumes, days] = [
    numbersOf(prices.closes),
    numbersOf(prices.volumes),
    Array.from(prices.days, dayFromNumber),
  ];
  const calendar = market.calendars.get(security.exchange);
  const crossed = crossings(market, listing);
  const findings: Finding[] = [];
  const found = (check: Finding['check'], day: Day, message: string): void =>
    void findings.push({ check, subject: id, day, message });
  const missing = (after: Day, upTo: Day): number => calendar.openDays(addDays(after, 1), upTo).length;
  const before = (values: number[], i: number): number[] => values.slice(Math.max(1, i - MONTH), i);
  const moves = closes.map((close, i) => Math.abs(Math.log(close / (crossed.get(i)?.expected ?? closes[i - 1]))));

  for (let i = 1, equal = 1; i < days.length && !listing.isGoneBy(days[i]); i++) {
    const [from, to, day, crossing] = [closes[i - 1], closes[i], days[i], crossed.get(i)];
    const gap = prices.days[i] - prices.days[i - 1] > GAP_DAYS ? missing(days[i - 1], addDays(day, -1)) : 0;
    if (gap >= GAP_DAYS)
      found(
        'gap',
        addDays(days[i - 1], 1),
        `No close on ${gap} trading days between ${formatDay(days[i - 1])} and ${formatDay(day)}.`,
      );

    equal = to === from ? equal + 1 : 1;
    if (equal >= EQUAL_CLOSES && closes[i + 1] !== to) {
      const first = i - equal + 1;
      if (
        median(volumes.slice(first + 1, i + 1)) <= MOST_VOLUME_WHEN_STALE * median(before(volumes, first)) ||
        volumes[i] === volumes[i - 1] ||
        equal >= 2 * EQUAL_CLOSES
      )
        found('stale', days[first], `The close is ${figure(to)} on ${equal} days in a row.`);
    }

    if ((!crossing && moves[i] < JUMP) || listing.quoteCurrency(day) !== listing.quoteCurrency(days[i - 1])) continue;
    const move = `the close went from ${figure(from)} to ${figure(to)}`;
    const named = listed(
      crossing?.actions.map((action) => `${ACTION_NAMES[action.type].toLowerCase()} (${termsIn(market, action)})`) ??
        [],
    );
    if ([100, 1000].some((parts) => Math.abs(moves[i] - Math.log(parts)) < JUMP))
      found('unit', day, `${capitalised(move)}, which looks like a change between a currency and its minor unit.`);
    else if (crossing && isTwice(market, crossing))
      found('twice', day, `A ${named} are both on record, and either explains that ${move}.`);
    else if (crossing && isUnmoved(crossing))
      found(
        'no-jump',
        day,
        `After a ${named} ${move}, where ${crossing.expected ? `about ${figure(crossing.expected)}` : 'nothing'} was to be expected.`,
      );
    else if (moves[i] >= JUMP && gap < GAP_DAYS) {
      const usualVolume = median(before(volumes, i));
      const isNews = !crossing && usualVolume > 0 && volumes[i] >= NEWS_VOLUME * usualVolume;
      const isTurmoil = moves[i] < Math.log(1.9) && !isNews && marketMove(market, prices.days[i]) > TURMOIL;
      if (!isNews && !isTurmoil && moves[i] >= USUAL_MOVES * median(before(moves, i)))
        found(
          'jump',
          day,
          `${capitalised(move)}${crossing ? `, which its ${named} does not explain` : ', with no action, and no rush of trading as news would bring'}.`,
        );
    }
  }

  const last = days.at(-1);
  if (last && !listing.exit && missing(last, market.lastPriceDay ?? last) >= GAP_DAYS)
    found('gap', addDays(last, 1), `The closes end on ${formatDay(last)}, and no exit is on record.`);
  return merged(findings);
}
