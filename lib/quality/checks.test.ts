import { expect, test } from 'vitest';
import { Calendars } from '../engine/calendar/calendars';
import { addDays } from '../engine/day';
import { Market } from '../engine/market/market';
import { priceColumns } from '../engine/market/price-columns';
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
