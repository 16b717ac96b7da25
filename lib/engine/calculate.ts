import { Calculator, type IndexState, type Step } from './calculator';
import { warningsOf } from './checks';
import { cached } from './collections';
import { earlier, type Day } from './day';
import { CalculationError } from './errors';
import type { Market } from './market/market';
import { Timeline } from './market/timeline';
import { rateSeriesOn, type IndexLevels, type LevelSource } from './overlay/overlay';
import { memberOf, underlyingsOf, type RulebookFamily } from './rulebook/family';
import { isBasket } from './rulebook/kind';
import type { Rulebook } from './rulebook/schema';
import type { Variant } from './rulebook/variants';
import { staleDataOf } from './stale-data';

export interface CalculateOptions {
  variant?: Variant;
  /** For a basket's version in a further currency. */
  currency?: string;
  /** By default the last day that the market has data for. */
  to?: Day;
  /** Told of each thing that the rules alone pass over, such as a long halt. */
  onWarning?(warning: string): void;
}

/** The last date with a price, or with a value of every underlying. Rows dated after `by` do not count. */
export function lastDataDay(
  family: RulebookFamily,
  market: Market,
  rulebook: Rulebook = family.rulebook,
  by: Day = '9999-12-31',
): Day {
  const missing = (what: string, table: string): never => {
    throw new CalculationError(`${what} is missing`, `Add it to the ${table} table`, {
      index: rulebook.id,
      day: rulebook.start.date,
    });
  };
  if (isBasket(rulebook)) return market.lastPriceDayBy(by) ?? missing('every close', 'prices');
  // A cash index goes as far as its rate.
  const cash = {
    series:
      rateSeriesOn(rulebook, earlier(by, market.lastSeriesDay(rulebook.rate?.successor?.series ?? '') ?? '')) ?? '',
  };
  const underlyings = underlyingsOf(rulebook);
  return (underlyings.length > 0 ? underlyings : [cash])
    .map((underlying) =>
      'index' in underlying
        ? lastDataDay(family, market, memberOf(family, underlying.index), by)
        : (market.seriesRow(underlying.series, by)?.date ?? missing(`the series ${underlying.series}`, 'series')),
    )
    .reduce(earlier);
}

/** Runs the rules alone from the start date, and yields each day. It returns the last day if the index ends. */
export function* calculate(
  family: RulebookFamily,
  market: Market,
  { variant, currency, to = lastDataDay(family, market), onWarning }: CalculateOptions = {},
): Generator<Step, { endedOn?: Day }> {
  const { rulebook } = family;
  if (to < rulebook.start.date) {
    const where = { index: rulebook.id, day: rulebook.start.date };
    throw new CalculationError(
      `the start date lies after the last day, ${to}`,
      'Move the start date, or add later data',
      where,
    );
  }
  const underlyings = new Map<string, IndexLevels>();
  const levelsOf: LevelSource = (index, variant) =>
    cached(underlyings, `${index} ${variant}`, () =>
      levelsUpTo({ ...family, rulebook: memberOf(family, index) }, market, { variant, to, onWarning }),
    );

  const calculator = new Calculator(rulebook, market, { variant, currency, levelsOf });
  const told = new Set<string>();
  let state: IndexState | undefined;
  while (calculator.dayAfter(state) <= to && !calculator.hasEnded(state)) {
    const step = calculator.step(state);
    if (onWarning)
      for (const warning of [...warningsOf(calculator, state, step), ...staleDataOf(calculator, step.state)])
        if (!told.has(warning) && told.add(warning)) onWarning(warning);
    state = step.state;
    yield step;
  }
  return { endedOn: calculator.hasEnded(state) ? state?.day : undefined };
}

function levelsUpTo(family: RulebookFamily, market: Market, options: CalculateOptions): IndexLevels {
  const days = calculate(family, market, options);
  const rows = [];
  for (let next = days.next(); ; next = days.next()) {
    if (next.done)
      return {
        levels: new Timeline(rows, ({ day }) => day),
        endedOn: next.value.endedOn,
        currency: family.rulebook.currency,
      };
    rows.push({ day: next.value.result.day, level: next.value.result.level });
  }
}

/** What a result rests on that the data does not say: exchanges whose holidays are unknown, or left out. */
export function assumptions({ rulebook, dependencies }: RulebookFamily, market: Market, to: Day): string[] {
  const all = [rulebook, ...dependencies];
  const exchanges = all.some(isBasket) ? market.listings.map(({ security }) => security.exchange) : [];
  return market.calendars.warnings([...all.map(({ calendar }) => calendar), ...exchanges], rulebook.start.date, to);
}
