import { describe, expect, test } from 'vitest';
import { dec, fixed, fractionValue } from '../decimal';
import { action, march, marketOf, rate } from '../testing/fixtures';
import { ExchangeRates } from './exchange-rates';
import { averageDailyValue } from './liquidity';
import { priceColumns } from './price-columns';
import { Pricing } from './pricing';
import { logReturns } from './returns';
import { valueAt } from './scaled-column';

const pricingOf = (data, decimals = {}) => {
  const market = marketOf(data);
  return [new Pricing(market, { currency: 'USD', decimals }), market.listing('A')];
};

test('rounding is half away from zero, and a float is refused', () => {
  expect(['2.675', '-2.675', '1.005', '2.6749'].map((text) => fixed(dec(text), 2))).toEqual([
    '2.68',
    '-2.68',
    '1.01',
    '2.67',
  ]);
  expect(() => dec(0.1)).toThrow(/binary float/);
});

describe('exchange rates', () => {
  const factor = (rows, from, to, decimals) =>
    fractionValue(new ExchangeRates(rows).factor(from, to, march(5), decimals))
      .toSignificantDigits(10)
      .toFixed();

  test('take the latest quote, either way round', () => {
    expect(
      factor([rate(1, 'EUR', 'USD', 1.1), rate(3, 'USD', 'EUR', 0.8), rate(8, 'EUR', 'USD', 9)], 'EUR', 'USD'),
    ).toBe('1.25');
  });

  test('cross through EUR before USD, from the latest of each leg', () => {
    const dollar = [rate(5, 'USD', 'JPY', 100), rate(5, 'GBP', 'USD', 1.4)];
    expect(factor(dollar, 'GBP', 'JPY')).toBe('140');
    expect(factor([...dollar, rate(1, 'EUR', 'JPY', 120), rate(4, 'EUR', 'GBP', 0.8)], 'GBP', 'JPY')).toBe('150');
  });

  test('round the side that is at least 1', () => {
    // A won is 1 / 1,176.4706 dollars, not 0.0009.
    expect(factor([rate(1, 'KRW', 'USD', 0.00085)], 'KRW', 'USD', 4)).toBe('0.0008499999915');
  });

  test.each([
    ['GBX', 'GBP'],
    ['GBp', 'GBP'],
    ['ZAc', 'ZAR'],
    ['ILA', 'ILS'],
  ])('%s is a hundredth of %s, after the rounding', (minor, major) => {
    expect(factor([rate(1, major, 'USD', 1.23456)], minor, 'USD', 2)).toBe('0.0123');
  });
});

test('a price is rounded before and after an action moves it', () => {
  const [pricing, a] = pricingOf(
    { closes: { A: ['10.005'] }, actions: [action(2, 'A', 'split', { ratio: 2 })] },
    { price: 2 },
  );
  expect([1, 2].map((date) => pricing.price(a, march(date)).toFixed())).toEqual(['10.01', '5.01']);
});

test('a share count older than a split is multiplied; one dated on the ex-date is not', () => {
  const actions = [action(2, 'A', 'split', { ratio: 3 }), action(4, 'A', 'split', { ratio: 2 })];
  const shares = [
    { id: 'A', date: march(1), shares: '1000' },
    { id: 'A', date: march(4), shares: '6100' },
  ];
  const [pricing, a] = pricingOf({ closes: { A: [90] }, actions, shares });
  const counts = [1, 2, 3, 5, 3, 1].map((date) => pricing.shareCount(a, march(date)).shares.toNumber());
  expect(counts).toEqual([1000, 3000, 3000, 6100, 3000, 1000]);
});

describe('average daily value traded', () => {
  const adv = (data) => averageDailyValue(...pricingOf(data), '2021-02-05', march(5)).toNumber();

  test('of a stock that lists in mid-window counts from its first close', () => {
    expect(adv({ closes: { A: [null, null, null, 10, 20] } })).toBe(15_000);
  });

  test('counts a day of halt and an early close, but no holiday', () => {
    const holidays = [
      { exchange: 'XLON', date: march(2), kind: 'closed' },
      { exchange: 'XLON', date: march(3), kind: 'early' },
    ];
    expect(adv({ closes: { A: [10, null, 10, null, 20] }, securities: { A: { exchange: 'XLON' } }, holidays })).toBe(
      10_000,
    ); // 40,000 / 4
  });

  test("is converted at the last day's rate", () => {
    const fx = [rate(1, 'EUR', 'USD', 1), rate(5, 'EUR', 'USD', 2)];
    expect(adv({ closes: { A: [10, 10, 10, 10, 10] }, securities: { A: { currency: 'EUR' } }, fx })).toBe(20_000);
  });
});

test('a split is no return, but an ordinary dividend is', () => {
  const actions = [action(2, 'A', 'split', { ratio: 2 }), action(3, 'A', 'cash_dividend', { amount: 5 })];
  expect(logReturns(...pricingOf({ closes: { A: [100, 50, 45] }, actions }), [1, 2, 3].map(march))).toEqual([
    0,
    Math.log(0.9),
  ]);
});

test('a column holds closes exactly, even past 64 bits', () => {
  const closes = ['612345.5', '35.570000648498535', '0.000000000000000001'];
  const column = priceColumns(closes.map((close, i) => ({ id: 'A', date: march(3 - i), close }))).get('A');
  expect([2, 1, 0].map((i) => valueAt(column.closes, i).toFixed())).toEqual(closes);
});
