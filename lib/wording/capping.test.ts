import { expect, test } from 'vitest';
import { loadRulebookText } from '../files/rulebooks/load-rulebook';
import { describeExcess, excessIn, whyThisCap } from './capping';

const { rulebook } = loadRulebookText(`extends: us-500\nid: it\nname: It
weighting: { by: equal, caps: [{ limit: 20% }, { limit: 2.5%, unless: [{ type: market-cap, min: 250000000 }] }] }`);

test.each([
  ['0.025', false, 'Market cap USD 180,000,000 is below the 250 million that would spare it.'],
  // The data has changed since the review froze its caps.
  ['0.025', true, 'It is not spared, for which it would need market cap of at least USD 250 million.'],
  [
    '0.2',
    true,
    'This cap holds for every company. The cap of 2.5% spares it, with market cap of at least USD 250 million.',
  ],
  ['0.3', false, 'The committee has raised the cap for this review.'],
])('why a cap of %s', (limit, passed, words) =>
  expect(whyThisCap(rulebook, limit, false, () => ({ passed, amount: '180000000', threshold: '250000000' }))).toBe(
    words,
  ),
);

test('the excess is followed from those who give it to those who take it', () => {
  const excess = excessIn(
    [
      ['A', '0.6', '0.35', true],
      ['B', '0.3', '0.35', true],
      ['C', '0.075', '0.225'],
      ['D', '0.025', '0.075'],
      ['E', undefined, '0'],
    ].map(([id, raw, weight, capped]) => ({ id, raw, weight, capped })),
  );
  expect(excess.takers.map(({ id, moved }) => `${id} ${moved}`)).toEqual(['C 0.15', 'B 0.05', 'D 0.05']);
  expect(describeExcess(excess, { excess: 'proportional' })).toBe(
    '1 company gives up 25.00% of the index. It goes to 3 others, in proportion, so that each grows by 200.0% of itself. 1 of them reaches its own cap on the way, and stops there.',
  );
});
