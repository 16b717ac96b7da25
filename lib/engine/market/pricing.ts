import { cached } from '../collections';
import { addDays, dayFromNumber, dayNumber, type Day } from '../day';
import { compose, dec, ONE, round, timesFraction, UNITY, ZERO, type Dec, type Fraction } from '../decimal';
import { locating } from '../errors';
import { currencyOfExpected, required, termsOf, theoreticalPrice } from './action-terms';
import type { Listing } from './listing';
import type { Market } from './market';
import type { PriceAction } from './rows';
import { roundedColumn, valueAt, type ScaledColumn } from './scaled-column';

export interface PricingTerms {
  currency: string;
  decimals: { price?: number; fx?: number };
}

interface ShareCount {
  shares: Dec;
  freeFloat: Dec;
  date: Day;
  lastChange?: PriceAction;
}

/** A market as one index sees it: in its currency, and with its rounding. */
export class Pricing {
  private readonly rounded = new Map<Listing, ScaledColumn>();
  /** The one last asked for: it seldom changes from one review to the next. */
  private readonly counts = new Map<Listing, ShareCount>();
  private readonly factors = new Map<string, Fraction>();

  constructor(
    readonly market: Market,
    readonly terms: PricingTerms,
  ) {}

  closes(listing: Listing): ScaledColumn {
    const { closes } = listing.prices;
    const decimals = this.terms.decimals.price ?? closes.scale;
    return closes.scale <= decimals ? closes : cached(this.rounded, listing, () => roundedColumn(closes, decimals));
  }

  /** The last close, moved by each action since, so that a halt across a split doubles nothing. */
  price(listing: Listing, day: Day): Dec | undefined {
    const today = dayNumber(day);
    const index = listing.closeIndex(today);
    if (index >= 0) {
      const close = valueAt(this.closes(listing), index);
      const closeDay = listing.prices.days[index];
      return closeDay === today ? close : this.moved(close, listing.actions.between(dayFromNumber(closeDay), day));
    }
    const spinOff = this.market.spinOffOf(listing.id);
    if (!spinOff || spinOff.ex_date > day) return undefined;
    const expected = this.expectedPrice(spinOff);
    return expected.isZero() ? expected : this.moved(expected, listing.actions.between(spinOff.ex_date, day));
  }

  /** A spun-off company's price before its first close, in its own currency. */
  expectedPrice(spinOff: PriceAction): Dec {
    const { market, terms } = this;
    const [price, before] = [dec(spinOff.price ?? 0), addDays(spinOff.ex_date, -1)];
    if (price.isZero()) return ZERO;
    const own = market.listing(required(spinOff, 'other_id')).priceCurrency(before);
    return round(
      timesFraction(price, market.rates.factor(currencyOfExpected(market, spinOff), own, before)),
      terms.decimals.price,
    );
  }

  moved(price: Dec, actions: readonly PriceAction[]): Dec {
    const { market, terms } = this;
    return actions.reduce(
      (p, action) => theoreticalPrice(p, action, termsOf(market, action), terms.decimals.price),
      price,
    );
  }

  /** f: from the security's quote currency to the index's. */
  factor(listing: Listing, day: Day, currency = listing.priceCurrency(day)): Fraction {
    if (currency === this.terms.currency) return UNITY;
    return cached(this.factors, currency + day, () =>
      locating({ security: listing.id }, () =>
        this.market.rates.factor(currency, this.terms.currency, day, this.terms.decimals.fx),
      ),
    );
  }

  /** The product of k over the actions dated after one day and up to another. */
  countFactor(listing: Listing, after: Day, upTo: Day): Fraction {
    let factor = UNITY;
    for (const action of listing.countChanges.between(after, upTo))
      factor = compose(factor, termsOf(this.market, action).count);
    return factor;
  }

  /** The latest share count, brought up to date by the actions since. */
  shareCount(listing: Listing, day: Day): ShareCount | undefined {
    const row = listing.shares.at(day);
    if (!row) return undefined;
    const [known, lastChange] = [this.counts.get(listing), listing.countChanges.at(day)];
    if (known?.date === row.date && known.lastChange === lastChange) return known;
    const shares = timesFraction(dec(row.shares), this.countFactor(listing, row.date, day));
    const count = {
      shares,
      freeFloat: row.free_float === undefined ? ONE : dec(row.free_float),
      date: row.date,
      lastChange,
    };
    this.counts.set(listing, count);
    return count;
  }
}
