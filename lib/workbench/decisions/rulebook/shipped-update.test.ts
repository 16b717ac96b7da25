import { expect, test } from 'vitest';
import { builtInIds, loadEarlierRulebook, loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { shippedUpdateOf } from './shipped-update';

test.each(builtInIds())('an index on the first %s rulebook is offered the present one, and then nothing', (id) => {
  const { rulebook } = loadShippedRulebook(id);
  expect(shippedUpdateOf(loadEarlierRulebook(id).rulebook)).toEqual({ rules: rulebook, clashes: [] });
  expect(shippedUpdateOf(rulebook)).toBeUndefined();
});

test('what the index has changed itself stays', () => {
  const { rulebook } = loadEarlierRulebook('smart-cars');
  const start = { ...rulebook.start, date: '2020-01-02' };
  expect(shippedUpdateOf({ ...rulebook, start }).rules).toMatchObject({ start, exitPrice: 'market' });
});
