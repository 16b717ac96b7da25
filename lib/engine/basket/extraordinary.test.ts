import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Calculator, checkDay, contributions, indicativeLevel, nextOpen, store } from '..';
import { action, byId, march, marketOf, rate, reviewOn, rulebookOf } from '../testing/fixtures';
import { marketFrom, marketRows, rulebooks } from '../testing/random-market';

function days(calculator, count) {
  const steps = [calculator.step()];
  while (steps.length < count) steps.push(calculator.step(steps.at(-1).state));
  return steps;
}

// The index holds one A and one B, at 100 each. C lists on the second day, at 50.
const CLOSES = { A: [100, 100, 7, 7, 7], B: [100, 100, 100, 100, 100], C: [null, 50, 50, 50, 50] };
const deciding = (changes, rules = {}, market = {}) =>
  new Calculator(
    rulebookOf({ start: { date: march(1), level: 200 }, ...rules }),
    marketOf({ closes: CLOSES, ...market }),
    { decisions: { liveDate: '2022-01-01', approved: [], changes } },
  );

describe.each(['divisor', 'shares'])("the committee's changes, %s formula", (formula) => {
  const outcome = (change, rules) => {
    const calculator = deciding([{ day: march(2), ...change }], { formula, ...rules });
    const steps = days(calculator, 5);
    return {
      levels: steps.map(({ result }) => result.level.toNumber()),
      weights: byId(calculator.basket.valuation.positions(steps[4].state.holdings, march(5)), 'weight'),
    };
  };

  test("a stated price is in that day's level, and the level does not jump after it", () => {
    expect(outcome({ kind: 'remove', id: 'A', price: '120' })).toEqual({
      levels: [200, 220, 220, 220, 220],
      weights: { B: 1 },
    });
  });

  test("a successor takes the leaver's worth", () => {
    expect(outcome({ kind: 'remove', id: 'A', successor: 'C' })).toEqual({
      levels: [200, 200, 200, 200, 200],
      weights: { B: 0.5, C: 0.5 },
    });
  });

  test('a reweighting', () => {
    const targets = [
      { id: 'B', weight: '0.25' },
      { id: 'C', weight: '0.75' },
    ];
    expect(outcome({ kind: 'reweight', targets })).toEqual({
      levels: [200, 200, 200, 200, 200],
      weights: { B: 0.25, C: 0.75 },
    });
  });

  test('a phase under way does not buy a removed name back', () => {
    const rules = { schedule: reviewOn(2), rebalance: { method: 'phased', days: 3 } };
    expect(Object.keys(outcome({ kind: 'remove', id: 'A' }, rules).weights)).toEqual(['B', 'C']);
  });
});

describe('the checks of a day', () => {
  const flagsOn = (day, market) => {
    const calculator = deciding([], {}, market);
    return store(checkDay(calculator, days(calculator, day - 1).at(-1).state));
  };

  test('a large move is flagged, unless an action explains it', () => {
    expect(flagsOn(3, {})).toEqual([{ kind: 'large-move', id: 'A', from: '100', to: '7' }]);
    expect(flagsOn(3, { actions: [action(3, 'A', 'split', { ratio: 14 })] })).toEqual([]);
  });

  test("a missing close is flagged, unless the company's exchange was shut", () => {
    const market = { closes: { A: [100, null], B: [100, 101] }, securities: { A: { exchange: 'XLON' } } };
    expect(flagsOn(2, market)).toEqual([{ kind: 'missing-price', id: 'A', since: march(1) }]);
    expect(flagsOn(2, { ...market, holidays: [{ exchange: 'XLON', date: march(2), kind: 'closed' }] })).toEqual([]);
  });

  test('so are a price that never moves, and an old rate', () => {
    const market = {
      closes: { A: Array(6).fill(100) },
      securities: { A: { currency: 'EUR' } },
      fx: [rate(1, 'EUR', 'USD', 1)],
    };
    expect([flagsOn(5, market), flagsOn(6, market).map(({ kind }) => kind)]).toEqual([
      [],
      ['unchanged-price', 'stale-rate'],
    ]);
  });
});

test("an indicative level uses the day's opening shares, with the opening price for what has no quote", () => {
  const market = {
    securities: { B: { currency: 'EUR' } },
    fx: [rate(1, 'EUR', 'USD', 1)],
    actions: [action(2, 'A', 'split', { ratio: 2 })],
  };
  const calculator = deciding([], {}, market);
  const open = nextOpen(calculator.basket, calculator.step().state);
  const level = (prices, rates = []) =>
    indicativeLevel(calculator.basket, open, { prices: new Map(prices), rates }).level.toNumber();
  expect([level([]), level([['A', '51']]), level([], [{ base: 'USD', quote: 'EUR', rate: '0.8' }])]).toEqual([
    200, 202, 225,
  ]);
});

test("the components' contributions add up to each day's change, in every variant", () => {
  fc.assert(
    fc.property(
      rulebooks({ exact: true }),
      fc.constantFrom('PR', 'NTR', 'GTR'),
      marketRows,
      (rulebook, variant, rows) => {
        const calculator = new Calculator(rulebook, marketFrom(rows), { variant });
        const states = days(calculator, 40).map(({ state }) => state);
        states.slice(1).forEach(({ level }, i) => {
          const total = [...contributions(calculator.basket, states[i]).values()].reduce((a, b) => a + b);
          expect(total).toBeCloseTo(level.minus(states[i].level).toNumber(), 2);
        });
      },
    ),
    { seed: 5, numRuns: 60 },
  );
});
