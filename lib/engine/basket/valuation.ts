import { cached, groupBy } from '../collections';
import { dayNumber, type Day } from '../day';
import { dec, divided, multiply, quotient, round, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import { inQuoteCurrency } from '../market/action-terms';
import type { Listing } from '../market/listing';
import type { Pricing } from '../market/pricing';
import type { Exit } from '../market/rows';
import type { ScaledColumn } from '../market/scaled-column';
import { multiplierOf, ProductSum, type Multiplier } from '../product-sum';
import type { BasketRulebook } from '../rulebook/schema';
import type { Holding } from './state';

/** One component at a close. */
export interface Position {
  id: string;
  shares: Dec;
  price: Dec;
  /** The day of the close that the price comes from, unless an exit sets it. */
  priceDay?: Day;
  frozen?: boolean;
  rate: Dec;
  /** x·p·f */
  value: Dec;
  weight: Dec;
}

/** A holding beside its closes. */
interface Term {
  shares: Dec;
  listing: Listing;
  days: Int32Array;
  closes: ScaledColumn['units'];
  /** The shares, where they can be summed as integers. */
  multiplier: Multiplier | undefined;
  scale: number;
  exitsOn: number;
  /** Of the close that was used last. */
  index: number;
}

const products = new ProductSum();

/** Adds x·p to `products` for the terms that have a plain close on the day. The others go into `rest`. */
function addQuoted(terms: Term[], today: number, stated: ReadonlyMap<string, Dec> | undefined, rest: Term[]): void {
  for (const term of terms) {
    const index = term.days[term.index + 1] === today ? ++term.index : (term.index = term.listing.closeIndex(today));
    const plain = term.days[index] === today && today < term.exitsOn && !stated?.has(term.listing.id);
    if (plain && term.multiplier) products.add(term.multiplier, term.closes, index);
    else rest.push(term);
  }
}

/** What holdings are worth, under the rulebook's exit policy. */
export class Valuation {
  private readonly terms = new Map<string, Term>();
  private grouped?: { holdings: readonly Holding[]; terms: Term[]; byCurrency: Term[][] };
  private latest?: { holdings: readonly Holding[]; day: Day; worth: Dec };

  constructor(
    private readonly pricing: Pricing,
    private readonly exits: BasketRulebook['exits'],
    private readonly stated: ReadonlyMap<Day, ReadonlyMap<string, Dec>> = new Map(),
  ) {}

  /** Whether the committee has stated this price. */
  isStated(id: string, day: Day): boolean {
    return !!this.stated.get(day)?.has(id);
  }

  price(listing: Listing, day: Day): Dec {
    const stated = this.stated.get(day)?.get(listing.id);
    if (stated) return round(stated, this.pricing.terms.decimals.price);
    const exit = this.frozenBy(listing, day);
    if (!exit) return this.marketPrice(listing, day);
    if (exit.type !== 'insolvency') return this.exitPrice(exit) ?? this.marketPrice(listing, exit.ex_date);
    const lastOpen = this.pricing.market.calendars.get(listing.security.exchange).preceding(day);
    const unquoted = lastOpen >= exit.ex_date && (listing.lastCloseDay(day) ?? '') < lastOpen;
    return unquoted ? ZERO : this.marketPrice(listing, day);
  }

  /** The price that the event itself states, if any. */
  exitPrice(exit: Exit): Dec | undefined {
    if (exit.price === undefined) return undefined;
    return round(inQuoteCurrency(this.pricing.market, exit, dec(exit.price)), this.pricing.terms.decimals.price);
  }

  /** p·f */
  unitValue(listing: Listing, day: Day): Dec {
    return multiply(this.price(listing, day), this.pricing.factor(listing, day));
  }

  /** M = Σ x·p·f, summed as integers for each currency. */
  worth(holdings: readonly Holding[], day: Day): Dec {
    if (this.latest?.holdings === holdings && this.latest.day === day) return this.latest.worth;
    const today = dayNumber(day);
    const stated = this.stated.get(day);
    const subtotals = this.termsOf(holdings).map((terms) => {
      const rest: Term[] = [];
      addQuoted(terms, today, stated, rest);
      const quoted = products.take();
      const others = sum(rest.map(({ shares, listing }) => shares.times(this.price(listing, day))));
      return multiply(quoted.plus(others), this.pricing.factor(terms[0].listing, day));
    });
    this.latest = { holdings, day, worth: sum(subtotals) };
    return this.latest.worth;
  }

  /** Each component's part in the worth. */
  positions(holdings: readonly Holding[], day: Day): Position[] {
    const worth = this.worth(holdings, day);
    return holdings.map(({ id, shares }) => {
      const listing = this.pricing.market.listing(id);
      const [price, factor] = [this.price(listing, day), this.pricing.factor(listing, day)];
      const value = multiply(shares.times(price), factor);
      const source = this.frozenBy(listing, day) ? { frozen: true } : { priceDay: listing.lastCloseDay(day) };
      return {
        id,
        shares,
        price,
        ...source,
        rate: quotient(factor),
        value,
        weight: worth.isZero() ? ZERO : divided(value, worth),
      };
    });
  }

  private frozenBy(listing: Listing, day: Day): Exit | undefined {
    return this.exits === 'freeze' ? listing.exitBy(day) : undefined;
  }

  private marketPrice(listing: Listing, day: Day): Dec {
    const price = this.pricing.price(listing, day);
    if (price) return price;
    throw new CalculationError(`it has no close on or before ${day}`, 'Add one to the prices table', {
      security: listing.id,
    });
  }

  /** By currency. Most changes are to a few components' shares, and leave the groups as they are. */
  private termsOf(holdings: readonly Holding[]): Term[][] {
    if (this.grouped?.holdings === holdings) return this.grouped.byCurrency;
    let { terms, byCurrency } = this.grouped ?? { terms: [], byCurrency: [] };
    if (terms.length !== holdings.length || holdings.some(({ id }, i) => terms[i].listing.id !== id)) {
      terms = holdings.map(({ id }) => cached(this.terms, id, () => this.newTerm(id)));
      byCurrency = [...groupBy(terms, (term) => term.listing.security.currency).values()];
    }
    holdings.forEach(({ shares }, i) => {
      const term = terms[i];
      if (term.shares === shares) return;
      term.shares = shares;
      term.multiplier = multiplierOf(shares, term.scale);
    });
    this.grouped = { holdings, terms, byCurrency };
    return byCurrency;
  }

  private newTerm(id: string): Term {
    const listing = this.pricing.market.listing(id);
    const { units: closes, scale } = this.pricing.closes(listing);
    const exitsOn = dayNumber(listing.exit?.ex_date ?? '2200-01-01');
    return {
      shares: ZERO,
      listing,
      days: listing.prices.days,
      closes,
      multiplier: undefined,
      scale,
      exitsOn,
      index: 0,
    };
  }
}
