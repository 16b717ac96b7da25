import type { Calendar } from '../calendar/calendar';
import { cached } from '../collections';
import { addMonths, type Day } from '../day';
import { fractionValue, ONE, product, timesFraction, ZERO, type Dec } from '../decimal';
import { averageDailyValue, averageOnFullDays } from '../market/liquidity';
import type { Listing } from '../market/listing';
import type { Market } from '../market/market';
import type { Pricing } from '../market/pricing';
import { logReturns } from '../market/returns';
import { themeOf } from '../rulebook/family';
import type { Window } from '../rulebook/measure-schema';
import type { BasketRulebook } from '../rulebook/schema';
import type { Figures } from './types';

/** The market on one selection day. Each measure is worked out once, however many rules ask for it. */
export class SelectionDay {
  readonly market: Market;
  private readonly allFigures = new Map<Listing, Figures>();
  private readonly advs = new Map<string, Map<Listing, Dec>>();
  private readonly starts = new Map<Window, Day>();
  private readonly spans = new Map<number, Day[]>();

  constructor(
    readonly pricing: Pricing,
    readonly calendar: Calendar,
    readonly day: Day,
    /** The one that scores are of. */
    readonly theme?: string,
  ) {
    this.market = pricing.market;
  }

  /** For a company that has a close and a share count. */
  figures(listing: Listing): Figures {
    return cached(this.allFigures, listing, () => {
      const { pricing, day } = this;
      const price = pricing.price(listing, day) ?? ZERO;
      const { shares, freeFloat, date } = pricing.shareCount(listing, day) ?? {
        shares: ZERO,
        freeFloat: ZERO,
        date: day,
      };
      const factor = pricing.factor(listing, day);
      const marketCap = timesFraction(product(shares, price), factor);
      const priceDay = listing.lastCloseDay(day) ?? day;
      const freeFloatCap = freeFloat === ONE ? marketCap : product(marketCap, freeFloat);
      return {
        price,
        priceDay,
        rate: fractionValue(factor),
        shares,
        sharesDay: date,
        freeFloat,
        marketCap,
        freeFloatCap,
      };
    });
  }

  tradedBy({ firstCloseDay }: Listing, day: Day): boolean {
    return firstCloseDay !== undefined && firstCloseDay <= day;
  }

  adv(listing: Listing, window: Window, days?: 'full'): Dec {
    const after = cached(this.starts, window, () =>
      'months' in window ? addMonths(this.day, -window.months) : this.daysAgo(window.days),
    );
    const known = cached(this.advs, `${after} ${days}`, () => new Map<Listing, Dec>());
    return cached(known, listing, () =>
      (days ? averageOnFullDays : averageDailyValue)(this.pricing, listing, after, this.day),
    );
  }

  daysAgo(count: number): Day {
    return this.span(count)[0];
  }

  /** The last `count` returns, or none where the history is too short. */
  returns(listing: Listing, count: number): number[] | undefined {
    return logReturns(this.pricing, listing, this.span(count));
  }

  private span(count: number): Day[] {
    return cached(this.spans, count, () => this.calendar.openDays(this.calendar.shift(this.day, -count), this.day));
  }
}

/** What a selection reads of a basket. */
export interface Selector {
  readonly rulebook: BasketRulebook;
  readonly pricing: Pricing;
  readonly calendar: Calendar;
}

export const selectionDayOf = ({ pricing, calendar, rulebook }: Selector, day: Day): SelectionDay =>
  new SelectionDay(pricing, calendar, day, themeOf(rulebook));
