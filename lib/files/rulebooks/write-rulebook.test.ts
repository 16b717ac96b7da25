import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asText, withField } from '../../../components/rulebook/yaml-draft';
import { ruleChanges } from '../../wording/rule-changes';
import { builtInIds, exampleIds, loadRulebookText, loadShippedRulebook } from './load-rulebook';
import { rulebookYaml } from './write-rulebook';

test.each([...builtInIds(), ...exampleIds()])('%s reads back from the YAML that is written for it', (id) => {
  const { rulebook } = loadShippedRulebook(id);
  expect(loadRulebookText(rulebookYaml(rulebook)).rulebook).toEqual(rulebook);
});

test('any text typed into the form reads back as that text, and leaves comments and decimals alone', () => {
  const yaml = '# Ours\nextends: us-500\nid: mine\nweighting: { caps: [{ limit: 0.1000000000000000055 }] }\n';
  const texts = fc.oneof(
    fc.string({ unit: 'grapheme-ascii', minLength: 1 }),
    fc.constantFrom('500', 'null', 'true', '1e3', '~', '0x1F', '-', '---', 'a: b', '.inf'),
  );
  fc.assert(
    fc.property(texts.map((text) => text.trim()).filter(Boolean), (name) => {
      const edited = withField(yaml, ['name'], asText(name));
      expect(edited).toContain('# Ours');
      expect(loadRulebookText(edited).rulebook).toMatchObject({
        name,
        weighting: { caps: [{ limit: '0.1000000000000000055' }] },
      });
    }),
    { seed: 8, numRuns: 200 },
  );
});

test('one more screen reads as one change', () => {
  const { rulebook } = loadShippedRulebook('smart-cars');
  const selection = { ...rulebook.selection, screens: [{ type: 'history', days: 20 }, ...rulebook.selection.screens] };
  expect(ruleChanges(rulebook, { ...rulebook, selection })).toEqual([
    { field: 'selection.screens', now: '{ days: 20, type: history }' },
  ]);
});
