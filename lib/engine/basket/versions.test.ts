import { expect, test } from 'vitest';
import { Calculator } from '../calculator';
import { needsOf } from '../needs';
import { action, march, marketOf, rate, rulebookOf, run } from '../testing/fixtures';
import { indicativeLevel, nextOpen } from './next-open';

test('under reinvest: close a dividend is held through its day, also during it', () => {
  // A pays 10 and then B doubles: the 5 points of cash take no part in that.
  const market = marketOf({
    closes: { A: [100, 90, 90], B: [100, 200, 400] },
    actions: [action(2, 'A', 'cash_dividend', { amount: 10 })],
  });
  const rulebook = rulebookOf({ reinvest: 'close' });
  const { levels, divisors, steps } = run(rulebook, market);
  expect([levels, divisors]).toEqual([
    [100, 150, 253.4483],
    [1e6, 1e6, 966666.666667],
  ]);
  const { basket } = new Calculator(rulebook, market);
  expect(
    indicativeLevel(basket, nextOpen(basket, steps[0].state), { prices: new Map(), rates: [] }).level.toNumber(),
  ).toBe(100);
  expect(run(rulebookOf({ reinvest: 'close', variants: ['PR'] }), market).levels[1]).toBe(145);
});

const REPLACING = {
  exits: 'remove',
  replacement: 'next-ranked',
  selection: { rank: { by: 'market-cap' }, pick: { count: 2 } },
};
const four = (actions) =>
  marketOf({ closes: { A: [100, 100, 100], B: [80, 80, 80], C: [60, 60, 45], D: [40, 40, 44] }, actions });

test.each(['divisor', 'shares'])(
  'the next in rank takes a leaver’s worth, at its price after its own split (%s)',
  (formula) => {
    const market = four([action(3, 'B', 'takeover', { price: 96 }), action(3, 'C', 'split', { ratio: 2 })]);
    const { levels, shares } = run(rulebookOf({ ...REPLACING, formula }), market);
    // B's 50 points are 60 at the offer, and C then rises by half.
    expect([levels, Object.keys(shares(march(3)))]).toEqual([
      [100, 100, 140],
      ['A', 'C'],
    ]);
  },
);

test('one who has left too is passed over, and with nobody left the others take the worth, with a word', () => {
  const exits = (...ids) => four(ids.map((id) => action(3, id, 'delisting')));
  expect(run(rulebookOf(REPLACING), exits('B', 'C')).levels[2]).toBe(105);
  const warnings = [];
  expect(run(rulebookOf(REPLACING), exits('B', 'C', 'D'), { onWarning: (text) => warnings.push(text) }).levels[2]).toBe(
    100,
  );
  expect(warnings).toEqual([expect.stringContaining('nobody on the reserve list can replace B')]);
});

test('a version in a further currency is the unrounded level times the change in the unrounded rate, and waits for that rate', () => {
  const market = marketOf({
    closes: { A: [300, 301, 301] },
    fx: [rate(1, 'EUR', 'USD', 1.2), rate(2, 'EUR', 'USD', 0.6)],
  });
  const rulebook = rulebookOf({ currencies: ['EUR'], decimals: { level: 2, fx: 1 } });
  const { levels, steps } = run(rulebook, market, { currency: 'EUR' });
  expect([run(rulebook, market).levels[1], levels]).toEqual([100.33, [100, 200.67, 200.67]]);
  expect(needsOf(new Calculator(rulebook, market), steps[1].state)).toMatchObject([{ kind: 'rate', name: 'EUR/USD' }]);
});
