import { expect, test } from 'vitest';
import { builtInIds, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { hashOf } from './base/hash';

// A new default in the schema would change these, and an overlay could then no longer be added on a stored basket.
test('the shipped rulebooks keep their hashes', () => {
  const hashes = builtInIds().map((id) => `${id} ${hashOf(loadShippedRulebook(id).rulebook).slice(0, 12)}`);
  expect(hashes).toMatchInlineSnapshot(`
    [
      "3d-printing 758c091ddef2",
      "euro-premia 9cca180c13c9",
      "euro-premia-long a0459d2c2c77",
      "euro-premia-short 41f1e8710c05",
      "growth-prospects-vt 8a980fc5199d",
      "nanotechnology b47021d66954",
      "smart-cars 7d882592d7da",
    ]
  `);
});
