import { describe, expect, test } from 'vitest';
import { action, march, marketOf, rate, reviewOn, rulebookOf, run } from '../testing/fixtures';

// A at 100 and B at 50 start with half of 100 points each. Under the divisor formula (D = 1,000,000) that is
// 500,000 A and 1,000,000 B; under the shares formula, 0.5 A and 1 B. A then goes ex on the 2nd.
function goingEx(actions, closeAfter, rules = {}, market = {}) {
  const closes = { A: [100, closeAfter], B: [50, 50], ...market.closes };
  return run(rulebookOf(rules), marketOf({ actions, ...market, closes }));
}

describe('cash, by variant', () => {
  test.each([
    // 10 a share is 5 of the 100 points; 3.5 after 30% tax.
    ['cash_dividend', 'PR', 1_000_000, 95],
    ['cash_dividend', 'NTR', 965_000, 98.4456], // 95 / 0.965
    ['cash_dividend', 'GTR', 950_000, 100],
    ['special_dividend', 'PR', 950_000, 100],
    ['special_dividend', 'NTR', 965_000, 98.4456],
    ['special_dividend', 'GTR', 950_000, 100],
  ])('a %s of 10 in %s takes the divisor to %d', (type, variant, divisor, level) => {
    const { levels, divisors } = goingEx([action(2, 'A', type, { amount: 10 })], 90, { variants: [variant] });
    expect([divisors[1], levels[1]]).toEqual([divisor, level]);
  });

  test('the shares formula puts the net cash back into the payer', () => {
    const result = goingEx([action(2, 'A', 'cash_dividend', { amount: 10 })], 90, {
      formula: 'shares',
      variants: ['NTR'],
    });
    expect(result.shares(march(2))).toEqual({ A: 0.537634, B: 1 }); // 0.5 × 100 / (100 − 7)
    expect(result.levels[1]).toBe(98.3871);
  });

  test('tax is that of the tax country, at its rate on the ex-date', () => {
    const withholding = [
      { date: '2020-01-01', country: 'IE', percent: '20' },
      { date: march(2), country: 'IE', percent: '25' },
    ];
    const market = { securities: { A: { tax_country: 'IE' } }, withholding };
    const { divisors } = goingEx([action(2, 'A', 'cash_dividend', { amount: 10 })], 90, { variants: ['NTR'] }, market);
    expect(divisors[1]).toBe(962_500); // 7.5 × 500,000 of 100 million
  });
});

describe('each action at its theoretical price', () => {
  const cases = [
    // type, terms, (p − c) / k, index shares and divisor under the divisor formula, shares under the shares formula
    ['split', { ratio: 2 }, 50, 1_000_000, 1_000_000, 1],
    ['split', { ratio: '1:4' }, 400, 125_000, 1_000_000, 0.125],
    ['stock_distribution', { ratio: '1:4' }, 80, 625_000, 1_000_000, 0.625],
    // One new for four at 50: (100 + 12.5) / 1.25, and 6.25 points of new money.
    ['rights_issue', { ratio: '1:4', price: 50 }, 90, 625_000, 1_062_500, 0.555556],
    ['rights_issue', { ratio: '1:4', price: 45, amount: 5 }, 90, 625_000, 1_062_500, 0.555556],
    // A fifth bought at 140: (100 − 28) / 0.8, and 14 points paid out.
    ['repurchase', { ratio: 0.2, price: 140 }, 90, 400_000, 860_000, 0.555556],
    // One B, at 50, for every five A.
    ['distribution_in_kind', { ratio: '1:5', other_id: 'B' }, 90, 500_000, 950_000, 0.555556],
  ];

  test.each(cases)('%s %j, divisor formula', (type, terms, price, shares, divisor) => {
    const result = goingEx([action(2, 'A', type, terms)], price);
    expect(result.on(march(2)).result.adjustments[0].price.after.toNumber()).toBe(price);
    expect([result.shares(march(2)).A, result.divisors[1], result.levels[1]]).toEqual([shares, divisor, 100]);
  });

  test.each(cases)('%s %j, shares formula', (type, terms, price, _shares, _divisor, shares) => {
    const result = goingEx([action(2, 'A', type, terms)], price, { formula: 'shares' });
    expect([result.shares(march(2)).A, result.levels[1]]).toEqual([shares, 100]);
  });

  test.each([
    ['rights_issue', { ratio: 1, price: 99, amount: 1 }],
    ['repurchase', { ratio: 0.2, price: 100 }],
  ])('a %s that nobody would take up is ignored, and says so', (type, terms) => {
    const result = goingEx([action(2, 'A', type, terms)], 100);
    expect([result.shares(march(2)).A, result.divisors[1]]).toEqual([500_000, 1_000_000]);
    expect(result.on(march(2)).result.adjustments[0].ignored).toMatch(/price before it/);
  });
});

