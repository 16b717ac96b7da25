import { describe, expect, test } from 'vitest';
import { basketOf, Calculator, parseRulebook, select } from '..';
import { action, byId, march, marketOf, reviewOn, rulebookOf, run, weightsOf } from '../testing/fixtures';
import { arrivingWeights } from './arrival';
import { stepDays } from './rebalance';

// Equal weights at 100 each; then A triples, so at the close of the 2nd the weights are 75% and 25% of 200 points.
const drifted = (extra = {}) =>
  marketOf({ closes: { A: [100, 300, 300, 300, 300], B: [100, 100, 100, 100, 100] }, ...extra });

test('weights at the close hold from the next day', () => {
  const result = run(rulebookOf({ formula: 'shares', schedule: reviewOn(2) }), drifted());
  expect(result.shares(march(2))).toEqual({ A: 0.5, B: 0.5 });
  expect(result.shares(march(3))).toEqual({ A: 0.333333, B: 1 }); // 100 points each
});

test('whole index shares leave their remainder to the divisor', () => {
  const { divisors, levels, shares } = run(
    rulebookOf({ decimals: { level: 2, shares: 0, divisor: 6 } }),
    marketOf({ closes: { A: [300, 300] } }),
  );
  expect(shares(march(1))).toEqual({ A: 333_333 });
  expect([divisors, levels]).toEqual([
    [999_999, 999_999],
    [100, 100],
  ]);
});

test('the next day builds on the unrounded level', () => {
  const market = marketOf({ closes: { A: [100, 100.4, 1004] } });
  expect(run(rulebookOf({ decimals: { level: 0 }, schedule: reviewOn(2) }), market).levels).toEqual([100, 100, 1004]);
});

describe('phasing', () => {
  test('moves in equal steps from the weights of the rebalance day', () => {
    const result = run(
      rulebookOf({ formula: 'shares', schedule: reviewOn(2), rebalance: { method: 'phased', days: 2 } }),
      drifted(),
    );
    expect(result.shares(march(3)).B).toBe(0.75); // 37.5% of 200 points
    expect(result.shares(march(4)).B).toBe(1);
    expect(result.on(march(5)).result.rebalance).toBeUndefined();
  });

  test('shares that come to exactly a half round up, whatever the divisions on the way leave', () => {
    // A is phased out over ten days. Its first step is 9/10 of 103,865 shares, which is 93,478.5.
    const closes = { A: [481.394, 35.62, 35.62], B: [100, 71.93, 71.93] };
    const lists = [
      { list: 'l', id: 'A', from: march(1), to: march(1) },
      { list: 'l', id: 'B', from: march(1) },
    ];
    const rulebook = rulebookOf({
      decimals: { level: 2, shares: 0, divisor: 6 },
      schedule: reviewOn(2),
      selection: { screens: [{ type: 'list', list: 'l' }] },
      rebalance: { method: 'phased', days: 10 },
    });
    const result = run(rulebook, marketOf({ closes, lists }));
    expect([result.shares(march(2)).A, result.shares(march(3)).A]).toEqual([103_865, 93_479]);
  });
});

describe('transaction cost', () => {
  test.each([
    ['divisor', '1%', 199], // Σ|Δw| is 0.25 + 0.25
    ['divisor', '-1%', 201],
    ['shares', '1%', 199],
  ])("under the %s formula, %s shows in the next day's level", (formula, cost, level) => {
    const { levels } = run(
      rulebookOf({ formula, schedule: reviewOn(2), rebalance: { method: 'weights', cost } }),
      drifted(),
    );
    expect(levels).toEqual([100, 200, level, level, level]);
  });

  test('is charged on each step of a phase', () => {
    const { levels } = run(
      rulebookOf({ schedule: reviewOn(2), rebalance: { method: 'phased', days: 2, cost: '1%' } }),
      drifted(),
    );
    expect(levels.slice(2, 4)).toEqual([199.5, 199.0013]); // × 0.9975, twice
  });
});

