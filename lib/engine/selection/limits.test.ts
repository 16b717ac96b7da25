import fc from 'fast-check';
import { expect, test } from 'vitest';
import { basketOf } from '../basket/basket';
import { groupBy } from '../collections';
import { dec, ONE, sum } from '../decimal';
import { march, marketOf, rulebookOf, weightsOf } from '../testing/fixtures';
import { fill } from './fill';
import { select, trySelect } from './select';

const REVIEW = { scheduledDay: march(1), selectionDay: march(1), rebalanceDay: march(1), current: [] };

/** Each company is its market cap, or that with its issuer and sector. */
function selector(companies, weighting) {
  const entries = Object.entries(companies).map(([id, own]) => [id, [own].flat()]);
  const market = marketOf({
    closes: Object.fromEntries(entries.map(([id]) => [id, [1]])),
    securities: Object.fromEntries(entries.map(([id, [shares, issuer, sector]]) => [id, { shares, issuer, sector }])),
  });
  return basketOf(rulebookOf({ weighting: { by: 'market-cap', ...weighting } }), market);
}
const weights = (companies, weighting, amendments) =>
  weightsOf(select(selector(companies, weighting), REVIEW, amendments));
const small = (count, size) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`S${i}`, size]));

test('a floor and a cap hold at once, and one who starts below the floor can end above it', () => {
  expect(weights({ A: 90, B: 6, C: 3, D: 1 }, { floor: '10%', limits: [{ type: 'cap', limit: '45%' }] })).toEqual({
    A: 0.45,
    B: 0.3,
    C: 0.15,
    D: 0.1,
  });
});

test('an issuer’s lines share its cap, and those with no sector are one group', () => {
  const limits = [{ type: 'cap', per: 'issuer', limit: '40%' }];
  expect(weights({ A1: [45, 'A'], A2: [15, 'A'], B: 20, C: 20 }, { limits })).toEqual({
    A1: 0.3,
    A2: 0.1,
    B: 0.3,
    C: 0.3,
  });
  expect(
    weights({ A: 40, B: 40, C: [20, 'C', 'Energy'] }, { limits: [{ type: 'cap', per: 'sector', limit: '50%' }] }),
  ).toEqual({ A: 0.25, B: 0.25, C: 0.5 });
});

test('a cap with a trigger waits for it, and a weight on the trigger is not above it', () => {
  const limits = [{ type: 'cap', limit: '40%', trigger: '50%' }];
  expect(weights({ A: 50, B: 25, C: 25 }, { limits }).A).toBe(0.5);
  expect(weights({ A: 51, B: 25, C: 25 }, { limits }).A).toBe(0.4);
});

test('5/10/40 keeps the four largest, and holds the fifth to 4.5%', () => {
  const limits = [
    { type: 'cap', per: 'issuer', limit: '10%' },
    { type: 'large', per: 'issuer', above: '5%', limit: '40%', others: '4.5%', method: 'cut' },
  ];
  expect(weights({ A: 200, B: 190, C: 180, D: 170, E: 160, ...small(15, 10) }, { limits })).toMatchObject({
    A: 0.1,
    D: 0.1,
    E: 0.045,
    S0: 0.037,
  });
});

test.each([
  [
    {
      limits: [
        { type: 'cap', limit: '90%' },
        { type: 'cap', per: 'issuer', limit: '30%' },
      ],
    },
    1,
    /limits\[1] \(cap per issuer\).* only 90%.*at least 33.34%/,
  ],
  [{ floor: '40%' }, 'floor', /floor cannot hold.*120%.*at most 33.3333%/],
  [
    { floor: '20%', limits: [{ type: 'cap', byRank: ['80%', '10%'] }] },
    0,
    /it allows B 10%, and the floor alone gives 20%/,
  ],
  [
    { floor: '30%', caps: [{ limit: '20%', unless: [{ type: 'market-cap', min: 25 }] }] },
    'floor',
    /above the cap of C/,
  ],
])('limits that cannot hold name their entry and a way out: %j', (weighting, limit, message) => {
  const outcome = trySelect(selector({ A: 50, B: 30, C: 20 }, weighting), REVIEW);
  expect([outcome.limit, outcome.error.message]).toEqual([limit, expect.stringMatching(message)]);
});

test('a limit that was met in its turn is not overstepped in silence, and holds once it is listed again', () => {
  const companies = { A: [30, 'A', 'X'], B: [30, 'B', 'X'], C: [28, 'C', 'Y'], D: [6, 'D', 'Z'], E: [6, 'E', 'Z'] };
  const [first, second] = [
    { type: 'cap', limit: '33%', trigger: '34%' },
    { type: 'cap', per: 'sector', limit: '45%' },
  ];
  expect(() => weights(companies, { limits: [first, second] })).toThrow(/limits\[0].* lift it to 38.5%.*once more/);
  expect(weights(companies, { limits: [first, second, first] })).toEqual({
    A: 0.225,
    B: 0.225,
    C: 0.33,
    D: 0.11,
    E: 0.11,
  });
});

test('the committee can give a limit another figure, or set it aside', () => {
  const [companies, rules] = [
    { A: 50, B: 30, C: 20 },
    { floor: '40%', limits: [{ type: 'cap', limit: '30%' }] },
  ];
  expect(weights(companies, rules, { limits: { 0: '0.4', floor: '0' } })).toEqual({ A: 0.4, B: 0.36, C: 0.24 });
  expect(weights(companies, rules, { limits: { 0: '1', floor: '0.25' } })).toEqual({ A: 0.46875, B: 0.28125, C: 0.25 });
});

