import { expect, test } from 'vitest';
import { tally } from './tally';

// One letter for each member: Approves, Rejects, recuses (X), or has not voted (.)
test.each([
  ['majority', 2, 'A..', 'open'],
  ['majority', 2, 'AA.', 'approved'],
  ['majority', 2, 'AR.', 'open'],
  ['majority', 2, 'RR.', 'rejected'],
  ['majority', 2, 'AA...', 'open'],
  ['majority', 2, 'AAXX.', 'approved'],
  ['majority', 2, 'AARR', 'rejected'],
  ['majority', 3, 'AA.', 'open'],
  ['majority', 2, 'AXX', 'no-quorum'],
  ['unanimous', 2, 'AA.', 'open'],
  ['unanimous', 2, 'AAA', 'approved'],
  ['unanimous', 2, 'AAX', 'approved'],
  ['unanimous', 2, 'AAR', 'rejected'],
  ['unanimous', 2, 'R..', 'rejected'],
  ['unanimous', 2, 'AXX', 'no-quorum'],
  ['second-person', 1, '.A.', 'approved'],
  ['second-person', 1, 'X..', 'open'],
  ['second-person', 1, 'R..', 'rejected'],
])('%s with a quorum of %d: %s is %s', (rule, quorum, cast, outcome) => {
  const choices = { A: 'approve', R: 'reject', X: 'recuse' };
  const votes = [...cast].flatMap((letter, i) => (choices[letter] ? { voterId: `${i}`, choice: choices[letter] } : []));
  expect(tally({ rule, quorum, electorate: [...cast].map((_, i) => `${i}`) }, votes).outcome).toBe(outcome);
});
