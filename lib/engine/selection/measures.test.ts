import { expect, test } from 'vitest';
import { basketOf } from '../basket/basket';
import { Calendars } from '../calendar/calendars';
import { reviewsBetween } from '../schedule';
import { action, march, marketOf, rate, rulebookOf, run, weightsOf } from '../testing/fixtures';
import { fieldWarnings } from './field-warnings';
import { measureOf } from './measures';
import { select } from './select';
import { selectionDayOf } from './selection-day';

const field = (id, name, value, date = march(1)) => ({ id, field: name, value, date });
const valueOn = (day, market, measure, id = 'A') =>
  measureOf(selectionDayOf(basketOf(rulebookOf(), market), day), measure, market.listing(id))?.toNumber();

test('a split is no momentum, and a dividend before it counts on the old shares', () => {
  // From 1 March to 1 April: 100, and 55 from the split of the 10th on.
  const closes = { A: Array.from({ length: 24 }, (_, i) => (i < 7 ? 100 : 55)), B: [null, ...Array(23).fill(10)] };
  const actions = [
    action(10, 'A', 'split', { ratio: 2 }),
    action(10, 'A', 'cash_dividend', { amount: 2.2 }),
    action(11, 'A', 'special_dividend', { amount: 0 }),
  ];
  const market = marketOf({ closes, actions });
  const at = (measure, id) => valueOn('2021-04-01', market, measure, id);
  expect([at({ momentum: { months: 1 } }), at({ momentum: { months: 1 } }, 'B')]).toEqual([0.1, undefined]);
  expect([at({ dividendYield: { months: 12 } }), at({ dividendYield: { months: 12 } }, 'B')]).toEqual([0.02, 0]);
  expect([
    at({ volatility: { days: 22 } }, 'B'),
    at({ volatility: { days: 23 } }, 'B'),
    at({ inverse: { volatility: { days: 22 } } }, 'B'),
  ]).toEqual([0, undefined, undefined]);
});

test('a price is in the index currency, and a field is its latest number', () => {
  const fields = [field('A', 'esg', '60'), field('A', 'esg', '70', march(2)), field('A', 'esg', 'withdrawn', march(3))];
  const market = marketOf({
    closes: { A: [10, 10, 10] },
    securities: { A: { currency: 'EUR' } },
    fx: [rate(1, 'EUR', 'USD', 1.2)],
    fields,
  });
  expect([1, 2, 3].map((date) => valueOn(march(date), market, { product: ['price', { field: 'esg' }] }))).toEqual([
    720,
    840,
    undefined,
  ]);
  const rulebook = rulebookOf({
    selection: { screens: [{ type: 'field', field: 'wepons', notIn: ['yes'] }] },
    weighting: { by: 'measure', of: { field: 'esg' } },
  });
  expect(fieldWarnings(rulebook, market, march(3))).toEqual([
    expect.stringContaining('is “withdrawn” for A'),
    expect.stringContaining('No company has a value for “wepons”'),
  ]);
});

const SIZES = { A: 40, B: 25, C: 15, D: 10, E: 6, F: 4 };
const SIX = marketOf({
  closes: Object.fromEntries(Object.keys(SIZES).map((id) => [id, Array(15).fill(1)])),
  securities: Object.fromEntries(
    Object.entries(SIZES).map(([id, shares], i) => [id, { shares, sector: i < 3 ? 'Banks' : undefined }]),
  ),
  fields: [
    field('A', 'esg', '50'),
    field('B', 'esg', '80'),
    field('C', 'esg', '0'),
    field('D', 'esg', '-1'),
    field('A', 'code', '010'),
  ],
});
const selected = (rules, current = []) =>
  select(basketOf(rulebookOf(rules), SIX), {
    scheduledDay: march(5),
    selectionDay: march(5),
    rebalanceDay: march(5),
    current,
  });
const ids = (selection, current) => Object.keys(weightsOf(selected({ selection }, current))).join('');

