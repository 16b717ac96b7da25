import fc from 'fast-check';
import { rulebookOf } from './fixtures';
import { Calendars, Market, priceColumns } from '..';

export const DAYS = new Calendars().get('WEEKDAYS').openDays('2021-02-15', '2021-04-30');
const IDS = ['A', 'B', 'C', 'D', 'E'];
const CURRENCIES = ['USD', 'EUR', 'GBX', 'USD', 'EUR'];

const cents = (min, max) => fc.integer({ min, max }).map((value) => (value / 100).toFixed(2));
const dayAfterStart = fc.constantFrom(...DAYS.filter((day) => day > '2021-03-01'));
const ratio = fc.constantFrom('1:3', '2:7', '0.1', '1:20');

const terms = fc.oneof(
  fc.record({ type: fc.constantFrom('cash_dividend', 'special_dividend'), amount: cents(1, 200) }),
  fc.record({ type: fc.constant('special_dividend'), amount: cents(1, 200), tax: fc.constantFrom('0', '12.5') }),
  fc.record({ type: fc.constant('takeover_bid') }),
  fc.record({ type: fc.constant('split'), ratio: fc.constantFrom('2', '3:2', '1:3') }),
  fc.record({ type: fc.constant('stock_distribution'), ratio }),
  fc.record({ type: fc.constant('rights_issue'), ratio, price: cents(100, 20_000), amount: cents(0, 100) }),
  fc.record({ type: fc.constant('repurchase'), ratio: fc.constant('0.01'), price: cents(100, 20_000) }),
  fc.record({ type: fc.constant('spin_off'), ratio, price: cents(100, 500) }),
  fc.record({ type: fc.constant('distribution_in_kind'), ratio: fc.constant('0.001'), other_id: fc.constant('E') }),
  fc.record({
    type: fc.constantFrom('merger', 'takeover', 'delisting', 'nationalisation'),
    ratio,
    other_id: fc.constant('E'),
  }),
);

// D and E never act or exit, so that a selection is always possible.
const actions = fc
  .uniqueArray(
    fc
      .tuple(dayAfterStart, fc.constantFrom('A', 'B', 'C'), terms)
      .map(([ex_date, id, rest]) => ({ ex_date, id, ...rest })),
    { maxLength: 9, size: 'max', selector: ({ id, type }) => id + type },
  )
  .map((rows) => rows.map((row) => (row.type === 'spin_off' ? { ...row, other_id: `${row.id}2` } : row)));

const perDay = (value) => fc.array(value, { minLength: DAYS.length, maxLength: DAYS.length });

/** A market's tables as plain rows: five companies in three currencies, with halts and every kind of action. */
export const marketRows = fc
  .record({
    closes: fc.array(perDay(fc.option(cents(8000, 12_000), { freq: 8 })), { minLength: 5, maxLength: 5 }),
    rates: perDay(cents(100, 140)),
    counts: fc.array(fc.integer({ min: 1000, max: 90_000 }), { minLength: 5, maxLength: 5 }),
    actions,
  })
  .map(({ closes, rates, counts, actions }) => ({
    securities: [...IDS, 'A2', 'B2', 'C2'].map((id, i) => ({
      id,
      name: id,
      currency: CURRENCIES[i % 5],
      exchange: 'XNYS',
      country: 'US',
    })),
    prices: [
      ...IDS.flatMap((id, i) =>
        DAYS.flatMap((date, n) =>
          closes[i][n] || n === 0 ? { id, date, close: closes[i][n] ?? '100', volume: '1000' } : [],
        ),
      ),
      // A spun-off company trades on the three days after it came to be.
      ...actions
        .filter(({ type }) => type === 'spin_off')
        .flatMap(({ other_id: id, ex_date, price: close }) =>
          DAYS.filter((date) => date > ex_date)
            .slice(0, 3)
            .map((date) => ({ id, date, close, volume: '1000' })),
        ),
    ],
    shares: IDS.map((id, i) => ({ id, date: DAYS[0], shares: String(counts[i]), free_float: '0.7' })),
    fx: DAYS.flatMap((date, n) => [
      { date, base: 'EUR', quote: 'USD', rate: rates[n] },
      { date, base: 'EUR', quote: 'GBP', rate: rates.at(-n) },
    ]),
    withholding: [{ date: DAYS[0], country: 'US', percent: '26.375' }],
    actions,
  }));

export const marketFrom = ({ prices, ...tables }) => new Market({ ...tables, prices: priceColumns(prices) });

/** Any combination of the parts, with reviews on the 12th of March and April. */
export const rulebooks = ({ exact = false } = {}) =>
  fc
    .record({
      formula: fc.constantFrom('divisor', 'shares'),
      exits: fc.constantFrom('freeze', 'remove'),
      exitPrice: fc.constantFrom(undefined, 'market'),
      spinOffs: fc.constantFrom(undefined, { removeAfter: 2 }),
      reinvest: fc.constantFrom(undefined, 'close'),
      replaces: fc.boolean(),
      variant: exact ? fc.constant('GTR') : fc.constantFrom('PR', 'NTR', 'GTR'),
      method: fc.constantFrom('weights', 'phased', 'fixed-shares', 'float-shares'),
      cost: exact ? fc.constant('0') : fc.constantFrom('0', '0.3%'),
      rounded: exact ? fc.constant(false) : fc.boolean(),
    })
    .map(({ variant, method, cost, rounded, reinvest, replaces, ...parts }) =>
      rulebookOf({
        ...parts,
        reinvest: parts.formula === 'divisor' && !exact ? reinvest : undefined,
        ...(replaces &&
          parts.exits === 'remove' && {
            replacement: 'next-ranked',
            selection: { rank: { by: 'market-cap' }, pick: { count: 4 } },
          }),
        variants: [variant],
        decimals: rounded ? { level: 2, price: 4, fx: 4, shares: 6, divisor: 6 } : { level: 20 },
        schedule: { months: [3, 4], day: 12, selection: { daysBefore: 3, of: 'rolled' } },
        rebalance: { method, cost, ...(method === 'phased' && { days: 4 }) },
        weighting:
          method === 'float-shares' ? { by: 'free-float-cap' } : { by: 'market-cap', caps: [{ limit: '50%' }] },
      }),
    );
