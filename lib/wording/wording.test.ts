import { expect, test } from 'vitest';
import { builtInIds, exampleIds, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { performanceOf } from '../workbench/record/indices/performance';
import { isNearMiss, whyInOrOut } from './candidate';
import { formatAmount, formatChange, formatMoment, formatNumber } from './format';
import { describeRulebook } from './rulebook';

test("a moment is told in the reader's zone, on the reader's day", () =>
  expect([undefined, 'America/New_York'].map((zone) => formatMoment('2021-03-15T01:30:00Z', zone))).toEqual([
    '15 Mar 2021, 01:30 UTC',
    '14 Mar 2021, 21:30 EDT',
  ]));

test('figures are exact, grouped and signed', () => {
  expect([
    formatNumber('1234567.125', 2),
    formatNumber('-0.004', 2),
    formatChange('0.00125'),
    formatChange(-0.5, 0),
  ]).toEqual(['1,234,567.13', '0.00', '+0.13%', '−50%']);
  expect(['250000', '1500000', '1000000000', '1234567'].map(formatAmount)).toEqual([
    '250,000',
    '1.5 million',
    '1 billion',
    '1,234,567',
  ]);
});

test('the first screen that a company fails is said with its figures', () => {
  const { rulebook } = loadShippedRulebook('3d-printing');
  const failing = (amount) => ({
    stage: 'screened-out',
    current: false,
    checks: [
      { passed: true },
      { passed: true },
      { passed: true },
      { passed: true },
      { passed: false, amount, threshold: '250000' },
    ],
  });
  expect(whyInOrOut(rulebook, failing('212400.4'))).toBe(
    '3-month ADV USD 212,400 is below the 250,000 for a new member.',
  );
  expect(whyInOrOut(rulebook, failing('249999.7'))).toContain('249,999 is below');
  expect(['200000', '199999'].map((amount) => isNearMiss(rulebook, failing(amount)))).toEqual([true, false]);
});

test.each([...builtInIds(), ...exampleIds()])('%s reads as plain words', (id) => {
  const text = describeRulebook(loadShippedRulebook(id).rulebook, () => 'basket').map((paragraph) => paragraph.text);
  expect(text.join(' ')).not.toMatch(/undefined|NaN|\[object|_|market-cap| {2}/);
});

test('returns and drawdown, marked where they reach into the back-test', () => {
  const levels = Object.entries({ '2020-12-31': 100, '2021-01-29': 125, '2021-02-25': 100, '2021-03-01': 110 }).map(
    ([day, level]) => ({ day, level: `${level}` }),
  );
  const { returns, drawdown } = performanceOf(levels, '2021-02-01');
  expect(returns.map(({ value, backTested }) => value && formatChange(value, 0) + (backTested ? '*' : ''))).toEqual([
    '+10%',
    '−12%',
    '+10%*',
    undefined,
    undefined,
    '+10%*',
  ]);
  expect([formatChange(drawdown.value, 0), drawdown.from, drawdown.to]).toEqual(['−20%', '2021-01-29', '2021-02-25']);
});