describe.each(['divisor', 'shares'])('a spin-off under the %s formula', (formula) => {
  const unit = formula === 'divisor' ? 1_000_000 : 1;

  test('brings the new company in at its expected price, until it has a close', () => {
    const closes = { A: [100, 80, 80], B: [50, 50, 50], NEW: [null, null, 44] };
    const result = goingEx(
      [action(2, 'A', 'spin_off', { ratio: '1:2', price: 40, other_id: 'NEW' })],
      80,
      { formula },
      { closes },
    );
    expect(result.shares(march(2))).toEqual({ A: 0.5 * unit, B: unit, NEW: 0.25 * unit });
    expect(result.levels).toEqual([100, 100, 101]); // 40 + 50 + 0.25 × 44
  });

  test('with no expected price, counts the new company as 0', () => {
    const closes = { A: [100, 80, 80], B: [50, 50, 50], NEW: [null, null, 40] };
    const { levels } = goingEx(
      [action(2, 'A', 'spin_off', { ratio: '1:2', other_id: 'NEW' })],
      80,
      { formula },
      { closes },
    );
    expect(levels).toEqual([100, 90, 100]);
  });
});

describe('cases that are easy to get wrong', () => {
  const london = { securities: { A: { currency: 'GBX' } }, fx: [rate(1, 'GBP', 'USD', 1.25)] };

  test.each([
    ['pence', { amount: 10 }],
    ['pounds', { amount: 0.1, currency: 'GBP' }],
    ['dollars', { amount: 0.125, currency: 'USD' }],
  ])('a pence quote with its dividend in %s', (_, terms) => {
    const result = goingEx([action(2, 'A', 'cash_dividend', terms)], 90, {}, london);
    expect(result.shares(march(1)).A).toBe(40_000_000); // 50 million dollars at 1.25 a share
    expect([result.divisors[1], result.levels[1]]).toEqual([950_000, 100]);
  });

  test('a foreign amount is converted at the unrounded rate of the day before the ex-date', () => {
    const fx = [rate(1, 'EUR', 'USD', 1.23456), rate(2, 'EUR', 'USD', 2)];
    const dividend = action(2, 'A', 'cash_dividend', { amount: 10, currency: 'EUR' });
    const result = goingEx([dividend], 90, { decimals: { level: 2, fx: 1 } }, { fx });
    expect(result.on(march(2)).result.adjustments[0].cash.toFixed()).toBe('12.3456');
  });

  test.each(['divisor', 'shares'])(
    'a dividend and a split on one day: the dividend is on the old shares (%s)',
    (formula) => {
      const actions = [action(2, 'A', 'split', { ratio: 2 }), action(2, 'A', 'cash_dividend', { amount: 10 })];
      expect(goingEx(actions, 45, { formula }).levels).toEqual([100, 100]); // (100 − 10) / 2
    },
  );

  test("an ex-date on the index's holiday is applied at the next open", () => {
    const market = marketOf({
      closes: { A: [100, 50, 51], B: [50, 50, 50] },
      actions: [action(2, 'A', 'split', { ratio: 2 })],
      holidays: [{ exchange: 'XSTU', date: march(2), kind: 'closed' }],
    });
    const { steps, levels } = run(rulebookOf({ calendar: 'XSTU' }), market);
    expect(steps.map(({ state }) => state.day)).toEqual([march(1), march(3)]);
    expect(levels).toEqual([100, 101]);
  });

  test('a halt across a split does not double the index', () => {
    const closes = { A: [100, null, null, 52], B: [50, 50, 50, 50] };
    expect(goingEx([action(2, 'A', 'split', { ratio: 2 })], null, {}, { closes }).levels).toEqual([100, 100, 100, 102]);
  });

  test('a ratio stays an exact fraction', () => {
    const market = marketOf({ closes: { A: [100, 300] }, actions: [action(2, 'A', 'split', { ratio: '1:3' })] });
    const { steps } = run(rulebookOf({ start: { date: march(1), level: 300 } }), market);
    expect(steps[1].state.holdings[0].shares.toFixed()).toBe('1000000');
  });

  test("several companies' cash changes the divisor once, and it is rounded once", () => {
    const actions = [
      action(2, 'A', 'cash_dividend', { amount: 10 }),
      action(2, 'B', 'cash_dividend', { amount: 0.00004 }),
    ];
    expect(goingEx(actions, 90, { decimals: { level: 2, divisor: 0 } }).divisors[1]).toBe(950_000); // 949,999.6
  });
});