const holds = (property, numRuns) => fc.assert(property, { seed: 20_261_225, numRuns });
const percent = (min, max) => fc.integer({ min, max }).map((tenths) => `${tenths / 10}%`);
const sizes = fc.array(
  fc.integer({ min: 1, max: 100 }).map((root) => root ** 3),
  { minLength: 8, maxLength: 40, size: 'max' },
);

test('the weights are those of the one λ, as a bisection finds it', () => {
  holds(
    fc.property(sizes, fc.integer({ min: 0, max: 24 }), fc.integer({ min: 130, max: 400 }), (raw, floor, cap) => {
      const at = (lambda) => raw.map((size, i) => Math.min((cap + i) / 1000, Math.max(floor / 1000, lambda * size)));
      let [low, high] = [0, 1];
      for (let i = 0; i < 100; i++) {
        const middle = (low + high) / 2;
        if (at(middle).reduce((a, b) => a + b) < 1) low = middle;
        else high = middle;
      }
      const bounds = { ceilings: raw.map((_, i) => dec(cap + i).div(1000)), floor: dec(floor).div(1000) };
      fill(raw.map(dec), bounds, ONE).weights.forEach((weight, i) =>
        expect(weight.toNumber()).toBeCloseTo(at(high)[i], 12),
      );
    }),
    300,
  );
});

const per = fc.constantFrom('security', 'issuer', 'sector');
const maybe = (value) => fc.option(value, { nil: undefined, freq: 2 });
const anyLimit = fc.oneof(
  fc.record({
    type: fc.constant('cap'),
    per,
    limit: percent(50, 500),
    trigger: maybe(percent(500, 600)),
    timesOwn: maybe(fc.constant(30)),
  }),
  fc.record({ type: fc.constant('cap'), per, byRank: fc.constant(['40%', '30%', '20%']) }),
  fc.record({
    type: fc.constant('largest'),
    per,
    count: fc.integer({ min: 1, max: 4 }),
    limit: percent(300, 800),
    others: maybe(percent(80, 300)),
  }),
  fc.record({
    type: fc.constant('large'),
    per,
    above: percent(50, 250),
    limit: percent(300, 700),
    method: fc.constantFrom('scale', 'cut'),
  }),
);
const companiesOf = (all) => all.map((size, i) => [`S${i}`, [size, `I${i - (i % 5 === 1)}`, `T${i % 7}`]]);

/** Each group's weight, largest first by its size. */
function groupWeights(companies, found, grouping) {
  const groups = groupBy(companies, ([id, [, issuer, sector]]) => ({ security: id, issuer, sector })[grouping]);
  return [...groups]
    .map(([name, own]) => ({
      name,
      size: own.reduce((total, [, [size]]) => total + size, 0),
      weight: sum(own.map(([id]) => found.get(id))).toNumber(),
    }))
    .sort((a, b) => b.size - a.size || (a.name < b.name ? -1 : 1));
}

test('weights sum to 1 and keep every limit at once, or the selection stops; and the order of rows changes nothing', () => {
  const outcomes = { held: 0, stopped: 0 };
  holds(
    fc.property(
      sizes,
      fc.array(anyLimit, { minLength: 1, maxLength: 3 }),
      maybe(percent(1, 20)),
      (all, limits, floor) => {
        const companies = companiesOf(all);
        const [outcome, reversed] = [companies, companies.toReversed()].map((rows) =>
          trySelect(selector(Object.fromEntries(rows), { limits, floor }), REVIEW),
        );
        expect(JSON.stringify(reversed.plan ?? reversed.error.message)).toBe(
          JSON.stringify(outcome.plan ?? outcome.error.message),
        );
        outcomes[outcome.plan ? 'held' : 'stopped']++;
        if (!outcome.plan)
          return void expect(outcome.error.message).toMatch(/weighting\.(limits\[\d]|floor).* cannot hold/);

        const found = new Map(outcome.plan.targets.map(({ id, weight }) => [id, weight]));
        const share = (text) => parseFloat(text) / 100 + 1e-12;
        expect(sum([...found.values()]).eq(ONE)).toBe(true);
        expect(Math.min(...[...found.values()].map(Number)) + 2e-12).toBeGreaterThanOrEqual(share(floor ?? '0'));
        for (const limit of limits) {
          const groups = groupWeights(companies, found, limit.per);
          const together = (some) => some.reduce((total, { weight }) => total + weight, 0);
          if (limit.type === 'largest')
            expect(together(groups.slice(0, limit.count))).toBeLessThanOrEqual(share(limit.limit));
          else if (limit.type === 'large')
            expect(together(groups.filter(({ weight }) => weight > share(limit.above)))).toBeLessThanOrEqual(
              share(limit.limit),
            );
          else
            groups.forEach(({ weight, size }, place) => {
              expect(weight).toBeLessThanOrEqual(
                share(limit.trigger ?? limit.limit ?? limit.byRank[Math.min(place, 2)]),
              );
              if (limit.timesOwn && !limit.trigger)
                expect(weight).toBeLessThanOrEqual((30 * size) / all.reduce((a, b) => a + b) + 1e-12);
            });
        }
      },
    ),
    400,
  );
  expect(Math.min(outcomes.held, outcomes.stopped)).toBeGreaterThan(50);
});
