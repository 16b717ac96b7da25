import type { ExtraordinaryChange } from '../../engine/basket/extraordinary';
import type { BasketState } from '../../engine/basket/state';
import type { Day } from '../../engine/day';
import { isExit, isPriceAction } from '../../engine/market/listing';
import type { Market } from '../../engine/market/market';
import { total } from '../../engine/market/returns';
import type { PriceAction } from '../../engine/market/rows';
import type { BasketRulebook } from '../../engine/rulebook/schema';
import type { Variant } from '../../engine/rulebook/variants';
import { balanced, type Account, type AccountLine } from './account';
import { OwnPrices, ratioOf, type Quoted } from './own-prices';

type Book = Pick<BasketState, 'holdings' | 'divisor'>;

/** What the engine says of one day. The guard takes the shares and divisors from it, and every price from the market. */
export interface BasketMove {
  rulebook: BasketRulebook;
  variant: Variant;
  market: Market;
  changes: readonly ExtraordinaryChange[];
  before: BasketState;
  /** The previous close, after its rebalance and its extraordinary changes. */
  afterClose: Book;
  /** Whether new weights were set at that close. */
  reweighted: boolean;
  after: BasketState;
}

/** A holding at the previous close. */
interface Held extends Quoted {
  shares: number;
  rate: number;
  since?: Day;
}

const valueOf = ({ shares, price, rate }: Held): number => shares * price * rate;
const worthOf = (book: ReadonlyMap<string, Held>): number => total([...book.values()].map(valueOf));

function heldAt(own: OwnPrices, { market, before: { day } }: BasketMove, { holdings }: Book): Map<string, Held> {
  return new Map(
    holdings.map(({ id, shares, frozenOn }) => {
      const held = own.heldPrice(market.listing(id), day, frozenOn);
      return [id, { ...held, shares: shares.toNumber(), rate: own.rate(held.currency, day) }];
    }),
  );
}

/** New weights start from the published level, less their cost. Otherwise the old close counts as today's data has it. */
function closeLine(
  { rulebook, before, reweighted }: BasketMove,
  was: Map<string, Held>,
  now: Map<string, Held>,
): AccountLine {
  const [level, old, fresh] = [before.level.toNumber(), worthOf(was), worthOf(now)];
  // The first level is given, and its shares only come near to it.
  if (!reweighted && before.day === rulebook.start.date) return { kind: 'revalued', points: 0 };
  if (!reweighted) return { kind: 'revalued', points: old / before.divisor.toNumber() - level };
  const weight = (held: Held | undefined, worth: number): number => (held ? valueOf(held) / worth : 0);
  const traded = total(
    [...new Set([...was.keys(), ...now.keys()])].map((id) =>
      Math.abs(weight(now.get(id), fresh) - weight(was.get(id), old)),
    ),
  );
  return { kind: 'cost', points: -level * Number(rulebook.rebalance.cost) * traded };
}

function countedPart({ variant, market }: BasketMove, action: PriceAction): number {
  if (action.type !== 'cash_dividend' && action.type !== 'special_dividend') return 1;
  if (variant === 'NTR') return 1 - market.withheldFrom(action).toNumber();
  return variant === 'PR' && action.type === 'cash_dividend' ? 0 : 1;
}

/** Takes the book through the open, and gives what that does to a level. Dividends that wait for the close go into `pending`. */
function openLines(
  own: OwnPrices,
  move: BasketMove,
  book: Map<string, Held>,
  level: number,
  pending: Held[],
): AccountLine[] {
  const { rulebook, market, before, after } = move;
  const due = market.actions.between(before.day, after.day).filter(({ id }) => book.has(id));
  const lost: { action: PriceAction; value: number }[] = [];
  let left = worthOf(book);
  for (const action of due.filter(isPriceAction)) {
    const held = book.get(action.id) as Held;
    const terms = own.terms(action);
    // One that counts as 0 pays nothing, and takes up nothing.
    const { count, cash } = held.price === 0 && held.since && terms.cash ? { count: 1, cash: 0 } : terms;
    const counted = action.type === 'spin_off' ? 0 : cash * countedPart(move, action);
    const shares = held.shares * (rulebook.formula === 'shares' && counted ? held.price / (held.price - counted) : 1);
    book.set(action.id, { ...held, shares: shares * count, price: (held.price - cash) / count });
    if (rulebook.reinvest && action.type === 'cash_dividend') pending.push({ ...held, price: counted });
    else if (rulebook.formula === 'divisor') left -= held.shares * counted * held.rate;
    if (action.type !== 'spin_off') lost.push({ action, value: shares * (cash - counted) * held.rate });
    else if (action.other_id && !book.has(action.other_id)) {
      const currency = market.listing(action.other_id).priceCurrency(before.day);
      const [price, rate] = [own.expectedPrice(action), own.rate(currency, before.day)];
      book.set(action.other_id, { price, currency, rate, shares: held.shares * ratioOf(action.ratio) });
    }
  }
  const lines = lost.map(({ action, value }): AccountLine => ({
    kind: 'cash',
    action,
    points: (-level * value) / left,
  }));
  for (const exit of rulebook.exits === 'remove' ? due.filter(isExit) : []) {
    if (lines.some((line) => line.kind === 'typed' && line.typed.id === exit.id)) continue;
    const { shares, price: last, rate, currency } = book.get(exit.id) as Held;
    const price = own.exitPrice(exit) ?? last;
    const typed = { id: exit.id, day: exit.ex_date, currency, price, market: last };
    lines.push({ kind: 'typed', typed, points: (level * shares * (price - last) * rate) / left });
  }
  for (const { id } of rulebook.kind === 'basket' && rulebook.replacement ? after.holdings : []) {
    if (book.has(id) || !before.reserve?.concat(after.reserve ?? []).includes(id)) continue;
    // One from the reserve list is bought at its last close, as the day's actions have moved it.
    const listing = market.listing(id);
    const { price: last, currency } = own.marketPrice(listing, before.day);
    const price = listing.actions
      .between(before.day, after.day)
      .map((action) => own.terms(action))
      .reduce((each, { cash, count }) => (each - cash) / count, last);
    book.set(id, { price, currency, rate: own.rate(currency, before.day), shares: 0 });
  }
  return lines;
}