test.each([
  ['0', 950_000], // All of the 5 points count.
  ['10', 955_000],
])("a payment's own tax of %s%% replaces its country's 30%", (tax, divisor) => {
  const { divisors } = goingEx([action(2, 'A', 'special_dividend', { amount: 10, tax })], 90, { variants: ['NTR'] });
  expect(divisors[1]).toBe(divisor);
});

describe('an offer is held against the price after earlier actions', () => {
  const rights = (date, price) => action(date, 'A', 'rights_issue', { ratio: 1, price });

  test("rights at 80 are worthless once that day's dividend of 30 has left 70", () => {
    const result = goingEx([action(2, 'A', 'special_dividend', { amount: 30 }), rights(2, 80)], 70);
    expect([result.shares(march(2)).A, result.levels[1]]).toEqual([500_000, 100]);
  });

  test('rights at 200 are worth taking up after a reverse split in a halt has made 100 into 1,000', () => {
    const actions = [action(2, 'A', 'split', { ratio: '1:10' }), rights(3, 200)];
    const result = goingEx(actions, null, {}, { closes: { A: [100, null, 600], B: [50, 50, 50] } });
    expect([result.shares(march(3)).A, result.levels[2]]).toEqual([100_000, 100]);
  });

  test('a repurchase at 60 is above the 50 that a split has left', () => {
    const actions = [action(2, 'A', 'split', { ratio: 2 }), action(3, 'A', 'repurchase', { ratio: 0.2, price: 60 })];
    const result = goingEx(actions, null, {}, { closes: { A: [100, null, 47.5], B: [50, 50, 50] } });
    expect([result.shares(march(3)).A, result.levels[2]]).toEqual([800_000, 100]);
  });
});

describe('a spun-off company', () => {
  const spinOff = (terms) => [action(2, 'A', 'spin_off', { ratio: '1:2', other_id: 'NEW', ...terms })];
  const parents = { A: [100, 80, 80, 80, 80, 80], B: [50, 50, 50, 50, 50, 50] };

  test('leaves at its second close, where the rules say so', () => {
    const closes = { ...parents, NEW: [null, null, 40, null, 44, 1] };
    const result = goingEx(spinOff({ price: 40 }), 80, { spinOffs: { removeAfter: 2 } }, { closes });
    expect(result.levels).toEqual([100, 100, 100, 100, 101, 101]);
    expect(Object.keys(result.shares(march(8)))).toEqual(['A', 'B']);
  });

  test('is not sold for nothing before it has a price', () => {
    const rebalanced = (terms) =>
      goingEx(spinOff(terms), 80, { schedule: reviewOn(3) }, { closes: parents, securities: { NEW: {} } });
    expect(rebalanced).toThrow(/NEW.*Give its expected price/);
    expect(rebalanced({ price: 40 }).levels.at(-1)).toBe(100);
  });

  test("has its expected price in the row's currency", () => {
    const market = { closes: parents, securities: { NEW: {} }, fx: [rate(1, 'EUR', 'USD', 2)] };
    const { adjustments } = goingEx(spinOff({ price: 20, currency: 'EUR' }), 80, {}, market).on(march(2)).result;
    expect(adjustments[0].price.after.toNumber()).toBe(80); // Half of USD 40.
  });
});
