import { expect, test } from 'vitest';
import { againstEarlier, describeAgainstEarlier } from './unusual';

const equal = (ids) => ({ day: '2021-01-01', weights: new Map([...ids].map((id) => [id, 1 / ids.length])) });
const against = (now, ...earlier) => againstEarlier(equal(now), earlier.map(equal), (id) => id);

test('a figure outside the range of earlier reviews is unusual, and so is a company that turns round', () => {
  const found = against('ABFG', 'ABCD', 'ABCD', 'ABCF', 'ABCE');
  expect(found.yardsticks.map(({ value, usual, isUnusual }) => `${value} (${usual})${isUnusual ? '!' : ''}`)).toEqual([
    '4 (4)',
    '2 (0 to 1)!',
    '2 (0 to 1)!',
    '50.0% (0.0% to 25.0%)!',
    '25.0% (25.0%)',
  ]);
  expect(found.turns).toEqual(['F comes back, one review after it left.', 'E leaves, one review after it joined.']);
  expect(describeAgainstEarlier(found)).toBe('3 figures are outside the range of the last 3 reviews.');
});

test('too few earlier reviews call nothing usual or unusual', () => {
  const found = against('WXYZ', 'ABCD', 'ABCD');
  expect([found.yardsticks.some(({ isUnusual }) => isUnusual), describeAgainstEarlier(found)]).toEqual([
    false,
    'There is only 1 earlier review to say what is usual.',
  ]);
  expect(against('AB')).toEqual({ reviews: 0, yardsticks: [], turns: [] });
});
