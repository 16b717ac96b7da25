import { byId, cached } from '../collections';
import { addDays, addMonths, type Day } from '../day';
import {
  compare,
  difference,
  fraction,
  fractionValue,
  ONE,
  product,
  quotient,
  round,
  sum,
  timesFraction,
  UNITY,
  ZERO,
  type Dec,
  type Fraction,
} from '../decimal';
import { CalculationError } from '../errors';
import { ignored, required, termsOf, theoreticalPrice } from '../market/action-terms';
import { isExit, isPriceAction, type Listing } from '../market/listing';
import type { Exit, PriceAction } from '../market/rows';
import { unavailability } from '../selection/availability';
import type { Basket } from './basket';
import { removalsBetween } from './extraordinary';
import type { BasketState, Holding } from './state';

export interface Change {
  before: Dec;
  after: Dec;
}

/** What one corporate action did to one component. */
export interface Adjustment {
  action: PriceAction;
  /** k and c, and the part of c that this variant counts. */
  count: Dec;
  cash: Dec;
  countedCash: Dec;
  price: Change;
  shares: Change;
  ignored?: string;
  /** Set where its cash changes no divisor until the close. */
  atClose?: boolean;
  /** A spun-off company's new shares. */
  joins?: Holding;
}

export interface Removal {
  exit: Exit;
  shares: Dec;
  price: Dec;
  /** The buyer's added shares. */
  paidIn?: Holding;
  /** The company from the reserve list that takes its worth. */
  replacedBy?: Holding;
}

export interface Opening {
  holdings: readonly Holding[];
  divisor: Dec;
  adjustments: Adjustment[];
  removals: Removal[];
  /** The theoretical prices of the securities that the open touched. */
  prices: ReadonlyMap<string, Dec>;
}

const positionsById = new WeakMap<readonly Holding[], Map<string, number>>();

/** The holdings as the open changes them, at the previous day's prices and rates. */
class Book {
  private readonly held: Map<string, number>;
  private readonly changed = new Map<string, Holding>();
  readonly prices = new Map<string, Dec>();

  constructor(
    private readonly basket: Basket,
    private readonly state: BasketState,
  ) {
    this.held = cached(positionsById, state.holdings, () => new Map(state.holdings.map(({ id }, i) => [id, i])));
  }

  wasHeld(id: string): boolean {
    return this.held.has(id);
  }

  private holding(id: string): Holding {
    const at = this.held.get(id);
    return this.changed.get(id) ?? (at === undefined ? { id, shares: ZERO } : this.state.holdings[at]);
  }

  shares(id: string): Dec {
    return this.holding(id).shares;
  }

  /** Notes what has happened to a holding. The first such date stands. */
  mark(id: string, what: 'frozenOn' | 'spunOffOn', day: Day): void {
    this.changed.set(id, { [what]: day, ...this.holding(id) });
  }

  setShares(id: string, shares: Dec): Dec {
    const rounded = round(shares, this.basket.rulebook.decimals.shares);
    if (compare(rounded, this.shares(id)) !== 0) this.changed.set(id, { ...this.holding(id), shares: rounded });
    return rounded;
  }

  price(listing: Listing): Dec {
    return this.prices.get(listing.id) ?? this.basket.valuation.priceOf(this.holding(listing.id), this.state.day);
  }

  converted(listing: Listing, amount: Dec): Dec {
    return timesFraction(amount, this.basket.pricing.factor(listing, this.state.day));
  }

  worth(): Dec {
    const valueOf = ({ id, shares }: Holding): Dec => {
      const listing = this.basket.market.listing(id);
      return this.converted(listing, product(shares, this.price(listing)));
    };
    return sum(this.holdings().map(valueOf));
  }

  /** The same array where nothing changed, so that what is cached for it stays good. */
  holdings(): readonly Holding[] {
    if (this.changed.size === 0) return this.state.holdings;
    const holdings = [...this.state.holdings];
    for (const [id, holding] of this.changed) holdings[this.held.get(id) ?? holdings.length] = holding;
    const joined = holdings.length > this.state.holdings.length;
    const left = (joined ? holdings.sort(byId) : holdings).filter(({ shares }) => !shares.isZero());
    if (!joined && left.length === holdings.length) positionsById.set(left, this.held);
    return left;
  }
}

