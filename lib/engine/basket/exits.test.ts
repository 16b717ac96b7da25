import { describe, expect, test } from 'vitest';
import { Calculator } from '../calculator';
import { action, march, marketOf, rate, reviewOn, rulebookOf, run, weightsOf } from '../testing/fixtures';

// A, B and C are all at 100, and the index at 300 holds one of each (a million under the divisor formula).
const FLAT = [100, 100, 100, 100, 100];
const threeNames = (rules, market) =>
  run(
    rulebookOf({ start: { date: march(1), level: 300 }, ...rules }),
    marketOf({ ...market, closes: { B: FLAT, C: FLAT, ...market.closes } }),
  );

describe.each(['divisor', 'shares'])('freeze, %s formula', (formula) => {
  test.each(['merger', 'takeover', 'delisting', 'nationalisation'])(
    'after a %s the price of that day stays',
    (type) => {
      const actions = [action(2, 'A', type), action(3, 'A', 'split', { ratio: 2 })];
      expect(threeNames({ formula }, { closes: { A: [100, 110, 55, 1, 1] }, actions }).levels).toEqual([
        300, 310, 310, 310, 310,
      ]);
    },
  );

  test("the event's price wins, and exchange rates still move it", () => {
    const market = {
      closes: { A: [100, 110] },
      securities: { A: { currency: 'EUR' } },
      fx: [rate(1, 'EUR', 'USD', 1), rate(4, 'EUR', 'USD', 1.5)],
      actions: [action(2, 'A', 'takeover', { price: 120 })],
    };
    expect(threeNames({ formula }, market).levels).toEqual([300, 320, 320, 380, 380]);
  });

  test('an insolvent company has its market price, and 0 on an open day without one', () => {
    const market = {
      closes: { A: [100, 20, null, null, 5] },
      securities: { A: { exchange: 'XLON' } },
      holidays: [{ exchange: 'XLON', date: march(3), kind: 'closed' }],
      actions: [action(2, 'A', 'insolvency')],
    };
    expect(threeNames({ formula }, market).levels).toEqual([300, 220, 220, 200, 205]);
  });

  test('the next rebalance hands its worth to the others', () => {
    const result = threeNames(
      { formula, schedule: reviewOn(3) },
      { closes: { A: FLAT }, actions: [action(2, 'A', 'takeover', { price: 130 })] },
    );
    expect(weightsOf(result.selections[1])).toEqual({ B: 0.5, C: 0.5 });
    expect(Object.keys(result.shares(march(4)))).toEqual(['B', 'C']);
    expect(result.levels).toEqual([300, 330, 330, 330, 330]);
  });
});

describe('remove', () => {
  const removing = (formula, ...actions) =>
    threeNames({ formula, exits: 'remove' }, { closes: { A: [100, 7] }, actions });

  test.each(['merger', 'takeover', 'delisting', 'nationalisation', 'insolvency'])(
    'a %s leaves at the open, at the last price',
    (type) => {
      const result = removing('shares', action(2, 'A', type));
      expect(result.shares(march(2))).toEqual({ B: 1.5, C: 1.5 }); // × 300 / 200
      expect(result.levels[1]).toBe(300);
    },
  );

  test("the divisor takes V′ / V, with the leaver at the event's price", () => {
    const result = removing('divisor', action(2, 'A', 'takeover', { price: 120 }));
    expect([result.divisors[1], result.levels[1]]).toEqual([625_000, 320]); // 200 / 320
  });

  test.each([
    ['shares', { B: 1.8, C: 1.2 }], // B has 1.5, then all × 300 / 250
    ['divisor', { B: 1_500_000, C: 1_000_000 }],
  ])('a buyer in the index gains its shares (%s)', (formula, shares) => {
    const result = removing(formula, action(2, 'A', 'merger', { ratio: 0.5, other_id: 'B' }));
    expect(result.shares(march(2))).toEqual(shares);
    expect(result.levels[1]).toBe(300);
  });

  test('a buyer outside the index gains nothing', () => {
    expect(removing('shares', action(2, 'A', 'merger', { ratio: 0.5, other_id: 'X' })).shares(march(2))).toEqual({
      B: 1.5,
      C: 1.5,
    });
  });

  test("the day's other actions come first", () => {
    const result = removing('divisor', action(2, 'A', 'delisting'), action(2, 'A', 'special_dividend', { amount: 30 }));
    expect(result.on(march(2)).result.removals[0].price.toNumber()).toBe(70);
    expect(result.levels[1]).toBe(300);
  });
});

test('a name that exits between selection and rebalance is dropped, and the others scaled up', () => {
  const market = marketOf({
    from: '2021-02-25',
    closes: { A: [...FLAT, 100, 100, 100], B: [...FLAT, 100, 100, 100] },
    actions: [action(4, 'A', 'delisting')],
  });
  const result = run(rulebookOf({ formula: 'shares', schedule: reviewOn(5, 2) }), market);
  expect(weightsOf(result.selections[1])).toEqual({ A: 0.5, B: 0.5 });
  expect(result.on(march(8)).result.rebalance.dropped).toEqual(['A']);
  expect(result.shares(march(8))).toEqual({ B: 1 });
});

describe('an offer of cash plus shares', () => {
  // A is 50 points at 40. The offer is 20 in cash and 0.37 of B's 100, so 57: that is 71.25 points.
  const market = marketOf({
    closes: { A: [40, 40], B: [100, 100] },
    actions: [action(2, 'A', 'takeover', { amount: 20, ratio: '0.37', other_id: 'B' })],
  });

  test.each(['freeze', 'remove'])('is worth both, under %s', (exits) => {
    expect(run(rulebookOf({ exits }), market).levels).toEqual([100, 121.25]);
  });

  test('was worth the last close in the first edition, whose records still verify', () => {
    const calculator = new Calculator(rulebookOf(), market, { edition: 1 });
    expect(calculator.step(calculator.step().state).result.level.toNumber()).toBe(100);
  });
});
