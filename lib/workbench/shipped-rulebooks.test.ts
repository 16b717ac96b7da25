import { expect, test } from 'vitest';
import { builtInIds, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { hashOf } from './base/hash';

// A new default in the schema would change these, and an overlay could then no longer be added on a stored basket.
test('the shipped rulebooks keep their hashes', () => {
  const hashes = builtInIds().map((id) => `${id} ${hashOf(loadShippedRulebook(id).rulebook).slice(0, 12)}`);
  expect(hashes).toMatchInlineSnapshot(`
    [
      "3d-printing 9155e069460f",
      "euro-premia 0667d714df2e",
      "euro-premia-long ff95a3cbcc5d",
      "euro-premia-short 06fae14f508c",
      "growth-prospects-vt e2df4197434f",
      "nanotechnology 183ee0af491a",
      "smart-cars 0524ad38fbca",
    ]
  `);
});
