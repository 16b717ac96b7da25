import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDays } from '../../../engine/day';
import { calendarReturns, inCommon, likeness } from './period-returns';

const points = (text) => text.split(', ').map((each) => ({ day: each.slice(0, 10), level: each.slice(11) }));

test('a period starts from the last level before it, and says where it is partial or back-tested', () => {
  const years = calendarReturns(
    points('2020-11-16 100, 2020-11-30 110, 2020-12-30 99, 2021-01-29 108.9, 2021-03-15 118.8'),
    '2021-03-01',
  );
  const percent = (each) => each && `${(each.value * 100).toFixed(2)}${each.backTested ? '*' : ''}`;
  expect(years.map((year) => [year.label, percent(year), year.months.map(percent).join()])).toEqual([
    ['2021 to 15 Mar', '20.00*', '10.00*,,9.09,,,,,,,,,'],
    ['2020 from 16 Nov', '-1.00*', ',,,,,,,,,,10.00*,-10.00*'],
  ]);
});

test('one level has no return', () => expect(calendarReturns(points('2020-11-16 100'), '2020-01-01')).toEqual([]));

test('the months compound to their year, and the years to the whole', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 90 }), fc.integer({ min: 1, max: 5000 })), {
        minLength: 2,
        maxLength: 40,
      }),
      (steps) => {
        let day = '2019-12-01';
        const history = steps.map(([days, level]) => ({ day: (day = addDays(day, days)), level: String(level) }));
        const compound = (all) => all.reduce((total, each) => total * (1 + (each?.value ?? 0)), 1);
        const years = calendarReturns(history, '2020-01-01');
        for (const year of years) expect(compound(year.months) / (1 + year.value)).toBeCloseTo(1, 9);
        expect((compound(years) * history[0].level) / history.at(-1).level).toBeCloseTo(1, 9);
      },
    ),
    { seed: 1 },
  ));

test('a history and its mirror image are compared on their common days', () => {
  const days = Array.from({ length: 41 }, (_, i) => addDays('2021-01-01', i));
  const [up, down] = [0, 1].map((odd) => days.map((day, i) => ({ day, level: i % 2 === odd ? '100' : '101' })));
  const { correlation, trackingError } = likeness(...inCommon([{ day: '2020-12-01', level: '1' }, ...up], down));
  expect(correlation).toBeCloseTo(-1, 9);
  expect(trackingError).toBeCloseTo(2 * Math.log(1.01) * Math.sqrt(365.25), 9);
});
