import { describe, expect, test, vi } from 'vitest';
import { Calculator, parseRulebook } from '.';
import { march, marketOf, rate, rulebookOf, run } from './testing/fixtures';

function outcome(rulebook, market, options) {
  const onWarning = vi.fn();
  return [run(rulebook, market, { onWarning, ...options }).levels.at(-1), ...onWarning.mock.calls.flat()];
}

describe("a pair's own quote of last year, beside a fresh cross", () => {
  // Through the euro, the pound goes from USD 1.20 to 1.32.
  const market = marketOf({
    closes: { A: [100, 100, 100] },
    securities: { A: { currency: 'GBP' } },
    fx: [
      { date: '2020-02-03', base: 'GBP', quote: 'USD', rate: '1.5' },
      rate(1, 'EUR', 'GBP', 1),
      rate(1, 'EUR', 'USD', 1.2),
      rate(2, 'EUR', 'USD', 1.32),
    ],
  });

  test('holds, with one warning that names it', () =>
    expect(outcome(rulebookOf(), market)).toEqual([
      100,
      expect.stringMatching(/GBP\/USD rate of 2020-02-03.*fxRoute/),
    ]));

  test('gives way where the rulebook takes the freshest', () =>
    expect(outcome(rulebookOf({ fxRoute: 'freshest' }), market)).toEqual([110]));
});

test('a series that has stopped is named, and a monthly one is not', () => {
  const rulebook = parseRulebook({
    kind: 'long-short',
    id: 'over',
    name: 'Over',
    currency: 'USD',
    calendar: 'WEEKDAYS',
    start: { date: march(1), level: 100 },
    decimals: { level: 2 },
    rate: { series: 'RATE' },
    dayCount: 'calendar/360',
    legs: [{ underlying: { series: 'INDEX' }, weight: 1 }],
    reset: { day: 28, roll: 'following', lag: 0 },
  });
  const rows = (series, value, ...dates) => dates.map((date) => ({ date, series, value }));
  const market = marketOf({
    series: [...rows('RATE', '0', '2021-02-01', march(1)), ...rows('INDEX', '50', march(1), march(2))],
  });
  expect(outcome(rulebook, market, { to: march(26) })).toEqual([
    100,
    expect.stringContaining('the series INDEX had on 2021-03-02'),
  ]);
});

test('a close that the rulebook rounds to 0 stops the rebalance, where the first edition dropped the company', () => {
  const market = marketOf({ closes: { A: ['0.000023'], B: [10] } });
  const start = (edition) =>
    new Calculator(rulebookOf({ decimals: { level: 2, price: 4 } }), market, { edition }).step();
  expect(() => start(2)).toThrow(/A.*0.000023 rounds to 0.*more decimals/);
  expect(start(1).state.holdings.map(({ id }) => id)).toEqual(['B']);
});

test('a fils is a thousandth of a dinar', () => {
  const { over, under } = marketOf({ fx: [rate(1, 'KWD', 'USD', 3.25)] }).rates.factor('KWF', 'USD', march(1));
  expect(over.div(under).toFixed()).toBe('0.00325');
});