describe('shares from the selection day', () => {
  // Selected on the 2nd. A splits on the 3rd, and has doubled in value by the rebalance on the 4th.
  const market = marketOf({
    from: '2021-02-25',
    closes: { A: [100, 100, 100, 100, 50, 100, 100], B: [100, 100, 100, 100, 100, 100, 100] },
    securities: { A: { float: '0.5' } },
    actions: [action(3, 'A', 'split', { ratio: 2 })],
  });

  test('fixed shares drift with prices, and follow a split', () => {
    const result = run(
      rulebookOf({ formula: 'shares', schedule: reviewOn(4, 2), rebalance: { method: 'fixed-shares' } }),
      market,
    );
    expect(result.shares(march(5))).toEqual({ A: 1, B: 0.5 }); // two thirds and one third of 150 points
  });

  test('float shares are the index shares, and the divisor keeps the level', () => {
    const rules = {
      schedule: reviewOn(4, 2),
      weighting: { by: 'free-float-cap' },
      rebalance: { method: 'float-shares' },
    };
    const result = run(rulebookOf(rules), market);
    expect(result.divisors[0]).toBe(1500); // (500 + 1,000) × 100 / 100
    expect(result.shares(march(5))).toEqual({ A: 1000, B: 1000 });
    expect(result.levels.slice(3)).toEqual([133.3333, 133.3333]);
  });
});

describe('the rebalance day', () => {
  const closes = { A: Array(12).fill(100), B: Array(12).fill(100) };
  const dayUnder = (schedule, holidays, rules = {}, market = {}) => {
    const data = marketOf({ from: '2021-02-25', closes, securities: { B: { exchange: 'XTKS' } }, holidays, ...market });
    const { selectionDay, rebalanceDay } = run(rulebookOf({ schedule, ...rules }), data).selections[1].plan;
    return [selectionDay, rebalanceDay];
  };

  test.each(['closed', 'early'])(
    "rolls forward when one component's exchange is %s, and the selection day stays",
    (kind) => {
      expect(dayUnder(reviewOn(5, 2, 'components'), [{ exchange: 'XTKS', date: march(5), kind }])).toEqual([
        march(3),
        march(8),
      ]);
    },
  );

  test('waits for the exchange of a component that is leaving', () => {
    const lists = [
      { list: 'l', id: 'A', from: '2021-01-01' },
      { list: 'l', id: 'B', from: '2021-01-01', to: march(1) },
    ];
    const rules = { selection: { screens: [{ type: 'list', list: 'l' }] } };
    const holidays = [{ exchange: 'XTKS', date: march(5), kind: 'closed' }];
    expect(dayUnder(reviewOn(5, 2, 'components'), holidays, rules, { lists })[1]).toBe(march(8));
  });

  test.each([
    ['following', [march(3), march(8)]],
    ['preceding', [march(2), march(4)]],
  ])("on the index's own holiday goes to the %s day", (roll, days) => {
    expect(
      dayUnder(reviewOn(5, 2, roll), [{ exchange: 'XSTU', date: march(5), kind: 'closed' }], { calendar: 'XSTU' }),
    ).toEqual(days);
  });

  test('a review selected on or before the start date is skipped', () => {
    expect(
      run(rulebookOf({ schedule: reviewOn(3, 2) }), marketOf({ from: '2021-02-25', closes })).selections,
    ).toHaveLength(1);
  });
});

test('two rebalances in a row with too few names end the index on the second', () => {
  const closes = { A: Array(90).fill(100), B: Array(90).fill(100) };
  const lists = [
    { list: 'l', id: 'A', from: march(1) },
    { list: 'l', id: 'B', from: march(1), to: march(20) },
  ];
  const rulebook = rulebookOf({
    schedule: { months: [3, 4, 5, 6], day: 10 },
    selection: { screens: [{ type: 'list', list: 'l' }] },
    termination: { fewerThan: 2, rebalances: 2 },
  });
  expect(run(rulebook, marketOf({ closes, lists })).steps.at(-1).state.day).toBe('2021-05-10');
});

