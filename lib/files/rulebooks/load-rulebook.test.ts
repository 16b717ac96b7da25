import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseRulebook } from '../../engine/rulebook/schema';
import { folderWith } from '../../testing/command';
import { rulebookJsonSchema } from './json-schema';
import { builtInIds, exampleIds, loadRulebook, loadRulebookText, loadShippedRulebook } from './load-rulebook';
import { rulebookYaml } from './write-rulebook';

const variation = (lines) =>
  loadRulebookText(`extends: nanotechnology\nid: mine\nname: Mine\n${lines}`, 'mine.yaml').rulebook;

test.each([...builtInIds(), ...exampleIds()])('%s loads, has its own id, and survives storage as JSON', (id) => {
  const { rulebook } = loadShippedRulebook(id);
  expect(rulebook.id).toBe(id);
  expect(parseRulebook(JSON.parse(JSON.stringify(rulebook)))).toEqual(rulebook);
});

test('the published JSON Schema is the one that the code checks (npx vitest -u writes it)', async () => {
  await expect(`${JSON.stringify(rulebookJsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    '../../../rulebooks/rulebook.schema.json',
  );
});

describe('extends', () => {
  test('merges fields, replaces lists, and removes with null', () => {
    const rulebook = variation('variants: [PR]\nselection:\n  pick: { count: 20, buffer: null }');
    expect([rulebook.variants, rulebook.selection.pick, rulebook.selection.screens.length]).toEqual([
      ['PR'],
      { count: 20 },
      7,
    ]);
  });

  test('replaces a part whose kind changes', () => {
    expect(variation('weighting: { by: equal }').weighting.caps).toEqual([]);
  });

  test("passes on the guideline's owner, but not its identifiers", () => {
    expect(variation('').guideline).toMatchObject({ owner: 'Solactive AG', identifiers: [] });
  });

  test('finds legs beside the file that names them, and starts them with the index', () => {
    const folder = folderWith({
      'top.yaml':
        'extends: euro-premia\nid: top\nname: Top\nstart: { date: 2020-01-02 }\nlegs: [{ underlying: { index: leg.yaml }, weight: 1 }]',
      'leg.yaml': 'extends: euro-premia-long\nid: own-leg\nname: Leg',
    });
    const { rulebook, dependencies } = loadRulebook(path.join(folder, 'top.yaml'));
    expect([rulebook.legs[0].underlying.index, dependencies[0].start.date]).toEqual(['own-leg', '2020-01-02']);
  });

  test('refuses a circle', () => {
    const folder = folderWith({ 'a.yaml': 'extends: b.yaml', 'b.yaml': '\nextends: a.yaml' });
    expect(() => loadRulebook(path.join(folder, 'a.yaml'))).toThrow('b.yaml, line 2: extends leads back');
  });

  test('in text that a user sent, never reads a file', () => {
    expect(() => loadRulebookText('extends: ./rulebooks/smart-cars.yaml\nid: x\nname: X')).toThrow(
      /line 1: extends is not a built-in rulebook/,
    );
  });
});

test('a decimal is read from its text', () => {
  expect(variation('start: { level: 100.000000000000000001 }').start.level).toBe('100.000000000000000001');
});

test.each([
  [
    'weighting:\n  caps:\n    - limit: 4.5',
    'mine.yaml, line 6: weighting.caps[0].limit must be above 0% and at most 100%',
  ],
  ['\nformula: laspeyres', 'mine.yaml, line 5: formula must be one of divisor, shares'],
  ['schedule:\n  month: [1]', 'mine.yaml, line 5: schedule.month is not a known field'],
  ['start: { date: 2021-02-30 }', 'mine.yaml, line 4: start.date must be a date'],
  ['selection:\n  screens:\n    - type: size', 'line 6: selection.screens[0].type must be one of theme, list'],
  ['selection:\n  screens:\n    - type: theme', 'line 6: selection.screens[0].theme is missing'],
  ['currency: USD\ncurrency: EUR', 'mine.yaml, line 5: Map keys must be unique'],
])('an error names the line: %j', (lines, message) => expect(() => variation(lines)).toThrow(message));

test('a missing name is blamed on the file itself, and pasted no-break spaces are spaces', () => {
  expect(() => loadRulebookText('extends:\u00a0us-500\nid: mine', 'mine.yaml')).toThrow(
    'mine.yaml, line 1: name is missing',
  );
});

test("a blank field that removes its parent's is warned of, and a written null is not", () => {
  const warnings = (value) => {
    const all = [];
    const text = `extends: nanotechnology\nid: mine\nname: Mine\nweighting:\n  caps: ${value}`;
    expect(loadRulebookText(text, 'mine.yaml', undefined, (each) => all.push(each)).rulebook.weighting.caps).toEqual(
      [],
    );
    return all;
  };
  expect([warnings(''), warnings('null')]).toEqual([
    [expect.stringMatching(/^mine.yaml, line 5: weighting.caps is blank, which removes it/)],
    [],
  ]);
});

test('a rebalance that names no method goes to weights', () => {
  const { rebalance } = parseRulebook({ ...variation(''), rebalance: { cost: '0.001' } });
  expect(rebalance).toEqual({ method: 'weights', cost: '0.001' });
});

test('a variation’s other way to pick, or to name the selection day, takes the inherited one’s place', () => {
  const { rulebook } = loadRulebookText(`extends: smart-cars
id: other
name: Other
schedule: { selection: { day: last, monthsBefore: 1 } }
selection: { pick: { share: 20% } }`);
  expect(rulebook.schedule.selection).toEqual({ day: 'last', monthsBefore: 1 });
  expect([rulebook.selection.pick.count, rulebook.selection.pick.share]).toEqual([undefined, '0.2']);
});

test('every part of a methodology is written as people write it, and reads back the same', () => {
  const { rulebook } = loadRulebookText(`extends: us-500
id: other
name: Other
currencies: [EUR]
selection:
  screens: [{ type: measure, of: { momentum: { months: 6 } }, min: -0.05 }, { type: field, field: code, in: ['010', 'no'] }]
  rank: { by: measure, of: { inverse: { product: [price, { volatility: { days: 20 } }] } } }
  pick: { coverage: { of: market-cap, target: 0.9, keepUpTo: 0.95 } }
weighting: { floor: 0.001, limits: [{ type: large, above: 0.05, limit: 0.4 }, { type: cap, byRank: [0.08, 0.045] }] }`);
  const yaml = rulebookYaml(rulebook);
  expect(loadRulebookText(yaml).rulebook).toEqual(rulebook);
  for (const text of ['min: -5%', 'keepUpTo: 95%', 'floor: 0.1%', 'above: 5%', 'byRank: [8%, 4.5%]'])
    expect(yaml).toContain(text);
});
