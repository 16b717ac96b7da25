import { groupBy } from '../collections';
import { addDays, type Day } from '../day';
import { dec, fraction, fractionValue, product, quotient, round, sum, timesFraction, ZERO, type Dec } from '../decimal';
import { EDITION } from '../edition';
import { CalculationError } from '../errors';
import { inQuoteCurrency } from '../market/action-terms';
import type { Listing } from '../market/listing';
import type { Pricing } from '../market/pricing';
import type { Exit } from '../market/rows';
import type { BasketRulebook } from '../rulebook/schema';
import { CurrencyGroup } from './currency-group';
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

interface Grouping {
  holdings: readonly Holding[];
  groups: CurrencyGroup[];
  /** Of each holding: its group, and its position there. */
  seats: { group: CurrencyGroup; at: number }[];
}

/** What holdings are worth, under the rulebook's exit policy. */
export class Valuation {
  private grouping?: Grouping;
  private latest?: { holdings: readonly Holding[]; day: Day; worth: Dec };

  constructor(
    private readonly pricing: Pricing,
    private readonly exits: BasketRulebook['exits'],
    private readonly stated: ReadonlyMap<Day, ReadonlyMap<string, Dec>> = new Map(),
    private readonly edition = EDITION,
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
    if (exit.type !== 'insolvency') {
      const price = this.exitPrice(exit);
      return price
        ? this.pricing.market.inCurrencyOf(day, listing, price, addDays(exit.ex_date, -1))
        : this.marketPrice(listing, exit.ex_date);
    }
    const lastOpen = this.pricing.market.calendars.get(listing.security.exchange).preceding(day);
    const unquoted = lastOpen >= exit.ex_date && (listing.lastCloseDay(day) ?? '') < lastOpen;
    return unquoted ? ZERO : this.marketPrice(listing, day);
  }

  /** The price that the event itself states, if any. */
  exitPrice(exit: Exit): Dec | undefined {
    const { market, terms } = this.pricing;
    const price = exit.price === undefined ? this.offer(exit) : inQuoteCurrency(market, exit, dec(exit.price));
    return price && round(price, terms.decimals.price);
  }

  /** The cash for each share, plus any shares of the buyer at the previous day's close. */
  private offer(exit: Exit): Dec | undefined {
    const { amount, ratio, other_id, ex_date } = exit;
    if (amount === undefined || this.edition < 2) return undefined;
    const { market } = this.pricing;
    const cash = inQuoteCurrency(market, exit, dec(amount));
    if (!ratio || !other_id) return cash;
    const [buyer, before] = [market.listing(other_id), addDays(ex_date, -1)];
    const price = inQuoteCurrency(market, exit, this.marketPrice(buyer, before), buyer.priceCurrency(before));
    return cash.plus(timesFraction(price, fraction(ratio)));
  }

  /** p·f */
  unitValue(listing: Listing, day: Day): Dec {
    return timesFraction(this.price(listing, day), this.pricing.factor(listing, day));
  }

  /** M = Σ x·p·f, summed as integers for each currency. */
  worth(holdings: readonly Holding[], day: Day): Dec {
    if (this.latest?.holdings === holdings && this.latest.day === day) return this.latest.worth;
    const stated = this.stated.get(day);
    const subtotals = this.groupsOf(holdings).map((group) =>
      timesFraction(
        group.worth(day, stated, (listing) => this.price(listing, day)),
        this.pricing.factor(group.listings[0], day),
      ),
    );
    this.latest = { holdings, day, worth: sum(subtotals) };
    return this.latest.worth;
  }

  /** Each component's part in the worth. */
  positions(holdings: readonly Holding[], day: Day): Position[] {
    const worth = this.worth(holdings, day);
    return holdings.map(({ id, shares }) => {
      const listing = this.pricing.market.listing(id);
      const [price, factor] = [this.price(listing, day), this.pricing.factor(listing, day)];
      const value = timesFraction(product(shares, price), factor);
      const source = this.frozenBy(listing, day) ? { frozen: true } : { priceDay: listing.lastCloseDay(day) };
      return {
        id,
        shares,
        price,
        ...source,
        rate: fractionValue(factor),
        value,
        weight: worth.isZero() ? ZERO : quotient(value, worth),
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

  /** Most changes are to a few components' shares, and leave the groups as they are. */
  private groupsOf(holdings: readonly Holding[]): CurrencyGroup[] {
    const last = this.grouping;
    if (last?.holdings === holdings) return last.groups;
    const same = last?.holdings.length === holdings.length && holdings.every(({ id }, i) => last.holdings[i].id === id);
    const { groups, seats } = same ? last : this.regroup(holdings);
    holdings.forEach(({ shares }, i) => seats[i].group.hold(seats[i].at, shares));
    this.grouping = { holdings, groups, seats };
    return groups;
  }

  private regroup(holdings: readonly Holding[]): Grouping {
    const listings = holdings.map(({ id }) => this.pricing.market.listing(id));
    const seats = new Array<Grouping['seats'][number]>(holdings.length);
    // One whose currency changes is a group of its own.
    const keyOf = (listing: Listing): Listing | string => listing.onlyCurrency ?? listing;
    const groups = [...groupBy(listings.keys(), (i) => keyOf(listings[i])).values()].map((members) => {
      const group = new CurrencyGroup(
        this.pricing,
        members.map((i) => listings[i]),
      );
      members.forEach((i, at) => (seats[i] = { group, at }));
      return group;
    });
    return { holdings, groups, seats };
  }
}
