import * as z from 'zod';
import { advanceBasket, hasEnded, startBasket, type BasketDay } from './basket/advance';
import { basketOf, type Basket, type Decisions } from './basket/basket';
import { storedBasketState, type BasketState } from './basket/state';
import type { Calendar } from './calendar/calendar';
import { cached } from './collections';
import type { Day } from './day';
import { compare, ZERO } from './decimal';
import { EDITION } from './edition';
import { CalculationError, locating } from './errors';
import type { Market } from './market/market';
import type { FxRow } from './market/rows';
import {
  advanceFixedExposure,
  startFixedExposure,
  storedFixedExposureState,
  underlyingCurrency,
  type FixedExposureDay,
  type FixedExposureState,
} from './overlay/fixed-exposure';
import {
  advanceLongShort,
  startLongShort,
  storedLongShortState,
  type LongShortDay,
  type LongShortState,
} from './overlay/long-short';
import type { LevelSource } from './overlay/overlay';
import {
  advanceVolatilityTarget,
  startVolatilityTarget,
  storedVolatilityTargetState,
  type VolatilityTargetDay,
  type VolatilityTargetState,
} from './overlay/volatility-target';
import { underlyingIndices } from './rulebook/family';
import { isBasket } from './rulebook/kind';
import type { Rulebook } from './rulebook/schema';
import type { Variant } from './rulebook/variants';

export type IndexState = BasketState | VolatilityTargetState | LongShortState | FixedExposureState;
export type DayResult = BasketDay | VolatilityTargetDay | LongShortDay | FixedExposureDay;

export interface Step {
  state: IndexState;
  result: DayResult;
}

/** A later version of a rulebook, which makes the levels from its day on. */
export interface Revision {
  effectiveFrom: Day;
  rulebook: Rulebook;
}

export interface CalculatorOptions {
  /** Oldest first. They keep the first version's kind, formula, variants, calendar and start. */
  revisions?: readonly Revision[];
  /** The rulebook's first, unless given. An overlay has none. */
  variant?: Variant;
  /** One of a basket's further currencies, for its version in that. */
  currency?: string;
  decisions?: Decisions;
  /** The latest, unless given. */
  edition?: number;
  /** The published levels of the indices that an overlay is built on. */
  levelsOf?: LevelSource;
}

const storedState = z.discriminatedUnion('kind', [
  storedBasketState,
  storedVolatilityTargetState,
  storedLongShortState,
  storedFixedExposureState,
]);

/** Reads back a state that went through `store` or `JSON.stringify`. */
export const restoreState = (stored: unknown): IndexState => storedState.parse(stored);

const noLevels: LevelSource = (index) => {
  throw new CalculationError(`the levels of ${index} are missing`, 'Pass them as levelsOf');
};

/** Calculates one variant of one index a day at a time. It keeps nothing between days: the state does. */
export class Calculator {
  readonly calendar: Calendar;
  readonly edition: number;
  /** None for an overlay. */
  readonly basket: Basket | undefined;
  private readonly revised = new Map<Revision, Calculator>();

  constructor(
    readonly rulebook: Rulebook,
    readonly market: Market,
    private readonly options: CalculatorOptions = {},
  ) {
    this.edition = options.edition ?? EDITION;
    if (this.edition > EDITION)
      throw new CalculationError(
        `edition ${this.edition} of the calculation is from a later version of Quorum`,
        'Upgrade to use it',
        { index: rulebook.id },
      );
    this.basket = isBasket(rulebook) ? basketOf(rulebook, market, options) : undefined;
    this.calendar = this.basket?.calendar ?? market.inEdition(this.edition).calendars.get(rulebook.calendar);
  }

  /** The calculator with the version of the rules that holds on a day. */
  on(day: Day): Calculator {
    const { revisions, ...options } = this.options;
    const revision = revisions?.findLast(({ effectiveFrom }) => effectiveFrom <= day);
    return revision
      ? cached(this.revised, revision, () => new Calculator(revision.rulebook, this.market, options))
      : this;
  }

  /** One for each version of the rules, oldest first. */
  get versions(): Calculator[] {
    return [this, ...(this.options.revisions ?? []).map(({ effectiveFrom }) => this.on(effectiveFrom))];
  }

  get levelsOf(): LevelSource {
    return this.options.levelsOf ?? noLevels;
  }

  /** The pairs of currencies that its level is converted between, apart from those of its components. */
  private get conversions(): [from: string, to: string][] {
    const { rulebook, levelsOf } = this;
    if (isBasket(rulebook)) return (rulebook.currencies ?? []).map((each) => [rulebook.currency, each]);
    const from = rulebook.kind === 'fixed-exposure' && underlyingCurrency({ rulebook, levelsOf });
    return from ? [[from, rulebook.currency]] : [];
  }

  /** The rows that those read on a day. */
  conversionRows(day: Day): FxRow[] {
    return this.conversions.flatMap(([from, to]) => (this.basket ?? this).market.rates.rowsFor(from, to, day));
  }

  /** Whether an index that this one is built on has no level for a day. This one then publishes none either. */
  lacksUnderlyingOn(day: Day): boolean {
    return (
      this.edition >= 2 &&
      underlyingIndices(this.rulebook).some(({ index, variant }) => {
        const { levels, calendar } = this.levelsOf(index, variant);
        return !!calendar && (levels.at(day)?.day ?? '') < calendar.preceding(day);
      })
    );
  }

  /** The day that `step` would calculate: the start date, if there is no state yet. */
  dayAfter(state: IndexState | undefined): Day {
    return state ? this.calendar.shift(state.day, 1) : this.rulebook.start.date;
  }

  /** Whether the state's level was the index's last. */
  hasEnded(state: IndexState | undefined): boolean {
    if (state?.kind === 'fixed-exposure') return state.level.isZero();
    const basket = state && this.on(state.day).basket;
    return !!basket && state.kind === 'basket' && hasEnded(basket, state);
  }

  step(state?: IndexState): Step {
    const day = this.dayAfter(state);
    return locating({ index: this.rulebook.id, day }, () => {
      if (!this.calendar.isOpen(day)) {
        const remedy = `Start on ${this.calendar.preceding(day)} or ${this.calendar.following(day)}`;
        throw new CalculationError(`the start date is not a calculation day of ${this.calendar.name}`, remedy);
      }
      const step = this.on(day).calculate(state, day);
      if (compare(step.state.level, ZERO) > 0 || step.state.kind === 'fixed-exposure') return step;
      throw new CalculationError('the level is no longer above 0', "Check the day's prices, or end the index");
    });
  }

  private calculate(state: IndexState | undefined, day: Day): Step {
    const { rulebook, market, calendar, basket } = this;
    const context = { market, calendar, levelsOf: this.levelsOf };
    if (basket) {
      if (!state) return startBasket(basket);
      if (state.kind === 'basket') return advanceBasket(basket, state);
    } else if (rulebook.kind === 'volatility-target') {
      if (!state) return startVolatilityTarget({ ...context, rulebook });
      if (state.kind === rulebook.kind) return advanceVolatilityTarget({ ...context, rulebook }, state, day);
    } else if (rulebook.kind === 'long-short') {
      if (!state) return startLongShort({ ...context, rulebook });
      if (state.kind === rulebook.kind) return advanceLongShort({ ...context, rulebook }, state, day);
    } else if (rulebook.kind === 'fixed-exposure') {
      if (!state) return startFixedExposure({ ...context, rulebook });
      if (state.kind === rulebook.kind) return advanceFixedExposure({ ...context, rulebook }, state, day);
    }
    throw new TypeError(`The state is not one of a ${rulebook.kind} index`);
  }
}
