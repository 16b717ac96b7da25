import { describe, expect, test, vi } from 'vitest';
import { Calculator } from '../calculator';
import { checkDay } from '../checks';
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

describe("a frozen price, where the rules go by the market's", () => {
  // Twenty names at 100, so 5 points each. One is bid 130, and closes at 110.
  const closes = Object.fromEntries([...'ABCDEFGHIJKLMNOPQRST'].map((id) => [id, [100, id === 'A' ? 110 : 100, 100]]));
  const market = marketOf({ closes, actions: [action(2, 'A', 'takeover', { price: 130 })] });

  test('is the close of the day, and not the offer', () => {
    expect(run(rulebookOf({ exitPrice: 'market' }), market).levels).toEqual([100, 100.5, 100.5]);
    expect(run(rulebookOf(), market).levels).toEqual([100, 101.5, 101.5]);
  });

  test('gives way to a price that the committee states', () => {
    const changes = [{ kind: 'remove', id: 'A', day: march(2), price: '130' }];
    const decisions = { liveDate: '2022-01-01', approved: [], changes };
    const calculator = new Calculator(rulebookOf({ exitPrice: 'market' }), market, { decisions });
    expect(calculator.step(calculator.step().state).result.level.toNumber()).toBe(101.5);
  });
});

describe('an insolvent company that stays', () => {
  // It falls from 100 to 10, and then puts one share in place of twenty.
  const market = marketOf({
    closes: { A: [100, 10, 200], B: FLAT, C: FLAT },
    actions: [action(2, 'A', 'insolvency'), action(3, 'A', 'split', { ratio: '1:20' })],
  });
  const thirdLevel = (edition) => {
    const calculator = new Calculator(rulebookOf({ start: { date: march(1), level: 300 } }), market, { edition });
    return calculator.step(calculator.step(calculator.step().state).state).result.level.toNumber();
  };

  test('keeps its later actions, which the first edition dropped', () => {
    expect([thirdLevel(2), thirdLevel(1)]).toEqual([210, 400]);
  });

  test('stays at its last close beyond the data, where no company has one', () => {
    const beyond = marketOf({ closes: { A: [100], B: [100] }, actions: [action(2, 'A', 'insolvency')] });
    expect(run(rulebookOf(), beyond, { to: march(3) }).levels).toEqual([100, 100, 100]);
  });

  test('is still checked each day', () => {
    const calculator = new Calculator(
      rulebookOf(),
      marketOf({ closes: { A: [100, 100, 1000], B: FLAT }, actions: [action(2, 'A', 'insolvency')] }),
    );
    expect(checkDay(calculator, calculator.step(calculator.step().state).state)).toMatchObject([
      { kind: 'large-move', id: 'A' },
    ]);
  });

  test('counts at its last close and can be selected again, once the insolvency has ended', () => {
    const selected = (...actions) => {
      const result = threeNames({ schedule: reviewOn(4) }, { closes: { A: [100, 40, 40, null, 40] }, actions });
      return [result.levels[3], Object.keys(weightsOf(result.selections[1])).join('')];
    };
    expect(selected(action(2, 'A', 'insolvency'))).toEqual([200, 'BC']);
    expect(selected(action(2, 'A', 'insolvency'), action(3, 'A', 'insolvency_end'))).toEqual([240, 'ABC']);
  });
});

describe.each(['divisor', 'shares'])('a takeover bid, %s formula', (formula) => {
  const market = { closes: { A: [100, 130, 160, 160, 176] }, actions: [action(2, 'A', 'takeover_bid')] };

  test('freezes the price up to the rebalance, where new shares are bought at the market price', () => {
    // 130 counts until the close of the 4th. Then 110 points buy A at 160, and it gains a tenth.
    const result = threeNames({ formula, schedule: reviewOn(4) }, market);
    expect(result.levels).toEqual([300, 330, 330, 330, 341]);
    expect(Object.keys(weightsOf(result.selections[1]))).toEqual(['A', 'B', 'C']);
  });

  test('leaves the level alone at a split of the frozen stock', () => {
    const actions = [...market.actions, action(3, 'A', 'split', { ratio: 2 })];
    expect(threeNames({ formula }, { closes: { A: [100, 130, 80] }, actions }).levels[2]).toBe(330);
  });

  test('changes nothing where exits are removed', () => {
    expect(threeNames({ formula, exits: 'remove' }, market).levels).toEqual([300, 330, 360, 360, 376]);
  });
});

describe('what the rules alone pass over is warned of', () => {
  function warnings(rules, market) {
    const onWarning = vi.fn();
    const { levels } = run(rulebookOf(rules), marketOf(market), { onWarning });
    return [levels.at(-1), ...onWarning.mock.calls.map(([text]) => text)];
  }

  test('a target whose last close is older than that of its buyer', () => {
    const actions = [action(4, 'A', 'merger', { ratio: '0.5', other_id: 'B' })];
    expect(warnings({}, { closes: { A: [50], B: [100, 110, 120, 120] }, actions })).toEqual([
      110,
      expect.stringMatching(/2021-03-04: A counts at its last close, 50, .* it is worth 60\./),
    ]);
  });

  test('a rights issue that nobody would take up, and a spin-off that counts as 0', () => {
    const actions = [
      action(2, 'A', 'rights_issue', { ratio: 1, price: 120 }),
      action(2, 'B', 'spin_off', { ratio: 1, other_id: 'C' }),
    ];
    expect(warnings({}, { closes: { A: [100, 100], B: [100, 80], C: [null, null, 20] }, actions })).toEqual([
      100,
      expect.stringContaining('of A is ignored, because the new shares cost no less'),
      expect.stringContaining('so C counts as 0 until it has a close'),
    ]);
  });

  test("a long halt, counted in its own exchange's open days", () => {
    const market = {
      closes: { A: [100], B: [...FLAT, 100, 100, 100] },
      securities: { A: { exchange: 'XLON' } },
      holidays: [{ exchange: 'XLON', date: march(3), kind: 'closed' }],
    };
    expect(warnings({ halts: { reviewEvery: 2, removeAfter: 5 } }, market)).toEqual([
      100,
      expect.stringContaining('2021-03-04: A has had no close for 2 open days'),
      expect.stringContaining('2021-03-08: A has had no close for 4 open days'),
      expect.stringContaining('2021-03-09: A has had no close for 5 open days'),
      expect.stringContaining('2021-03-10: A has had no close for 6 open days'),
    ]);
    expect(warnings({}, market)).toEqual([100]);
  });
});
