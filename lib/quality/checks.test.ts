import { describe, expect, test } from 'vitest';
import { Calendars } from '../engine/calendar/calendars';
import { addDays } from '../engine/day';
import { Market } from '../engine/market/market';
import { priceColumns } from '../engine/market/price-columns';
import { action, march, marketOf, rate } from '../engine/testing/fixtures';
import { checkMarket } from './check-market';

const DAYS = new Calendars().get('XNYS').openDays('2021-01-04', '2021-04-30');
const EX = DAYS[40];

/** A wanders around 100 but for what `close` does to it, and B is there on every day. */
function found(close, data = {}) {
  const rows = DAYS.flatMap((date, i) => [
    { date, id: 'A', close: close(100 + (i % 3), i)?.toFixed(2), volume: '1000' },
    { date, id: 'B', close: String(50 + (i % 2)) },
  ]);
  const securities = ['A', 'B'].map((id) => ({ id, name: id, currency: 'USD', exchange: 'XNYS', country: 'US' }));
  return checkMarket(new Market({ securities, prices: priceColumns(rows.filter((row) => row.close)), ...data })).map(
    ({ check, day }) => `${check} ${day}`,
  );
}
const from = (day, factor) => (price, i) => (i >= day ? price * factor : price);
const split = { id: 'A', ex_date: EX, type: 'split', ratio: '2' };
const rates = (days, rate = (i) => `1.2${i}`) => ({
  fx: days.map((date, i) => ({ date, base: 'EUR', quote: 'USD', rate: rate(i) })),
});

test.each([
  ['nothing in a split with its jump', from(40, 0.5), { actions: [split] }, []],
  ['a gap', (price, i) => (i >= 40 && i < 44 ? undefined : price), {}, [`gap ${addDays(DAYS[39], 1)}`]],
  ['closes that end', (price, i) => (i >= 40 ? undefined : price), {}, [`gap ${addDays(DAYS[39], 1)}`]],
  [
    'nothing in closes that end with an exit',
    (price, i) => (i >= 40 ? undefined : price),
    { actions: [{ ...split, type: 'delisting' }] },
    [],
  ],
  ['a stale price', (price, i) => (i >= 40 && i < 46 ? 99 : price), {}, [`stale ${EX}`]],
  ['a jump with no action', from(40, 0.5), {}, [`jump ${EX}`]],
  ['an action with no jump', (price) => price, { actions: [split] }, [`no-jump ${EX}`]],
  ['an ex-date a day late, once', from(39, 0.5), { actions: [split] }, [`jump ${DAYS[39]}`]],
  ['pence for pounds', from(40, 100), {}, [`unit ${EX}`]],
  [
    'one event as split and dividend',
    from(40, 0.8),
    {
      actions: [
        { ...split, ratio: '1.25' },
        { id: 'A', ex_date: EX, type: 'cash_dividend', amount: '20' },
      ],
    },
    [`twice ${EX}`],
  ],
  ['a rate that ends', (price) => price, rates(DAYS.slice(0, 41)), [`stale-rate ${EX}`]],
  ['a rate that stands still', (price) => price, rates(DAYS, (i) => `1.2${Math.min(i, 40)}`), [`stale-rate ${EX}`]],
])('the checks find %s', (_, close, data, expected) => expect(found(close, data)).toEqual(expected));

describe('rates, counts and rows that contradict each other', () => {
  const found = (market) =>
    checkMarket(marketOf(market)).map(({ check, subject, day }) => `${check} ${subject} ${day.slice(5)}`);
  const dividend = (date, amount = 2) => action(date, 'A', 'cash_dividend', { amount });
  const counts = (...all) => all.map((shares, i) => ({ id: 'A', date: march(i + 1), shares: String(shares) }));

  test('a dividend that is repeated the next day, but not one of another amount', () => {
    const closes = { A: [100, 98, 98] };
    expect(found({ closes, actions: [dividend(2), dividend(3)] })).toEqual(['repeated A 03-03']);
    expect(found({ closes, actions: [dividend(2), dividend(3, 1)] })).toEqual([]);
  });

  test('a new close on a closed day, but not the last one carried over', () => {
    const market = {
      securities: { A: { exchange: 'XLON' } },
      calendar_changes: [{ exchange: 'XLON', date: march(2), kind: 'closed' }],
    };
    expect(found({ ...market, closes: { A: [100, 101, 102] } })).toEqual(['closed-day A 03-02']);
    expect(found({ ...market, closes: { A: [100, 100, 102] } })).toEqual([]);
  });

  test('a rate for a hundred yen, once for its spike and its return', () => {
    const fx = [0.0067, 0.67, 0.0067].map((value, i) => rate(i + 1, 'JPY', 'USD', value));
    expect(found({ securities: { A: { currency: 'JPY' } }, fx })).toEqual(['rate-jump JPY/USD 03-02']);
  });

  test('an interest rate as a fraction, but not one that leaves 0', () => {
    const series = (...values) => values.map((value, i) => ({ date: march(i + 1), series: 'R', value }));
    expect([found({ series: series('3.9', '0.039') }), found({ series: series('0.001', '0.25') })]).toEqual([
      ['rate-jump R 03-02'],
      [],
    ]);
  });

  test('shares in thousands, but not a count that a split explains', () => {
    expect(found({ securities: { A: {} }, shares: counts(50_000_000, 50_000) })).toEqual(['share-jump A 03-02']);
    expect(
      found({ securities: { A: {} }, shares: counts(100, 1000), actions: [action(2, 'A', 'split', { ratio: 10 })] }),
    ).toEqual([]);
  });

  test("no fall that a spun-off company's first close explains", () => {
    const spinOff = (close) =>
      found({
        closes: { A: [100, 60], C: [null, close] },
        actions: [action(2, 'A', 'spin_off', { ratio: 1, other_id: 'C' })],
      });
    expect([spinOff(40), spinOff(1)]).toEqual([[], ['jump A 03-02']]);
  });

  test('closes off any tick beside a dividend', () => {
    const closes = { A: ['41.70771027', '41.44997025', '42.27648163', '41.72548676', '42.19650651', '41.38776016'] };
    expect([found({ closes, actions: [dividend(4, 0.4)] }), found({ closes })]).toEqual([['adjusted A 03-01'], []]);
  });

  test('an action after an exit', () =>
    expect(found({ securities: { A: {} }, actions: [action(2, 'A', 'delisting'), dividend(4)] })).toEqual([
      'after-exit A 03-02',
    ]));
});
