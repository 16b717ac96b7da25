import { groupBy } from '../collections';
import { addDays, earlier, type Day } from '../day';
import { dec, fraction, fractionValue, product, quotient, round, sum, timesFraction, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import { inQuoteCurrency } from '../market/action-terms';
import { isExit, type Listing } from '../market/listing';
import type { Pricing } from '../market/pricing';
import type { ActionRow, Exit } from '../market/rows';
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
  /** By id: the date of the bid that has frozen it. */
  frozen: ReadonlyMap<string, Day>;
}

/** What holdings are worth, under the rulebook's exit policy. */
export class Valuation {
  private grouping?: Grouping;
  private latest?: { holdings: readonly Holding[]; day: Day; worth: Dec };

  constructor(
    private readonly pricing: Pricing,
    private readonly rules: Pick<BasketRulebook, 'exits' | 'exitPrice'>,
    private readonly stated: ReadonlyMap<Day, ReadonlyMap<string, Dec>> = new Map(),
  ) {}

  /** Whether the committee has stated this price. */
  isStated(id: string, day: Day): boolean {
    return !!this.stated.get(day)?.has(id);
  }

  /** `frozenOn` is its holding's. A later exit takes the place of that bid. */
  price(listing: Listing, day: Day, frozenOn?: Day): Dec {
    const stated = this.stated.get(day)?.get(listing.id);
    if (stated) return round(stated, this.pricing.terms.decimals.price);
    const exit = this.frozenBy(listing, day);
    if (exit)
      return exit.type === 'insolvency'
        ? this.insolventPrice(listing, exit, day)
        : this.frozenPrice(listing, exit, day);
    const bid = frozenOn && listing.bids.at(frozenOn);
    // Its shares follow its actions, so its price must too.
    return bid
      ? this.pricing.moved(this.frozenPrice(listing, bid, day), listing.actions.between(bid.ex_date, day))
      : this.marketPrice(listing, day);
  }

  /** The price that a holding counts at. */
  priceOf({ id, frozenOn }: Holding, day: Day): Dec {
    return this.price(this.pricing.market.listing(id), day, frozenOn);
  }

  private frozenPrice(listing: Listing, event: ActionRow, day: Day): Dec {
    const { market } = this.pricing;
    const before = addDays(event.ex_date, -1);
    const stated = this.exitPrice(event);
    if (stated) return market.inCurrencyOf(day, listing, stated, before);
    const insolvency = listing.exitBy(before);
    const price = insolvency
      ? this.insolventPrice(listing, insolvency, event.ex_date)
      : this.marketPrice(listing, event.ex_date);
    return isExit(event) ? price : market.inCurrencyOf(day, listing, price, event.ex_date);
  }

  private insolventPrice(listing: Listing, insolvency: Exit, day: Day): Dec {
    const { calendars, lastPriceDay = day } = this.pricing.market;
    // Beyond the data it lacks no close that the others have.
    const lastOpen = calendars.get(listing.security.exchange).preceding(earlier(day, lastPriceDay));
    const unquoted = lastOpen >= insolvency.ex_date && (listing.lastCloseDay(day) ?? '') < lastOpen;
    return unquoted ? ZERO : this.marketPrice(listing, day);
  }

  /** The price that the event itself states, if there is one and the rules go by it. */
  exitPrice(exit: ActionRow): Dec | undefined {
    const { market, terms } = this.pricing;
    if (this.rules.exits === 'freeze' && this.rules.exitPrice === 'market') return undefined;
    const price = exit.price === undefined ? this.offer(exit) : inQuoteCurrency(market, exit, dec(exit.price));
    return price && round(price, terms.decimals.price);
  }

  /** The cash for each share, plus any shares of the buyer at the previous day's close. */
  private offer(exit: ActionRow): Dec | undefined {
    const { market } = this.pricing;
    if (exit.amount === undefined || market.edition < 2) return undefined;
    return inQuoteCurrency(market, exit, dec(exit.amount)).plus(this.sharesOffered(exit));
  }

  /** What the buyer's shares for one share are worth at the previous day's close, in the target's currency. */
  sharesOffered(exit: ActionRow): Dec {
    const { ratio, other_id, ex_date } = exit;
    if (!ratio || !other_id) return ZERO;
    const { market } = this.pricing;
    const [buyer, before] = [market.listing(other_id), addDays(ex_date, -1)];
    return timesFraction(
      inQuoteCurrency(market, exit, this.marketPrice(buyer, before), buyer.priceCurrency(before)),
      fraction(ratio),
    );
  }

  /** p·f */
  unitValue(listing: Listing, day: Day, frozenOn?: Day): Dec {
    return timesFraction(this.price(listing, day, frozenOn), this.pricing.factor(listing, day));
  }

  /** M = Σ x·p·f, summed as integers for each currency. */
  worth(holdings: readonly Holding[], day: Day): Dec {
    if (this.latest?.holdings === holdings && this.latest.day === day) return this.latest.worth;
    const stated = this.stated.get(day);
    const { groups, frozen } = this.groupingOf(holdings);
    const unusual = frozen.size > 0 ? new Set([...frozen.keys(), ...(stated?.keys() ?? [])]) : stated;
    const subtotals = groups.map((group) =>
      timesFraction(
        group.worth(day, unusual, (listing) => this.price(listing, day, frozen.get(listing.id))),
        this.pricing.factor(group.listings[0], day),
      ),
    );
    this.latest = { holdings, day, worth: sum(subtotals) };
    return this.latest.worth;
  }

  /** Each component's part in the worth. */
  positions(holdings: readonly Holding[], day: Day): Position[] {
    const worth = this.worth(holdings, day);
    return holdings.map(({ id, shares, frozenOn }) => {
      const listing = this.pricing.market.listing(id);
      const [price, factor] = [this.price(listing, day, frozenOn), this.pricing.factor(listing, day)];
      const value = timesFraction(product(shares, price), factor);
      const source =
        frozenOn || this.frozenBy(listing, day) ? { frozen: true } : { priceDay: listing.lastCloseDay(day) };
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
    return this.rules.exits === 'freeze' ? listing.exitBy(day) : undefined;
  }

  private marketPrice(listing: Listing, day: Day): Dec {
    const price = this.pricing.price(listing, day);
    if (price) return price;
    throw new CalculationError(`it has no close on or before ${day}`, 'Add one to the prices table', {
      security: listing.id,
    });
  }

  /** Most changes are to a few components' shares, and leave the groups as they are. */
  private groupingOf(holdings: readonly Holding[]): Grouping {
    const last = this.grouping;
    if (last?.holdings === holdings) return last;
    const same = last?.holdings.length === holdings.length && holdings.every(({ id }, i) => last.holdings[i].id === id);
    const { groups, seats } = same ? last : this.regroup(holdings);
    const frozen = new Map<string, Day>();
    holdings.forEach(({ id, shares, frozenOn }, i) => {
      seats[i].group.hold(seats[i].at, shares);
      if (frozenOn) frozen.set(id, frozenOn);
    });
    return (this.grouping = { holdings, groups, seats, frozen });
  }

  private regroup(holdings: readonly Holding[]): Pick<Grouping, 'groups' | 'seats'> {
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
    return { groups, seats };
  }
}
