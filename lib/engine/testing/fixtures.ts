import { calculate, Calendars, Market, parseRulebook, priceColumns } from '..';

/** Weekdays of March 2021: Monday the 1st is the start in most tests. */
export const march = (date) => `2021-03-${String(date).padStart(2, '0')}`;
const WEEKDAYS = new Calendars().get('WEEKDAYS');

/**
 * A small market. `closes` gives each security's closes on the weekdays from `from` on, null where there is none.
 * Securities are American, with 1,000 shares and 1,000 traded a day, unless `securities` says otherwise.
 */
export function marketOf({ closes = {}, from = march(1), securities = {}, ...tables }) {
  const ids = [...new Set([...Object.keys(closes), ...Object.keys(securities)])];
  const prices = Object.entries(closes).flatMap(([id, values]) =>
    values.flatMap((close, i) => {
      const volume = String(securities[id]?.volume ?? 1000);
      return close === null ? [] : { id, date: WEEKDAYS.shift(from, i), close: String(close), volume };
    }),
  );
  return new Market({
    securities: ids.map((id) => ({
      id,
      name: id,
      currency: 'USD',
      exchange: 'WEEKDAYS',
      country: 'US',
      ...securities[id],
    })),
    shares: ids.map((id) => ({
      id,
      date: '2020-01-01',
      shares: String(securities[id]?.shares ?? 1000),
      free_float: securities[id]?.float,
    })),
    withholding: [{ date: '2000-01-01', country: 'US', percent: '30' }],
    prices: priceColumns(prices),
    ...tables,
  });
}

/** Equal weights, gross return, 100 on 1 March 2021, and no review before December. */
export const rulebookOf = ({ schedule, ...fields } = {}) =>
  parseRulebook({
    kind: 'basket',
    id: 'test',
    name: 'Test',
    currency: 'USD',
    calendar: 'WEEKDAYS',
    start: { date: march(1), level: 100 },
    variants: ['GTR'],
    formula: 'divisor',
    decimals: { level: 4 },
    schedule: { months: [12], day: 1, roll: 'following', selection: { daysBefore: 0, of: 'rolled' }, ...schedule },
    weighting: { by: 'equal' },
    ...fields,
  });

/** A review that rebalances on the given date of March. */
export const reviewOn = (day, daysBefore = 0, roll = 'following') => ({
  months: [3],
  day,
  roll,
  selection: { daysBefore, of: roll === 'components' ? 'scheduled' : 'rolled' },
});

export function run(rulebook, market, { dependencies = [], ...options } = {}) {
  const steps = [...calculate({ rulebook, dependencies }, market, options)];
  const on = (day) => steps.find(({ state }) => state.day === day);
  return {
    steps,
    on,
    levels: steps.map(({ result }) => result.level.toNumber()),
    divisors: steps.map(({ result }) => result.divisor?.toDecimalPlaces(6).toNumber()),
    selections: steps.flatMap(({ result }) => result.selections ?? []),
    shares: (day) => byId(on(day).state.holdings, 'shares'),
  };
}

export const byId = (rows, field) =>
  Object.fromEntries(rows.map((row) => [row.id, row[field].toDecimalPlaces(6).toNumber()]));

export const weightsOf = (selection) => byId(selection.plan.targets, 'weight');

export const action = (date, id, type, terms = {}) => ({
  ex_date: march(date),
  id,
  type,
  ...Object.fromEntries(Object.entries(terms).map(([name, value]) => [name, String(value)])),
});

export const rate = (date, base, quote, value) => ({ date: march(date), base, quote, rate: String(value) });
