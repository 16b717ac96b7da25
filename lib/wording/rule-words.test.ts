import { expect, test } from 'vitest';
import { rulebookShape } from '../files/rulebooks/form-shape';
import { loadRulebookText, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { rulebookYaml } from '../files/rulebooks/write-rulebook';
import { choiceTerm, descriptionHint, fieldTerm, wordedChanges } from './rule-words';

const changed = (id, was, now) => {
  const { rulebook } = loadShippedRulebook(id);
  return [rulebook, loadRulebookText(rulebookYaml(rulebook).replace(was, now)).rulebook];
};
const lines = (rulebooks, language) =>
  wordedChanges(...rulebooks).map(({ words }) => Object.values(words[language]).join(' | '));

test.each([
  [
    'nanotechnology',
    'limit: 4.5%',
    'limit: 5%',
    "Weighting: cap on a component's weight | 4.5% | 5%",
    'Gewichtung: Obergrenze je Indexmitglied | 4,5\u00a0% | 5\u00a0%',
  ],
  [
    'nanotechnology',
    'min: 250000000',
    'min: 300000000',
    'Selection: market cap, at least | 250,000,000 | 300,000,000',
    'Auswahl: Marktkapitalisierung, mindestens | 250.000.000 | 300.000.000',
  ],
  [
    'smart-cars',
    'rule: unanimous',
    'rule: majority',
    'Committee: decides by | unanimity | majority',
    'Komitee: entscheidet mit | Einstimmigkeit | Mehrheit',
  ],
  [
    'smart-cars',
    'months: [10]',
    'months: [3, 10]',
    'Rebalance day: months | October | March, October',
    'Anpassungstag: Monate | Oktober | März, Oktober',
  ],
  [
    'euro-premia',
    'structuring fee: 2%',
    'structuring fee: 1%',
    'Yearly fee: structuring fee | 2% | 1%',
    'Jährliche Gebühr: structuring fee | 2\u00a0% | 1\u00a0%',
  ],
])('a change in %s from %s to %s is told in both languages', (id, was, now, en, de) => {
  const rulebooks = changed(id, was, now);
  expect([lines(rulebooks, 'en'), lines(rulebooks, 'de')]).toEqual([[en], [de]]);
});

test('a new screen is one line', () => {
  const { rulebook } = loadShippedRulebook('euro-premia-short');
  const screens = [{ type: 'market-cap', min: '1000000' }, ...rulebook.selection.screens];
  expect(lines([rulebook, { ...rulebook, selection: { ...rulebook.selection, screens } }], 'en')).toEqual([
    'Selection: requirement |  | market cap, at least 1,000,000',
  ]);
});

test('every field of the format, and every choice in one, has its words', () => {
  const missing = new Set();
  const choice = (key, value) => /^\d+$/.test(value) || choiceTerm(key, value, 'de') || missing.add(`${key}=${value}`);
  const walk = (shape, path) => {
    if (shape.kind === 'value') shape.choices?.forEach((value) => choice(path.at(-1), value));
    if (shape.item) walk(shape.item, shape.kind === 'named' ? [...path, 'own name'] : path);
    for (const [name, field] of shape.fields ?? []) {
      if (fieldTerm([...path, name], 'de') === undefined) missing.add([...path, name].join('.'));
      walk(field, [...path, name]);
    }
    for (const [value, option] of shape.options ?? []) {
      if (shape.tag) choice(shape.tag, value);
      walk(option, path);
    }
  };
  walk(rulebookShape(), []);
  expect([...missing]).toEqual([]);
});

test('the author is pointed to a description that gives the old figure', () => {
  expect(descriptionHint(...changed('nanotechnology', 'limit: 4.5%', 'limit: 5%'))).toMatchObject({
    isStale: true,
    text: expect.stringContaining('still gives 4.5%'),
  });
  expect(descriptionHint(...changed('nanotechnology', /4\.5%/g, '5%'))).toBeUndefined();
});
