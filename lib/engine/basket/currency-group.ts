import { dayNumber, type Day } from '../day';
import { product, sum, ZERO, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { Pricing } from '../market/pricing';
import type { ScaledColumn } from '../market/scaled-column';
import { ProductSum, ROOM } from '../product-sum';

/** Closes are kept by security and summed by day. Turning so many days over at a time spares the processor's cache. */
const STRETCH = 32;

/** The components that are quoted in one currency. */
export class CurrencyGroup {
  private readonly shares: Dec[];
  private readonly columns: ScaledColumn[];
  private readonly products: ProductSum;
  /** Those whose shares cannot be summed as integers. */
  private readonly refused = new Set<number>();
  /** A row for each day from `firstDay`. 0 stands where there is no plain close: none that day, an exit, or too many digits. */
  private readonly closes: BigUint64Array;
  private firstDay = NaN;

  constructor(
    pricing: Pricing,
    readonly listings: readonly Listing[],
  ) {
    this.shares = listings.map(() => ZERO);
    this.columns = listings.map((listing) => pricing.closes(listing));
    this.products = new ProductSum(this.columns.map(({ scale }) => scale));
    this.closes = new BigUint64Array(STRETCH * listings.length);
  }

  hold(i: number, shares: Dec): void {
    if (this.shares[i] === shares) return;
    this.shares[i] = shares;
    if (this.products.set(i, shares)) this.refused.delete(i);
    else this.refused.add(i);
  }

  /** Σ x·p. `priceOf` is asked for those that have no plain close on the day. */
  worth(day: Day, stated: Pick<ReadonlySet<string>, 'has'> | undefined, priceOf: (listing: Listing) => Dec): Dec {
    let closes = this.closesOn(dayNumber(day));
    if (stated || this.refused.size > 0)
      closes = closes.map((close, i) => (this.refused.has(i) || stated?.has(this.listings[i].id) ? 0n : close));
    const others: Dec[] = [];
    for (let i = closes.indexOf(0n); i >= 0; i = closes.indexOf(0n, i + 1))
      others.push(product(this.shares[i], priceOf(this.listings[i])));
    return sum([this.products.of(closes), sum(others)]);
  }

  private closesOn(day: number): BigUint64Array {
    const count = this.listings.length;
    if (!(day >= this.firstDay && day < this.firstDay + STRETCH)) {
      this.firstDay = day;
      this.closes.fill(0n);
      for (let i = 0; i < count; i++) this.copyCloses(i, day);
    }
    return this.closes.subarray((day - this.firstDay) * count, (day - this.firstDay + 1) * count);
  }

  private copyCloses(i: number, firstDay: number): void {
    const { closes, listings } = this;
    const { prices, turns } = listings[i];
    const exit = turns.rows.at(0);
    const { days } = prices;
    const { units } = this.columns[i];
    const end = exit ? Math.min(firstDay + STRETCH, dayNumber(exit.ex_date)) : firstDay + STRETCH;
    for (let at = listings[i].closeIndex(firstDay - 1) + 1; at < days.length && days[at] < end; at++)
      if (units[at] > 0n && units[at] < ROOM) closes[(days[at] - firstDay) * listings.length + i] = units[at];
  }
}
