import { groupBy } from '../collections';
import { dayNumber, type Day } from '../day';
import { dec, fromScaled, multiply, quotient, round, sum, toScaled, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import { inQuoteCurrency } from '../market/action-terms';
import type { Listing } from '../market/listing';
import type { Pricing } from '../market/pricing';
import type { Exit } from '../market/rows';
import type { ScaledColumn } from '../market/scaled-column';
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

/** A holding made ready for integer sums: `units` times a scaled close has SUM_SCALE decimals. */
interface Term {
  holding: Holding;
  listing: Listing;
  days: Int32Array;
  closes: ScaledColumn['units'];
  exitsOn: number; /** Of the close that was used last. */
  index: number;
  units: bigint;
}

const SUM_SCALE = 60;

/** Σ x·p over the terms that have a plain close on the day. The others go into `rest`. */
function quotedSum(terms: Term[], today: number, stated: ReadonlyMap<string, Dec> | undefined, rest: Term[]): bigint {
  let quoted = 0n;
  for (const term of terms) {
    const index = term.days[term.index + 1] === today ? ++term.index : (term.index = term.listing.closeIndex(today));
    if (term.days[index] === today && today < term.exitsOn && !stated?.has(term.listing.id))
      quoted += term.units * term.closes[index];
    else rest.push(term);
  }
  return quoted;
}

/** What holdings are worth, under the rulebook's exit policy. */
export class Valuation {
  private readonly terms = new Map<string, Term>();
  private grouped?: { holdings: readonly Holding[]; byCurrency: Term[][] };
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
      const quoted = quotedSum(terms, today, stated, rest);
      const others = sum(rest.map(({ holding, listing }) => holding.shares.times(this.price(listing, day))));
      return multiply(fromScaled(quoted, SUM_SCALE).plus(others), this.pricing.factor(terms[0].listing, day));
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
        weight: worth.isZero() ? ZERO : value.div(worth),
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

  private termsOf(holdings: readonly Holding[]): Term[][] {
    const termOf = (holding: Holding): Term => {
      const known = this.terms.get(holding.id);
      if (known?.holding === holding) return known;
      const listing = this.pricing.market.listing(holding.id);
      const { units, scale } = this.pricing.closes(listing);
      const exitsOn = dayNumber(listing.exit?.ex_date ?? '2200-01-01');
      const term = {
        holding,
        listing,
        index: 0,
        exitsOn,
        days: listing.prices.days,
        closes: units,
        units: toScaled(holding.shares, SUM_SCALE - scale),
      };
      this.terms.set(holding.id, term);
      return term;
    };
    if (this.grouped?.holdings !== holdings)
      this.grouped = {
        holdings,
        byCurrency: [...groupBy(holdings.map(termOf), (term) => term.listing.security.currency).values()],
      };
    return this.grouped.byCurrency;
  }
}
