import { describe, expect, test } from 'vitest';
import { Calendars, parseRulebook, startingOn } from '..';
import { march, marketOf, rulebookOf, run } from '../testing/fixtures';

const weekdays = new Calendars().get('WEEKDAYS');
const series = (name, values, from = march(1)) =>
  values.map((value, i) => ({ series: name, date: weekdays.shift(from, i), value: String(value) }));
const overlay = (fields) =>
  parseRulebook({
    id: 'overlay',
    name: 'Overlay',
    currency: 'USD',
    calendar: 'WEEKDAYS',
    decimals: { level: 4 },
    rate: { series: 'R' },
    dayCount: 'calendar/360',
    ...fields,
  });

describe('volatility target', () => {
  const target = (fields) =>
    overlay({
      kind: 'volatility-target',
      start: { date: march(4), level: 1000 },
      underlying: { series: 'B' },
      target: '12%',
      maxExposure: 1.5,
      windows: [1, 2],
      ...fields,
    });

  test('with no volatility the exposure is the most allowed, and a weekend costs three days', () => {
    const market = marketOf({ series: [...series('B', [100, 100, 100, 100, 100, 102]), ...series('R', [3.6])] });
    // A day's financing is 1.5 × 0.01%, and its fee 0.005%. Monday: 999.8 × (1 + 3% − 3 × 0.02%).
    expect(run(target({ fees: { fee: '1.8%' } }), market).levels).toEqual([1000, 999.8, 1029.1941]);
  });

  test('a jump cuts the exposure the day after, and so the return of the day after that', () => {
    const market = marketOf({ series: [...series('B', [100, 100, 100, 110, 110, 110, 110]), ...series('R', [0])] });
    const exposures = run(target(), market).steps.map(({ state }) => state.exposure.toDecimalPlaces(4).toNumber());
    // 12% / (ln 1.1 × √252), then the longer window's 12% / (ln 1.1 × √126).
    expect(exposures).toEqual([1.5, 0.0793, 0.1122, 1.5]);
  });

  test('the successor rate, with its spread, applies to the days after the last one', () => {
    const market = marketOf({ series: [...series('B', Array(6).fill(100)), ...series('R', [2]), ...series('S', [3])] });
    const { steps } = run(
      target({ rate: { series: 'R', successor: { after: march(4), series: 'S', spread: '0.25%' } } }),
      market,
    );
    expect(steps.slice(1).map(({ result }) => result.move.rate.toFixed())).toEqual(['0.02', '0.0325']);
  });

  test('over another index, it uses the rounded levels', () => {
    const market = marketOf({ closes: { A: [100, 100, 100, 100, 100.6] }, series: series('R', [0]) });
    const dependencies = [rulebookOf({ decimals: { level: 0 } })];
    expect(run(target({ underlying: { index: 'test' } }), market, { dependencies }).levels).toEqual([1000, 1015]); // 1.5 × 1%
  });
});

describe('long and short', () => {
  const longShort = (fields) =>
    overlay({
      kind: 'long-short',
      start: { date: march(1), level: 100 },
      legs: [
        { underlying: { series: 'L' }, weight: 1 },
        { underlying: { series: 'S' }, weight: -0.5 },
      ],
      reset: { day: 3, roll: 'following', lag: 1 },
      ...fields,
    });

  test('quantities come from the days before the reset, and count from the day after it', () => {
    const market = marketOf({
      series: [...series('L', [100, 125, 150, 160]), ...series('S', [100, 110, 110, 121]), ...series('R', [0])],
    });
    const { levels, steps } = run(longShort(), market);
    // On the 2nd the gross level is 100 + 25 − 5, so the new quantities are 120 / 125 and −60 / 110.
    expect(steps[3].result.legs.map(({ quantity }) => quantity.toDecimalPlaces(4).toNumber())).toEqual([0.96, -0.5455]);
    expect(levels).toEqual([100, 120, 145, 148.6]); // 145 + 9.6 − 6
  });

  test.each([
    ['business/360', 99.985], // 100 × (1 − 0.5 × 0.01%) × (1 − 0.01%)
    ['calendar/360', 99.955],
  ])('the net position pays interest and the index its fees, over a weekend by %s', (dayCount, level) => {
    const market = marketOf({
      series: [...series('L', [100, 100], march(5)), ...series('S', [100, 100], march(5)), ...series('R', [3.6])],
    });
    const rulebook = longShort({ dayCount, start: { date: march(5), level: 100 }, fees: { a: '3%', b: '0.6%' } });
    expect(run(rulebook, market).levels[1]).toBe(level);
  });

  test('moving the start moves the baskets with it', () => {
    const rulebook = longShort({ legs: [{ underlying: { index: 'test' }, weight: 1 }] });
    expect(startingOn({ rulebook, dependencies: [rulebookOf()] }, march(8)).dependencies[0].start.date).toBe(march(8));
  });
});
