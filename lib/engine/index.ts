/** The calculation library. It knows no database, clock or file: rulebook, market and decisions in; levels and reasons out. */

export { assumptions, calculate, lastDataDay, type CalculateOptions } from './calculate';
export {
  Calculator,
  restoreState,
  type CalculatorOptions,
  type DayResult,
  type IndexState,
  type Revision,
  type Step,
} from './calculator';
export { EDITION } from './edition';
export { CalculationError } from './errors';
export { store, type Stored } from './stored';
export { dec, fixed, type Dec } from './decimal';
export type { Day } from './day';

export { Calendar, type DayKind } from './calendar/calendar';
export { BUILT_IN_CALENDARS, Calendars, type CalendarChangeRow, type HolidayRow } from './calendar/calendars';
export { reviewsBetween, resetsBetween, type ReviewDates } from './schedule';

export { Market } from './market/market';
export { priceColumns, PriceColumnsBuilder, type PriceColumn, type PriceRow } from './market/price-columns';
export type * from './market/rows';

export { startingOn, type RulebookFamily } from './rulebook/family';
export { isBasket } from './rulebook/kind';
export type { Grouping, Measure } from './rulebook/measure-schema';
export type { Limit } from './rulebook/weighting-schema';
export { parseRulebook } from './rulebook/schema';
export { VARIANTS, type Variant } from './rulebook/variants';
export type { BasketRulebook, OverlayRulebook, Rulebook, RulebookInput } from './rulebook/schema';

export { basketOf, type Basket, type Decisions } from './basket/basket';
export { contributions } from './basket/contribution';
export type { ExtraordinaryChange } from './basket/extraordinary';
export { indicativeLevel, nextOpen, type LiveQuotes, type NextOpen } from './basket/next-open';
export { checkDay, type Flag } from './checks';
export { needsOf, type Need } from './needs';
export { owedBy, type Commitment, type Duty, type Owing } from './owed';
export type { BasketDay } from './basket/advance';
export type { Adjustment, Removal } from './basket/open';
export type { Rebalance } from './basket/rebalance';
export type { BasketState, Holding } from './basket/state';
export type { Position } from './basket/valuation';
export { select, trySelect, type StoppedSelection } from './selection/select';
export type * from './selection/types';

export type { IndexLevels, LevelSource } from './overlay/overlay';
export { Timeline } from './market/timeline';
export type { FixedExposureDay } from './overlay/fixed-exposure';
export type { LongShortDay } from './overlay/long-short';
export type { VolatilityTargetDay } from './overlay/volatility-target';
