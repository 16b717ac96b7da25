import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calculate, Calculator, parseRulebook, restoreState, store } from '.';
import { dec, ONE, sum } from './decimal';
import { applyLimits } from './selection/limits';
import { DAYS, marketFrom, marketRows, rulebooks } from './testing/random-market';

const holds = (property, numRuns = 60) => fc.assert(property, { seed: 20_210_301, numRuns });
const history = (rulebook, rows, to = DAYS.at(-1)) => [
  ...calculate({ rulebook, dependencies: [] }, marketFrom(rows), { to }),
];
const mapTables = (rows, change) =>
  Object.fromEntries(Object.entries(rows).map(([table, list]) => [table, change(list)]));

test('no action and no cost-free rebalance moves the level at theoretical prices', () => {
  holds(
    fc.property(rulebooks({ exact: true }), marketRows, (rulebook, rows) => {
      // With nothing traded after the start, every later price is the theoretical one. The schedule is the March review alone.
      const untilStart = (list) => list.filter(({ date }) => date <= rulebook.start.date);
      const steps = history(
        { ...rulebook, schedule: { ...rulebook.schedule, months: [3] } },
        { ...rows, prices: untilStart(rows.prices), fx: untilStart(rows.fx) },
      );
      expect(steps.some(({ result }) => result.rebalance?.day === '2021-03-12')).toBe(true);
      expect(new Set(steps.map(({ result }) => result.level.toFixed()))).toEqual(new Set(['100']));
    }),
    200,
  );
});

/** Each day by a new calculator on a new market, from nothing but the JSON of the day before. */
function dayByDay(rulebook, rows, days) {
  let saved;
  return Array.from({ length: days }, () => {
    const step = new Calculator(rulebook, marketFrom(rows)).step(saved && restoreState(JSON.parse(saved)));
    saved = JSON.stringify(step.state);
    return step;
  });
}

test('running day by day from stored state equals running at once', () => {
  holds(
    fc.property(rulebooks(), marketRows, (rulebook, rows) => {
      const atOnce = history(rulebook, rows);
      expect(store(dayByDay(rulebook, rows, atOnce.length))).toEqual(store(atOnce));
    }),
    30,
  );
});

test('so does an overlay', () => {
  const common = {
    id: 'o',
    name: 'O',
    currency: 'USD',
    calendar: 'XNYS',
    start: { date: '2021-03-01', level: 100 },
    decimals: { level: 6 },
  };
  const financing = { rate: { series: 'C' }, dayCount: 'calendar/360', fees: { fee: '2%' } };
  const kinds = fc.constantFrom(
    { kind: 'volatility-target', underlying: { series: 'A' }, target: '12%', maxExposure: 1.5, windows: [2, 5] },
    {
      kind: 'long-short',
      legs: [
        { underlying: { series: 'A' }, weight: 0.5 },
        { underlying: { series: 'B' }, weight: -0.2 },
      ],
      reset: { day: 12, roll: 'following', lag: 3 },
    },
  );
  holds(
    fc.property(kinds, marketRows, (kind, { prices }) => {
      const rulebook = parseRulebook({ ...common, ...financing, ...kind });
      const rows = { prices: [], series: prices.map(({ id, date, close }) => ({ series: id, date, value: close })) };
      const atOnce = history(rulebook, rows);
      expect(store(dayByDay(rulebook, rows, atOnce.length))).toEqual(store(atOnce));
    }),
    20,
  );
});

test('later rows never change an earlier result', () => {
  holds(
    fc.property(rulebooks(), marketRows, fc.constantFrom(...DAYS.slice(10)), (rulebook, rows, day) => {
      const known = mapTables(rows, (list) => list.filter((row) => (row.date ?? row.ex_date ?? day) <= day));
      expect(store(history(rulebook, known, day))).toEqual(store(history(rulebook, rows, day)));
    }),
  );
});

test('the order of rows changes nothing', () => {
  holds(
    fc.property(rulebooks(), marketRows, fc.integer(), (rulebook, rows, seed) => {
      const shuffled = mapTables(
        rows,
        (list) => fc.sample(fc.shuffledSubarray(list, { minLength: list.length }), { seed, numRuns: 1 })[0],
      );
      expect(store(history(rulebook, shuffled))).toEqual(store(history(rulebook, rows)));
    }),
  );
});

test('capped weights sum to exactly 1, keep under the cap, and keep their order', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 10 ** 9 }), { minLength: 10, maxLength: 40 });
  holds(
    fc.property(
      sizes,
      fc.constantFrom('0.1', '0.125', '0.3'),
      fc.constantFrom('proportional', 'equal'),
      (values, cap, excess) => {
        const sorted = values.toSorted((a, b) => a - b).map((value) => dec(value));
        const limit = dec(cap);
        const { weights } = applyLimits(
          undefined,
          { excess },
          sorted.map((size, i) => ({ id: `${i}`, weight: size.div(sum(sorted)), limit })),
        );
        expect(sum(weights).eq(ONE)).toBe(true);
        expect(weights.every((weight, i) => weight.lte(limit) && weight.plus('1e-30').gte(weights[i - 1] ?? 0))).toBe(
          true,
        );
      },
    ),
    300,
  );
});
