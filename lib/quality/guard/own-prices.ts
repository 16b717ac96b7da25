import type { ExtraordinaryChange } from '../../engine/basket/extraordinary';
import { cached, lastAtMost } from '../../engine/collections';
import { addDays, dayFromNumber, dayNumber, type Day } from '../../engine/day';
import type { Listing } from '../../engine/market/listing';
import type { Market } from '../../engine/market/market';
import type { ActionRow, Exit, PriceAction } from '../../engine/market/rows';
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
    const lastClose = (id = action.id): number => this.close(this.market.listing(id), before)?.price ?? NaN;
    const ofOther = (value: number): number =>
      value && ratio * this.converted(action, value, this.market.listing(action.other_id ?? '').priceCurrency(before));
    switch (action.type) {
      case 'cash_dividend':
      case 'special_dividend':
        return { count: 1, cash: amount };
      case 'distribution_in_kind':
        return { count: 1, cash: ofOther(lastClose(action.other_id)) };
      case 'spin_off':
        return { count: 1, cash: ofOther(Number(action.price ?? 0)) };
      case 'rights_issue':
        return price + amount < lastClose()
          ? { count: 1 + ratio, cash: -ratio * (price + amount) }
          : { count: 1, cash: 0 };
      case 'repurchase':
        return price > lastClose() ? { count: 1 - ratio, cash: ratio * price } : { count: 1, cash: 0 };
      case 'stock_distribution':
        return { count: 1 + ratio, cash: 0 };
      case 'split':
        return { count: ratio, cash: 0 };
    }
  }

  /** The last close, moved by the actions since. Before its first, a spun-off company has its expected price. */
  marketPrice(listing: Listing, day: Day): Quoted {
    const spinOff = this.market.spinOffOf(listing.id);
    const last = this.close(listing, day) ?? { price: Number(spinOff?.price ?? 0), day: spinOff?.ex_date ?? day };
    let price = this.rounded(last.price);
    if (price > 0 && last.day < day)
      for (const action of listing.actions.between(last.day, day)) {
        const { count, cash } = this.terms(action);
        price = this.rounded((price - cash) / count);
      }
    return { price, currency: listing.priceCurrency(day) };
  }

  /** The price that an exit states: its own, or its cash plus the buyer's shares. */
  exitPrice(exit: Exit): number | undefined {
    if (exit.price !== undefined) return this.rounded(this.converted(exit, Number(exit.price)));
    if (exit.amount === undefined) return undefined;
    const buyer =
      exit.ratio && exit.other_id && this.marketPrice(this.market.listing(exit.other_id), addDays(exit.ex_date, -1));
    const shares = buyer ? ratioOf(exit.ratio) * this.converted(exit, buyer.price, buyer.currency) : 0;
    return this.rounded(this.converted(exit, Number(exit.amount)) + shares);
  }

  /** The price that the index holds it at. `since` is set where that is not the market's: the day of the event that sets it. */
  heldPrice(listing: Listing, day: Day): Quoted & { since?: Day } {
    const market = this.marketPrice(listing, day);
    const removal = this.changes.findLast(
      (change) => change.kind === 'remove' && change.id === listing.id && change.day === day && change.price,
    );
    if (removal?.kind === 'remove') return { ...market, price: this.rounded(Number(removal.price)), since: day };
    const exit = this.rulebook.exits === 'freeze' ? listing.exitBy(day) : undefined;
    if (!exit) return market;
    const since = exit.ex_date;
    if (exit.type === 'insolvency') {
      const lastOpen = this.market.calendars.get(listing.security.exchange).preceding(day);
      return lastOpen >= since && (listing.lastCloseDay(day) ?? '') < lastOpen
        ? { ...market, price: 0, since }
        : market;
    }
    const [stated, before] = [this.exitPrice(exit), addDays(since, -1)];
    if (stated === undefined) return { ...this.marketPrice(listing, since), since };
    return { ...market, price: stated * this.exchange(listing.priceCurrency(before), market.currency, before), since };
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