const kept = new WeakMap<Dec, Dec>();
const keptOf = (withheld: Dec): Dec => cached(kept, withheld, () => ONE.minus(withheld));

/** c′: the cash that the variant counts. */
function countedCash({ variant, market }: Basket, action: PriceAction, cash: Dec): Dec {
  if (action.type !== 'cash_dividend' && action.type !== 'special_dividend') return cash;
  if (variant === 'NTR') return product(cash, keptOf(market.withheldFrom(action)));
  return variant === 'PR' && action.type === 'cash_dividend' ? ZERO : cash;
}

function adjust(basket: Basket, book: Book, action: PriceAction): Adjustment {
  const { market, rulebook } = basket;
  const listing = market.listing(action.id);
  const [price, shares, given] = [book.price(listing), book.shares(action.id), termsOf(market, action)];
  const isWrittenOff = price.isZero() && !given.cash.isZero() && listing.exitBy(addDays(action.ex_date, -1));
  const terms = isWrittenOff ? ignored('it is insolvent, and counts as 0') : given;
  const theoretical = theoreticalPrice(price, action, terms, rulebook.decimals.price);
  book.prices.set(action.id, theoretical);

  // A spin-off's value stays in the index as the new company, so none of it is cash.
  const spinOff = action.type === 'spin_off';
  const counted = spinOff ? ZERO : countedCash(basket, action, terms.cash);
  const reinvests = rulebook.formula === 'shares' && !counted.isZero();
  const scaled = timesFraction(shares, terms.count);
  const after =
    reinvests || terms.count !== UNITY
      ? book.setShares(action.id, reinvests ? quotient(product(scaled, price), difference(price, counted)) : scaled)
      : shares;
  const joins = spinOff
    ? { id: required(action, 'other_id'), shares: timesFraction(shares, fraction(required(action, 'ratio'))) }
    : undefined;
  return {
    action,
    count: fractionValue(terms.count),
    cash: terms.cash,
    countedCash: counted,
    price: { before: price, after: theoretical },
    shares: { before: shares, after },
    ignored: terms.ignored,
    joins,
    atClose: (rulebook.reinvest === 'close' && action.type === 'cash_dividend') || undefined,
  };
}

/** C: the dividends that the index holds through the day, and reinvests at its close. */
export function cashAtClose(
  { market }: Basket,
  adjustments: readonly Adjustment[],
  eve: Day,
  rateOf: (currency: string, listing: Listing) => Fraction,
): Dec {
  return sum(
    adjustments
      .filter(({ atClose }) => atClose)
      .map(({ action, shares, countedCash: cash }) => {
        const listing = market.listing(action.id);
        return timesFraction(product(shares.before, cash), rateOf(listing.priceCurrency(eve), listing));
      }),
  );
}

/** The best of the reserve list who can join at a day's open, each with its theoretical price. */
function* reserveOf(
  { rulebook, market, pricing, decisions }: Basket,
  state: BasketState,
  book: Book,
  day: Day,
): Generator<[Listing, Dec], undefined> {
  for (const id of rulebook.kind === 'basket' && rulebook.replacement ? (state.reserve ?? []) : []) {
    const listing = market.listing(id);
    const wasRemoved = removalsBetween(decisions?.changes, addMonths(day, -12), day).some(
      (removal) => removal.id === id,
    );
    if (book.shares(id).gt(0) || wasRemoved || listing.exitBy(day) || unavailability(state.day, listing)) continue;
    const price = pricing.moved(pricing.price(listing, state.day) ?? ZERO, listing.actions.between(state.day, day));
    if (price.gt(0)) yield [listing, price];
  }
}

