import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { carryOver } from './carry-over';

const base = loadShippedRulebook('nanotechnology').rulebook;
const EDITS = [
  (rules, n) => (rules.weighting.caps[0].limit = `0.0${n}`),
  (rules, n) => (rules.selection.screens[2].min = `${n}`),
  (rules, n) => (rules.selection.screens[3].min = `${n}`),
  (rules, n) => (rules.committee.quorum = 2 + n),
  (rules, n) => (rules.termination = { fewerThan: n, rebalances: 2 }),
  (rules) => delete rules.intraday,
];

function edited(edits, n) {
  const rules = structuredClone(base);
  for (const edit of edits) edit(rules, n);
  return rules;
}

test('a draft that is carried over has both sets of changes, and its own where they clash', () => {
  fc.assert(
    fc.property(fc.subarray(EDITS), fc.subarray(EDITS), (own, others) => {
      const wanted = edited(others, 2);
      for (const edit of own) edit(wanted, 1);
      const { rules, clashes } = carryOver(base, edited(own, 1), edited(others, 2));
      expect(rules).toEqual(wanted);
      expect(clashes).toHaveLength(own.filter((edit) => others.includes(edit) && edit.length === 2).length);
    }),
    { seed: 1 },
  );
});
