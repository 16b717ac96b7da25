import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Calculator } from '../engine/calculator';
import { Market } from '../engine/market/market';
import { parseRulebook } from '../engine/rulebook/schema';
import { action, march, marketOf, rate, rulebookOf } from '../engine/testing/fixtures';
import { DAYS, marketFrom, marketRows, rulebooks } from '../engine/testing/random-market';
import { accountFor, farOffIn } from './account-for';

function* days(rulebook, market, to, options) {
  const calculator = new Calculator(rulebook, market, options);
  for (let before = calculator.step().state; calculator.dayAfter(before) <= to;) {
    const after = calculator.step(before).state;
    yield { calculator, before, after, account: accountFor(calculator, before, after) };
    before = after;
  }
}

const pointsOf = ({ lines }) =>
  Object.fromEntries(lines.map(({ kind, points }) => [kind, Number(points.toFixed(6)) + 0]));
const secondDay = (rulebook, market, options) => [...days(rulebook, market, march(2), options)][0];
const CLOSES = { A: [100, 110], B: [100, 100] };

describe('a move is accounted for', () => {
  test('by prices, rates, and the dividend that a price index does not count', () => {
    // A and B are 50 points each. A pays 4 and then gains 14; B stands still in euros, which gain 10%.
    const market = marketOf({
      closes: CLOSES,
      securities: { B: { currency: 'EUR' } },
      fx: [rate(1, 'EUR', 'USD', 1), rate(2, 'EUR', 'USD', 1.1)],
      actions: [action(2, 'A', 'cash_dividend', { amount: 4 })],
    });
    const { account } = secondDay(rulebookOf({ variants: ['PR'] }), market);
    expect([account.to, pointsOf(account)]).toEqual([110, { prices: 7, rates: 5, cash: -2 }]);
  });

  test.each(['freeze', 'remove'])('by a takeover price that was typed in pounds for pence, under %s', (exits) => {
    const rulebook = rulebookOf({ exits });
    const market = marketOf({
      closes: { A: [100, 100], B: [100, 100] },
      actions: [action(2, 'A', 'takeover', { price: 1.2 })],
    });
    const { account } = secondDay(rulebook, market);
    expect(pointsOf(account)).toEqual({ prices: 0, typed: -49.4 });
    expect(farOffIn(account, rulebook)).toMatchObject([{ typed: { id: 'A', price: 1.2, market: 100 } }]);
  });

  test.each([
    ['1000', 1],
    ['0', 1],
    ['120', 0],
  ])('by a stated price of %s, which is far off or not', (price, count) => {
    const decisions = {
      liveDate: march(2),
      approved: [],
      changes: [{ kind: 'remove', id: 'A', day: march(2), price }],
    };
    const { account } = secondDay(rulebookOf(), marketOf({ closes: CLOSES }), { decisions });
    expect(pointsOf(account)).toEqual({ prices: 5, typed: (price - 110) / 2 });
    expect(farOffIn(account, rulebookOf())).toHaveLength(count);
  });

  test('by a close of the day before that has changed since its level', () => {
    const closes = (second) => ({ A: [100, second, 110], B: [100, 100, 100] });
    const { after: before } = secondDay(rulebookOf(), marketOf({ closes: closes(100) }));
    const calculator = new Calculator(rulebookOf(), marketOf({ closes: closes(104) }));
    expect(pointsOf(accountFor(calculator, before, calculator.step(before).state))).toEqual({ prices: 3, revalued: 2 });
  });
});

const left = ({ lines }) => lines.filter(({ kind }) => kind === 'unexplained' || kind === 'revalued');

test('nothing that the engine does to a basket is left over, and a wrong level, share count or divisor is', () => {
  const changes = [
    { kind: 'remove', id: 'B', day: march(4), price: '70', successor: 'E' },
    {
      kind: 'reweight',
      day: march(24),
      targets: [
        { id: 'D', weight: '0.3' },
        { id: 'E', weight: '0.7' },
      ],
    },
  ];
  const offer = action(29, 'D', 'takeover', { amount: 20, ratio: '1:3', other_id: 'E' });
  const failure = [action(5, 'C', 'insolvency'), action(18, 'C', 'insolvency_end')];
  const requoted = { id: 'D', date: march(9), old_currency: 'USD', new_currency: 'EUR' };
  fc.assert(
    fc.property(rulebooks(), marketRows, (rulebook, rows) => {
      const market = marketFrom({
        ...rows,
        actions: [...rows.actions, offer, ...failure],
        currency_changes: [requoted],
      });
      const decisions = { liveDate: '2021-04-01', approved: [], changes };
      for (const { calculator, before, after, account } of days(rulebook, market, march(31), { decisions })) {
        expect(left(account), after.day).toEqual([]);
        const level = after.level.times('1.0002');
        const holdings = after.holdings.map((each) => ({ ...each, shares: each.shares.times('1.0002') }));
        for (const wrong of [{ level }, { level, holdings }, { level, divisor: after.divisor.div('1.0002') }])
          expect(left(accountFor(calculator, before, { ...after, ...wrong })), after.day).toMatchObject([
            { kind: 'unexplained' },
          ]);
      }
    }),
    { seed: 20_261_224, numRuns: 80 },
  );
});

test.each([
  { kind: 'volatility-target', underlying: { series: 'A' }, target: '12%', maxExposure: '1.5', windows: [3] },
  {
    kind: 'long-short',
    legs: [
      { underlying: { series: 'A' }, weight: 1 },
      { underlying: { series: 'B' }, weight: -0.5 },
    ],
    reset: { day: 10, roll: 'following', lag: 2 },
  },
])('nothing is left over of a $kind overlay, and a wrong level is', (own) => {
  const common = {
    id: 'o',
    name: 'O',
    currency: 'USD',
    calendar: 'WEEKDAYS',
    start: { date: march(1), level: 100 },
    decimals: { level: 2 },
  };
  const rulebook = parseRulebook({
    ...common,
    ...own,
    rate: { series: 'R' },
    dayCount: 'calendar/360',
    fees: { fee: '2%' },
  });
  const series = DAYS.flatMap((date, i) =>
    ['A', 'B', 'R'].map((name, n) => ({ date, series: name, value: String(20 + ((i * (n + 3)) % 7)) })),
  );
  for (const { calculator, before, after, account } of days(rulebook, new Market({ series }), march(31))) {
    expect(left(account)).toEqual([]);
    expect(left(accountFor(calculator, before, { ...after, level: after.level.times('1.0001') }))).toHaveLength(1);
  }
});
