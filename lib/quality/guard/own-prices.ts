import type { ExtraordinaryChange } from '../../engine/basket/extraordinary';
import { cached, lastAtMost } from '../../engine/collections';
import { addDays, dayFromNumber, dayNumber, earlier, type Day } from '../../engine/day';
import type { Listing } from '../../engine/market/listing';
import type { Market } from '../../engine/market/market';
import type { ActionRow, PriceAction } from '../../engine/market/rows';
import type { BasketRulebook } from '../../engine/rulebook/schema';

/** A price in its currency. */
export interface Quoted {
  price: number;
  currency: string;
}

export const ratioOf = (ratio = '0'): number =>
  ratio
    .split(':')
    .map(Number)
    .reduce((over, under) => over / under);

/** The guard's own reading of a market: from its rows, with none of the engine's pricing. */
export class OwnPrices {
  private readonly rates = new Map<string, number>();

  constructor(
    private readonly market: Market,
    private readonly rulebook: BasketRulebook,
    private readonly changes: readonly ExtraordinaryChange[],
  ) {}

  /** From a currency to the index's. */
  rate(currency: string, day: Day): number {
    const { currency: own, decimals } = this.rulebook;
    return cached(this.rates, currency + day, () => this.exchange(currency, own, day, decimals.fx));
  }

  /** Shares held after an action for each held before, and the cash that it pays on each. */
  terms(action: PriceAction): { count: number; cash: number } {
    const ratio = ratioOf(action.ratio);
    const [amount, price] = [action.amount, action.price].map((typed) => this.converted(action, Number(typed ?? 0)));
    const before = addDays(action.ex_date, -1);

    const ofOther = (value: number, currency?: string): number =>
      value &&
      ratio *
        this.converted(action, value, currency ?? this.market.listing(action.other_id ?? '').priceCurrency(before));
    switch (action.type) {
      case 'cash_dividend':
      case 'special_dividend':
        return { count: 1, cash: amount };
      case 'distribution_in_kind':
        return {
          count: 1,
          cash: ofOther(this.close(this.market.listing(action.other_id ?? ''), before)?.price ?? NaN),
        };
      case 'spin_off':
        return {
          count: 1,
          cash: ofOther(Number(action.price ?? 0), this.market.edition < 2 ? undefined : action.currency),
        };
      case 'rights_issue':
        return price + amount < this.priceBefore(action)
          ? { count: 1 + ratio, cash: -ratio * (price + amount) }
          : { count: 1, cash: 0 };
      case 'repurchase':
        return price > this.priceBefore(action) ? { count: 1 - ratio, cash: ratio * price } : { count: 1, cash: 0 };
      case 'stock_distribution':
        return { count: 1 + ratio, cash: 0 };
      case 'split':
        return { count: ratio, cash: 0 };
    }
  }

  private priceBefore(action: PriceAction): number {
    const listing = this.market.listing(action.id);
    const last = this.close(listing, addDays(action.ex_date, -1));
    const since = last && this.market.edition >= 2 ? listing.actions.between(last.day, action.ex_date) : [];
    return since
      .slice(0, Math.max(0, since.indexOf(action)))
      .map((other) => this.terms(other))
      .reduce((price, { count, cash }) => (price - cash) / count, last?.price ?? NaN);
  }

  /** In the new company's currency. */
  expectedPrice({ price = '0', currency, other_id = '', ex_date }: PriceAction): number {
    const before = addDays(ex_date, -1);
    if (!currency || !Number(price) || this.market.edition < 2) return Number(price);
    return Number(price) * this.exchange(currency, this.market.listing(other_id).priceCurrency(before), before);
  }

  /** The last close, moved by the actions since. Before its first, a spun-off company has its expected price. */
  marketPrice(listing: Listing, day: Day): Quoted {
    const spinOff = this.market.spinOffOf(listing.id);
    const last = this.close(listing, day) ?? {
      price: spinOff ? this.expectedPrice(spinOff) : 0,
      day: spinOff?.ex_date ?? day,
    };
    return {
      price: this.moved(listing, this.rounded(last.price), last.day, day),
      currency: listing.priceCurrency(day),
    };
  }

