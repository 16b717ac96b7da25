import { earlier, type Day } from '../day';
import { compose, dec, fractionValue, HUNDRED, invert, ONE, round, UNITY, type Dec, type Fraction } from '../decimal';
import { CalculationError } from '../errors';
import type { FxRow } from './rows';
import { Timelines } from './timelines';

/** Each with its whole currency, and how many of it make one. */
const MINOR_UNITS = new Map<string, [currency: string, parts: Dec]>([
  ['GBX', ['GBP', HUNDRED]],
  ['GBp', ['GBP', HUNDRED]],
  ['ZAc', ['ZAR', HUNDRED]],
  ['ILA', ['ILS', HUNDRED]],
  ['KWF', ['KWD', dec(1000)]],
]);
const CROSS_CURRENCIES = ['EUR', 'USD'];

export const isMinorUnit = (currency: string): boolean => MINOR_UNITS.has(currency);

/** Pounds for pence; any other currency is its own. */
export const majorCurrency = (currency: string): string => MINOR_UNITS.get(currency)?.[0] ?? currency;

function toMajor(currency: string): Fraction {
  const under = MINOR_UNITS.get(currency)?.[1];
  return under ? { over: ONE, under } : UNITY;
}

/** Without one, a pair's own quote holds however old it is. */
export type FxRoute = 'freshest';

interface Leg {
  row: FxRow;
  rate: Fraction;
}

export class ExchangeRates {
  private readonly pairs: Timelines<FxRow>;

  constructor(
    rows: readonly FxRow[] | undefined,
    private readonly route?: FxRoute,
    earlier?: ExchangeRates,
  ) {
    this.pairs = new Timelines(rows, (row) => row.base + row.quote, earlier?.pairs);
  }

  /** What turns an amount in one currency into another. With no decimals given, the rate is not rounded. */
  factor(from: string, to: string, day: Day, decimals?: number): Fraction {
    if (from === to) return UNITY;
    const rate = rounded(this.rate(majorCurrency(from), majorCurrency(to), day), decimals);
    return compose(compose(toMajor(from), rate), invert(toMajor(to)));
  }

  /** The rows that a day's rate comes from: none, one, or the two legs of a cross. */
  rowsFor(from: string, to: string, day: Day): FxRow[] {
    return this.legs(majorCurrency(from), majorCurrency(to), day).map(({ row }) => row);
  }

  /** The date of a pair's latest quote up to a day, whichever way round it is. */
  latestDay(from: string, to: string, day: Day): Day | undefined {
    return this.quoted(from, to, day)?.row.date;
  }

  /** Each pair's latest row. */
  latestRows(day: Day): FxRow[] {
    return this.pairs.allAt(day);
  }

  private rate(from: string, to: string, day: Day): Fraction {
    return this.legs(from, to, day).reduce((rate, leg) => compose(rate, leg.rate), UNITY);
  }

  private legs(from: string, to: string, day: Day): Leg[] {
    if (from === to) return [];
    const direct = this.quoted(from, to, day);
    if (direct && (!this.route || direct.row.date === day)) return [direct];
    const routes = direct ? [[direct]] : [];
    for (const through of CROSS_CURRENCIES) {
      const [first, second] = [this.quoted(from, through, day), this.quoted(through, to, day)];
      if (first && second) routes.push([first, second]);
    }
    // A cross is as old as its older leg.
    const quotedOn = (legs: Leg[]): Day => legs.map(({ row }) => row.date).reduce(earlier);
    if (routes.length > 0)
      return this.route ? routes.reduce((best, each) => (quotedOn(each) > quotedOn(best) ? each : best)) : routes[0];
    throw new CalculationError(
      `there is no exchange rate from ${from} to ${to} on or before ${day}`,
      `Add ${from}/${to} to the fx table, or each of them against EUR or USD`,
    );
  }

  /** The latest quote of a pair, whichever way round it is. */
  private quoted(from: string, to: string, day: Day): Leg | undefined {
    const forward = this.pairs.get(from + to)?.at(day);
    const backward = this.pairs.get(to + from)?.at(day);
    if (backward && (!forward || backward.date > forward.date))
      return { row: backward, rate: invert(rateOf(backward)) };
    return forward && { row: forward, rate: rateOf(forward) };
  }
}

const rateOf = (row: FxRow): Fraction => ({ over: dec(row.rate), under: ONE });

/** Ruling: of a rate and its inverse, the one that is at least 1 is rounded. */
function rounded(rate: Fraction, decimals: number | undefined): Fraction {
  if (decimals === undefined || rate === UNITY) return rate;
  if (rate.over.lt(rate.under)) return invert(rounded(invert(rate), decimals));
  return { over: round(fractionValue(rate), decimals), under: ONE };
}
