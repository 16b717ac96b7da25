import { expect, test } from 'vitest';
import { parseRulebook } from '../rulebook/schema';
import { march, marketOf, rate, rulebookOf, run } from '../testing/fixtures';

const overlayOf = (fields) =>
  parseRulebook({
    ...{
      kind: 'fixed-exposure',
      id: 'over',
      name: 'Over',
      currency: 'USD',
      calendar: 'WEEKDAYS',
      dayCount: 'calendar/360',
    },
    ...{
      start: { date: march(1), level: 100 },
      decimals: { level: 4 },
      underlying: { series: 'B' },
      exposure: 1,
      ...fields,
    },
  });
const seriesOf = (series, ...values) =>
  values.map((value, i) => ({ series, date: march(i + 1), value: String(value) }));

test('a short index earns the rate, with its spread, on its cash and on what it has sold', () => {
  const market = marketOf({ series: [...seriesOf('B', 100, 110), ...seriesOf('R', 3)] });
  const rules = { exposure: '-100%', rate: { series: 'R', spread: '0.6%' }, fees: { lending: '3.6%' }, points: 36 };
  expect(run(overlayOf(rules), market).levels).toEqual([100, 89.91]);
});

test('a level of 0 or less is published as 0, and is the last', () => {
  const market = marketOf({ series: seriesOf('B', 100, 60, 100) });
  expect(run(overlayOf({ exposure: 3 }), market).levels).toEqual([100, 0]);
});

test('an index in another currency is converted from its own', () => {
  const market = marketOf({ closes: { A: [100, 110] }, fx: [rate(1, 'EUR', 'USD', 1), rate(2, 'EUR', 'USD', 1.25)] });
  expect(
    run(overlayOf({ currency: 'EUR', underlying: { index: 'test' } }), market, { dependencies: [rulebookOf()] }).levels,
  ).toEqual([100, 88]);
});

test('a cash index goes as far as its rate, and nothing else can do without an underlying', () => {
  const cash = {
    underlying: undefined,
    exposure: 0,
    rate: { series: 'R', successor: { after: march(1), series: 'S' } },
  };
  expect(
    run(overlayOf(cash), marketOf({ series: [...seriesOf('R', 3.6), ...seriesOf('S', 0, 36, 0)] })).levels,
  ).toEqual([100, 100.01, 100.11]);
  expect(() => overlayOf({ underlying: undefined })).toThrow('only an exposure of 0');
});