/** What the components' own prices and rates make of the day, and where the index holds one at another price. */
function marketLines(
  own: OwnPrices,
  { market, before, after }: BasketMove,
  book: Map<string, Held>,
  pending: readonly Held[],
): AccountLine[] {
  const cash = total(pending.map((each) => valueOf({ ...each, rate: own.rate(each.currency, after.day) })));
  // The divisor of the day, before the close has reinvested that cash.
  const divisor = after.divisor.toNumber() + cash / after.level.toNumber();
  const lines: AccountLine[] = [];
  let [prices, rates] = [0, (cash - total(pending.map(valueOf))) / divisor];
  for (const { id, shares, frozenOn } of after.holdings) {
    const [listing, opening, points] = [market.listing(id), book.get(id), shares.toNumber() / divisor];
    const { price, currency, since } = own.heldPrice(listing, after.day, frozenOn);
    // Once an event has set its price, the market's no longer counts.
    const close = since && since !== opening?.since ? own.marketPrice(listing, after.day).price : price;
    const [then, now] = [own.rate(currency, before.day), own.rate(currency, after.day)];
    // A holding that comes from nowhere explains nothing.
    if (!opening) continue;
    prices += points * (close * then - opening.price * opening.rate);
    rates += points * close * (now - then);
    if (since)
      lines.push({
        kind: 'typed',
        typed: { id, day: since, currency, price, market: close },
        points: points * (price - close) * now,
      });
  }
  return [{ kind: 'prices', points: prices }, { kind: 'rates', points: rates }, ...lines];
}

/** The most that the rulebook's rounding of new shares, divisors and theoretical prices can move a level by. */
function roundingOf(
  { rulebook: { decimals, start }, market, before, after }: BasketMove,
  book: Map<string, Held>,
): number {
  const unit = (places: number | undefined): number => (places === undefined ? 0 : 10 ** -places);
  const divisor = after.divisor.toNumber();
  const was = new Map((before.day === start.date ? [] : before.holdings).map(({ id, shares }) => [id, shares]));
  const touched = new Set(market.actions.between(before.day, after.day).map(({ id }) => id));
  const ofHoldings = after.holdings.map(({ id, shares }) => {
    const { price = 0, rate = 0 } = book.get(id) ?? {};
    const ofShares = touched.has(id) || !was.get(id)?.eq(shares) ? unit(decimals.shares) * price : 0;
    return (rate * (ofShares + (touched.has(id) ? unit(decimals.price) * shares.toNumber() : 0))) / divisor;
  });
  return total(ofHoldings) + (3 * after.level.toNumber() * unit(decimals.divisor)) / divisor;
}

/** Accounts for a basket's move from one close to the next. */
export function basketAccount(move: BasketMove): Account {
  const { rulebook, market, changes, before, afterClose, after } = move;
  const own = new OwnPrices(market, rulebook, changes);
  const was = heldAt(own, move, before);
  const book = afterClose.holdings === before.holdings ? new Map(was) : heldAt(own, move, afterClose);
  const from = before.level.toNumber();
  const atClose = closeLine(move, was, book);
  const pending: Held[] = [];
  const atOpen = openLines(own, move, book, from + atClose.points, pending);
  const lines = [...marketLines(own, move, book, pending), atClose, ...atOpen];
  return balanced(from, after.level.toNumber(), lines, roundingOf(move, book));
}
