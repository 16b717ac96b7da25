import { describe, expect, test } from 'vitest';
import { Calculator } from './calculator';
import { Calendars } from './calendar/calendars';
import { dec } from './decimal';
import { Market } from './market/market';
import { Timeline } from './market/timeline';
import { needsOf } from './needs';
import { parseRulebook } from './rulebook/schema';
import { action, march, marketOf, rate, reviewOn, rulebookOf } from './testing/fixtures';

/** What is lacking for a day, once all before it are calculated. */
function lacking(rulebook, market, day) {
  const calculator = new Calculator(rulebook, market);
  let { state } = calculator.step();
  while (calculator.dayAfter(state) < day) ({ state } = calculator.step(state));
  return needsOf(calculator, state).map((need) => `${need.kind} ${need.name} ${need.day.slice(5)}`);
}

const ABROAD = { B: { exchange: 'XETR', currency: 'EUR' } };
const rates = (...dates) => dates.map((date) => rate(date, 'EUR', 'USD', 1.1));

describe('a basket needs', () => {
  const second = (tables) =>
    lacking(
      rulebookOf(),
      marketOf({ closes: { A: [1, 1], B: [1, 1] }, securities: ABROAD, fx: rates(1, 2), ...tables }),
      march(2),
    );

  test("closes from each open exchange, and that day's rate", () => {
    expect(second({})).toEqual([]);
    expect(second({ closes: { A: [1, 1], B: [1] }, fx: rates(1, 3) })).toEqual([
      'closes XETR 03-02',
      'rate EUR/USD 03-02',
    ]);
    expect(second({ closes: { A: [1], B: [1, 1], C: [1, 1] } })).toEqual(['close A 03-02']);
  });

  test('nothing from an exchange that is closed, or of a company that has left', () => {
    const closes = { A: [1, 1], B: [1] };
    expect(second({ closes, holidays: [{ exchange: 'XETR', date: march(2), kind: 'closed' }] })).toEqual([]);
    expect(second({ closes, actions: [action(2, 'B', 'delisting')] })).toEqual([]);
  });

  test('the close and the rate that a newcomer is bought at', () => {
    const market = marketOf({
      from: '2021-02-26',
      closes: { A: [1, 1, 1, 1, 1], B: [null, null, 1, null, 1] },
      securities: ABROAD,
      fx: rates(1, 2, 4),
    });
    expect(lacking(rulebookOf({ schedule: reviewOn(3, 1) }), market, march(4))).toEqual([
      'closes XETR 03-03',
      'rate EUR/USD 03-03',
    ]);
  });

  test('a rate on a TARGET holiday only from a source that had one on the last', () => {
    const goodFriday = (...dates) => {
      const fx = ['2020-12-31', march(1), ...dates].map((date) => ({ ...rates(1)[0], date }));
      const market = marketOf({ closes: { B: Array(25).fill(1) }, securities: { B: { currency: 'EUR' } }, fx });
      return lacking(rulebookOf(), market, '2021-04-02');
    };
    expect([goodFriday(), goodFriday('2021-01-01')]).toEqual([[], ['rate EUR/USD 04-02']]);
  });
});

describe('an overlay', () => {
  const overlay = (underlying) =>
    parseRulebook({
      kind: 'long-short',
      id: 'o',
      name: 'O',
      currency: 'USD',
      calendar: 'WEEKDAYS',
      start: { date: march(1), level: 100 },
      decimals: { level: 2 },
      rate: { series: 'R' },
      dayCount: 'calendar/360',
      legs: [{ underlying, weight: 1 }],
      reset: { day: 20, roll: 'following', lag: 0 },
    });
  const values = (series, ...dates) => dates.map((date) => ({ series, date, value: '1' }));

  test("needs its underlying's value, and the day before's interest rate where there is one each day", () => {
    const third = (...series) => lacking(overlay({ series: 'U' }), new Market({ series: series.flat() }), march(3));
    expect(third(values('U', march(1), march(2)), values('R', '2021-02-26', march(1)))).toEqual([
      'series U 03-03',
      'series R 03-02',
    ]);
    expect(third(values('U', march(1), march(3)), values('R', '2021-01-01', '2021-02-01'))).toEqual([]);
  });

  test('has no level on a day that its underlying has none for, but has one on its holiday', () => {
    const calendar = new Calendars([{ exchange: 'X', date: march(4), kind: 'closed' }]).get('X');
    const levels = new Timeline(
      [1, 3].map((date) => ({ day: march(date), level: dec(1) })),
      ({ day }) => day,
    );
    const lacks = (edition) => {
      const calculator = new Calculator(overlay({ index: 'u' }), new Market({}), {
        edition,
        levelsOf: () => ({ levels, calendar }),
      });
      return [2, 3, 4].map((date) => calculator.lacksUnderlyingOn(march(date)));
    };
    expect([lacks(2), lacks(1)]).toEqual([
      [true, false, false],
      [false, false, false],
    ]);
  });
});