describe("a committee's lists", () => {
  const { schedule, selection, weighting, ...common } = rulebookOf();
  const rulebook = parseRulebook({ ...common, kind: 'committee-list', compositions: 'own' });
  const list = (date, field, values) =>
    Object.entries(values).map(([id, value]) => ({ date: march(date), index: 'own', id, [field]: String(value) }));
  const closes = { A: [100, 110, 110], B: [50, 50, 50], C: [200, 210, 242] };

  test('in shares: a price-weighted index', () => {
    const compositions = [...list(1, 'shares', { A: 1, B: 1 }), ...list(2, 'shares', { A: 1, C: 1 })];
    const { levels, divisors } = run(rulebook, marketOf({ closes, compositions }));
    expect(divisors).toEqual([1.5, 1.5, 3]); // 320 / 106.67
    expect(levels).toEqual([100, 106.6667, 117.3333]);
  });

  test('in weights', () => {
    const result = run(rulebook, marketOf({ closes, compositions: list(1, 'weight', { A: 0.2, B: 0.8 }) }));
    expect(weightsOf(result.selections[0])).toEqual({ A: 0.2, B: 0.8 });
    expect(result.levels[1]).toBe(102);
  });

  test('weights that do not sum to 1 are not scaled in silence', () => {
    expect(() => run(rulebook, marketOf({ closes, compositions: list(1, 'weight', { A: 0.2, B: 0.7 }) }))).toThrow(
      /sum to 0.9/,
    );
  });
});

describe('from the live date on', () => {
  const rulebook = rulebookOf({ formula: 'shares', schedule: reviewOn(2) });
  const thirdDay = (approved) => {
    const calculator = new Calculator(rulebook, drifted(), { decisions: { liveDate: march(2), approved } });
    const second = calculator.step(calculator.step().state);
    return { second, calculator, sharesOfB: calculator.step(second.state).state.holdings[1].shares.toNumber() };
  };

  test('a review is handed over, and the old composition stays without a decision', () => {
    const { second, sharesOfB } = thirdDay([]);
    expect(second.result.reviews).toMatchObject([{ selectionDay: march(2), current: ['A', 'B'] }]);
    expect(sharesOfB).toBe(0.5);
  });

  test('an approved plan is carried out', () => {
    const { second, calculator } = thirdDay([]);
    expect(thirdDay([select(calculator.basket, second.result.reviews[0]).plan]).sharesOfB).toBe(1);
  });
});

test.each([
  [undefined, [2, 3, 4]],
  ['components', [2, 5, 8]],
])('with steps: %s, a closed day and a half day in London leave the steps on %j', (steps, dates) => {
  const flat = [100, 100, 100, 100, 100, 100, 100];
  const market = marketOf({
    closes: { A: flat, B: flat },
    securities: { B: { exchange: 'XLON' } },
    holidays: [
      { exchange: 'XLON', date: march(3), kind: 'closed' },
      { exchange: 'XLON', date: march(4), kind: 'half' },
    ],
  });
  const rulebook = rulebookOf({ schedule: reviewOn(2), rebalance: { method: 'phased', days: 3, steps } });
  const days = run(rulebook, market).steps.flatMap(({ result }) => result.rebalance?.day ?? []);
  expect(days.filter((day) => day > march(1))).toEqual(dates.map(march));
  expect(stepDays(rulebook, market, ['A', 'B'], march(2))).toEqual(dates.map(march));
});

test('fixed shares grow with a rights issue, and the weight that will arrive is known beforehand', () => {
  // A and B are to have half each. One new A for each held, at 50, makes two shares at 75 of one at 100.
  const market = marketOf({
    from: '2021-02-25',
    closes: { A: [100, 100, 100, 100, 100, 75, 75, 75], B: [100, 100, 100, 100, 100, 100, 100, 100] },
    actions: [action(4, 'A', 'rights_issue', { ratio: 1, price: 50 })],
  });
  const rulebook = rulebookOf({ schedule: reviewOn(5, 2), rebalance: { method: 'fixed-shares' } });
  const result = run(rulebook, market);
  const basket = basketOf(rulebook, market);
  const arrived = basket.valuation.positions(result.on(march(8)).state.holdings, march(8));
  expect(byId(arrived, 'weight')).toEqual({ A: 0.6, B: 0.4 });
  expect(byId(arrivingWeights(basket, result.selections[1].plan, march(3)), 'weight')).toEqual({ A: 0.6, B: 0.4 });
});
