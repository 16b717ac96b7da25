import { expect, test } from 'vitest';
import { builtInIds, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { hashOf } from './base/hash';

// A new default in the schema would change these, and an overlay could then no longer be added on a stored basket.
test('the shipped rulebooks keep their hashes', () => {
  const hashes = builtInIds().map((id) => `${id} ${hashOf(loadShippedRulebook(id).rulebook).slice(0, 12)}`);
  expect(hashes).toMatchInlineSnapshot(`
    [
      "3d-printing 3499ec978f43",
      "euro-premia 9cca180c13c9",
      "euro-premia-long 1019d291e25b",
      "euro-premia-short 8541653ea02b",
      "growth-prospects-vt 8a980fc5199d",
      "nanotechnology e62a47982bd2",
      "smart-cars 2e27a2f5409f",
    ]
  `);
});