/** Takes the leavers out, and gives the index's worth before and after: V and V′. */
function remove(
  basket: Basket,
  book: Book,
  exits: readonly Exit[],
  reserve: Iterator<[Listing, Dec], undefined>,
): { removals: Removal[]; worth: Change } {
  const leaving = new Set(exits.map(({ id }) => id));
  const removals = exits.map((exit): Removal => {
    const price = basket.valuation.exitPrice(exit) ?? book.price(basket.market.listing(exit.id));
    book.prices.set(exit.id, price);
    const shares = book.shares(exit.id);
    const next = price.gt(0) ? reserve.next().value : undefined;
    if (next) {
      const [heir, itsPrice] = next;
      book.prices.set(heir.id, itsPrice);
      const worth = book.converted(basket.market.listing(exit.id), product(shares, price));
      return {
        exit,
        shares,
        price,
        replacedBy: { id: heir.id, shares: quotient(worth, book.converted(heir, itsPrice)) },
      };
    }
    const { ratio, other_id: buyer } = exit;
    const paidInShares = ratio && buyer && !leaving.has(buyer) && book.shares(buyer).gt(0);
    return {
      exit,
      shares,
      price,
      paidIn: paidInShares ? { id: buyer, shares: timesFraction(shares, fraction(ratio)) } : undefined,
    };
  });
  const before = book.worth();
  for (const { exit, paidIn, replacedBy } of removals) {
    book.setShares(exit.id, ZERO);
    if (replacedBy) book.setShares(replacedBy.id, replacedBy.shares);
    if (paidIn) book.setShares(paidIn.id, book.shares(paidIn.id).plus(paidIn.shares));
  }
  const after = book.worth();
  if (before.gt(0) && after.gt(0)) return { removals, worth: { before, after } };
  throw new CalculationError('its exit leaves the index with nothing of value', 'Name a successor, or end the index', {
    security: exits[0].id,
  });
}

/** Applies the components' actions dated after the previous calculation day and up to this one. */
export function openDay(basket: Basket, state: BasketState, day: Day): Opening {
  const { market, rulebook, valuation, pricing } = basket;
  const book = new Book(basket, state);
  const due = market.actions.between(state.day, day);
  const adjustments = due
    .filter((action) => book.wasHeld(action.id))
    .filter(isPriceAction)
    .map((action) => adjust(basket, book, action));
  for (const { action, joins } of adjustments) {
    if (!joins) continue;
    if (!book.wasHeld(joins.id)) book.prices.set(joins.id, pricing.expectedPrice(action));
    if (!book.wasHeld(joins.id) && rulebook.spinOffs) book.mark(joins.id, 'spunOffOn', action.ex_date);
    book.setShares(joins.id, book.shares(joins.id).plus(joins.shares));
  }

  let { divisor } = state;
  const paid = sum(
    adjustments
      .filter(({ atClose }) => !atClose)
      .map((each) => book.converted(market.listing(each.action.id), product(each.shares.before, each.countedCash))),
  );
  if (rulebook.formula === 'divisor' && !paid.isZero()) {
    const worth = valuation.worth(state.holdings, state.day);
    divisor = round(quotient(product(divisor, difference(worth, paid)), worth), rulebook.decimals.divisor);
  }

  for (const { id, type, ex_date } of rulebook.exits === 'freeze' ? due : []) {
    if (type !== 'takeover_bid' || !book.wasHeld(id)) continue;
    // It opens at the price that it closed at.
    book.prices.set(id, book.price(market.listing(id)));
    book.mark(id, 'frozenOn', ex_date);
  }

  // Of two exits since the last close, the first takes it out.
  const exits = (rulebook.exits === 'remove' ? due.filter(isExit) : []).filter(
    ({ id }, i, all) => book.shares(id).gt(0) && all.findIndex((other) => other.id === id) === i,
  );
  if (exits.length === 0) return { holdings: book.holdings(), divisor, adjustments, removals: [], prices: book.prices };
  const { removals, worth } = remove(basket, book, exits, reserveOf(basket, state, book, day));
  if (rulebook.formula === 'divisor')
    divisor = round(divisor.times(worth.after).div(worth.before), rulebook.decimals.divisor);
  else for (const { id, shares } of book.holdings()) book.setShares(id, shares.times(worth.before).div(worth.after));
  return { holdings: book.holdings(), divisor, adjustments, removals, prices: book.prices };
}