  private moved(listing: Listing, price: number, after: Day, upTo: Day): number {
    return (price > 0 && after < upTo ? listing.actions.between(after, upTo) : [])
      .map((action) => this.terms(action))
      .reduce((before, { count, cash }) => this.rounded((before - cash) / count), price);
  }

  /** The price that an exit states: its own, or its cash plus the buyer's shares. */
  exitPrice(exit: ActionRow): number | undefined {
    if (this.rulebook.exits === 'freeze' && this.rulebook.exitPrice === 'market') return undefined;
    if (exit.price !== undefined) return this.rounded(this.converted(exit, Number(exit.price)));
    if (exit.amount === undefined) return undefined;
    const buyer =
      exit.ratio && exit.other_id && this.marketPrice(this.market.listing(exit.other_id), addDays(exit.ex_date, -1));
    const shares = buyer ? ratioOf(exit.ratio) * this.converted(exit, buyer.price, buyer.currency) : 0;
    return this.rounded(this.converted(exit, Number(exit.amount)) + shares);
  }

  /** The price that the index holds it at. `since` is set where that is not the market's: the day of the event that sets it. */
  heldPrice(listing: Listing, day: Day, frozenOn?: Day): Quoted & { since?: Day } {
    const market = this.marketPrice(listing, day);
    const removal = this.changes.findLast(
      (change) => change.kind === 'remove' && change.id === listing.id && change.day === day && change.price,
    );
    if (removal?.kind === 'remove') return { ...market, price: this.rounded(Number(removal.price)), since: day };
    const exit = this.rulebook.exits === 'freeze' ? listing.exitBy(day) : undefined;
    const event = exit ?? (frozenOn ? listing.bids.at(frozenOn) : undefined);
    if (!event) return market;
    const [since, before] = [event.ex_date, addDays(event.ex_date, -1)];
    if (event.type === 'insolvency') return this.isUnquoted(listing, day) ? { ...market, price: 0, since } : market;
    const stated = this.exitPrice(event);
    const then =
      stated === undefined
        ? this.marketPrice(listing, since)
        : { price: stated, currency: listing.priceCurrency(before) };
    if (stated === undefined && exit)
      return { ...then, price: this.isUnquoted(listing, since, before) ? 0 : then.price, since };
    const price = then.price * this.exchange(then.currency, market.currency, stated === undefined ? since : before);
    return { ...market, price: exit ? price : this.moved(listing, price, since, day), since };
  }

  /** Whether a company that is insolvent on `insolventOn` lacks the close of its exchange's last open day. */
  private isUnquoted(listing: Listing, day: Day, insolventOn = day): boolean {
    const insolvency = listing.exitBy(insolventOn);
    const { calendars, lastPriceDay = day } = this.market;
    const lastOpen = calendars.get(listing.security.exchange).preceding(earlier(day, lastPriceDay));
    return !!insolvency && lastOpen >= insolvency.ex_date && (listing.lastCloseDay(day) ?? '') < lastOpen;
  }

  private close(listing: Listing, day: Day): { price: number; day: Day } | undefined {
    const { days, closes } = listing.prices;
    const at = lastAtMost(days, dayNumber(day));
    return at < 0 ? undefined : { price: Number(closes.units[at]) / 10 ** closes.scale, day: dayFromNumber(days[at]) };
  }

  /** An action's amount in the currency of the price that it is held against. */
  private converted({ id, ex_date, currency: given }: ActionRow, amount: number, currency = given): number {
    const [listing, before] = [this.market.listing(id), addDays(ex_date, -1)];
    return (
      amount &&
      amount * this.exchange(currency ?? listing.quoteCurrency(ex_date), listing.priceCurrency(before), before)
    );
  }

  private exchange(from: string, to: string, day: Day, decimals?: number): number {
    if (from === to) return 1;
    const { over, under } = this.market.rates.factor(from, to, day, decimals);
    return over.toNumber() / under.toNumber();
  }

  private rounded(price: number): number {
    const decimals = this.rulebook.decimals.price;
    // The nudge makes a half round up, although its float may lie just below.
    return decimals === undefined ? price : Math.round(price * (1 + 1e-14) * 10 ** decimals) / 10 ** decimals;
  }
}