test.each([
  [{ type: 'measure', of: { field: 'esg' }, min: 0, max: 50 }, [], 'AC'],
  [{ type: 'measure', of: { field: 'esg' }, min: 0, max: 50, minCurrent: -1, maxCurrent: 80 }, ['B', 'D', 'E'], 'ABCD'],
  [{ type: 'field', field: 'sector', in: ['Banks'] }, [], 'ABC'],
  [{ type: 'field', field: 'sector', notIn: ['Banks'] }, [], 'DEF'],
  [{ type: 'field', field: 'code', in: [10] }, [], 'A'],
])('the screen %j, with %j current, leaves %s', (screen, current, wanted) =>
  expect(ids({ screens: [screen] }, current)).toBe(wanted),
);

test.each([
  [{ share: '34%' }, [], 'ABC'],
  [{ share: '10%', minCount: 2 }, [], 'AB'],
  [{ count: 4, maxPer: { per: 'sector', count: 2 } }, [], 'ABDE'],
  [{ count: 3, buffer: { always: 1, keepUpTo: 5 }, maxPer: { per: 'sector', count: 2 } }, ['C'], 'ACD'],
  [{ coverage: { of: 'market-cap', target: '80%' } }, [], 'ABC'],
  [{ coverage: { of: 'market-cap', target: '80%' }, minCount: 4 }, [], 'ABCD'],
  [{ coverage: { of: 'market-cap', always: '60%', target: '80%', keepUpTo: '96%' } }, ['D', 'E', 'F'], 'ABDE'],
])('the pick %j, with %j current, takes %s', (pick, current, wanted) =>
  expect(ids({ rank: { by: 'market-cap' }, pick }, current)).toBe(wanted),
);

test('those with no value are not ranked, come last in a tie, and get no weight', () => {
  expect(ids({ rank: { by: 'measure', of: { field: 'esg' }, order: 'lowest' }, pick: { count: 6 } })).toBe('ABCD');
  expect(
    ids({
      rank: { by: 'measure', of: 'price', ties: [{ field: 'code' }, { inverse: 'market-cap' }] },
      pick: { count: 2 },
    }),
  ).toBe('AF');
  const { candidates, plan } = selected({ weighting: { by: 'measure', of: { field: 'esg' } } });
  expect(plan.targets.map(({ id, weight }) => `${id} ${weight.toFixed(4)}`)).toEqual(['A 0.3846', 'B 0.6154']);
  expect(candidates.filter(({ stage }) => stage === 'unweighted')).toHaveLength(4);
});

test('a review that only reweights keeps those who would not be selected, and fixed weights go by rank', () => {
  const rules = { schedule: { reweightMonths: [3] }, selection: { rank: { by: 'market-cap' }, pick: { count: 2 } } };
  expect(weightsOf(selected({ ...rules, weighting: { by: 'market-cap' } }, ['E', 'F']))).toEqual({ E: 0.6, F: 0.4 });
  expect(weightsOf(selected({ ...rules, weighting: { by: 'rank', weights: ['70%', '30%'] } }, ['F', 'B']))).toEqual({
    B: 0.7,
    F: 0.3,
  });
  expect(Object.keys(run(rulebookOf(rules), SIX).shares(march(1)))).toEqual(['A', 'B']);
});

test("the month's last calculation day never rolls into the next month, and a selection after its rebalance is refused", () => {
  const reviewOf = (schedule) =>
    reviewsBetween(
      rulebookOf({ schedule: { months: [5], ...schedule } }),
      new Calendars().get('XNYS'),
      march(2),
      '2021-12-31',
    )[0];
  // 31 May 2021 was Memorial Day.
  expect(reviewOf({ day: 'last', selection: { daysBefore: 1, of: 'scheduled' } })).toMatchObject({
    selectionDay: '2021-05-27',
    rebalanceDay: '2021-05-28',
  });
  expect(reviewOf({ day: 20, selection: { day: 2, monthsBefore: 1 } }).selectionDay).toBe('2021-04-01');
  expect(() => run(rulebookOf({ schedule: { months: [3], day: 5, selection: { day: 10 } } }), SIX)).toThrow(
    'lies after its rebalance day',
  );
});
