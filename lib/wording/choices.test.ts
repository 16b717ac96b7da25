import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bestMatches } from './choices';

const ALL = [
  { id: '1', name: 'Asapho AG', codes: 'ASA' },
  { id: '2', name: 'Sapphire Inc.', codes: 'SPH' },
  { id: '3', name: 'Société Générale', codes: 'GLE FR0000130809' },
  { id: '4', name: 'Walldorf Software', codes: 'SAP OLD' },
];

test.each([
  ['sap', '421'],
  ['generale soc', '3'],
  ['fr0000130809', '3'],
  [' old ', '4'],
  ['', '1234'],
  ['.*', ''],
])('“%s” finds %s', (typed, ids) =>
  expect(
    bestMatches(ALL, typed)
      .map(({ id }) => id)
      .join(''),
  ).toBe(ids),
);

test('whatever its name, a choice is found by it', () =>
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (name) =>
      bestMatches([...ALL, { id: 'it', name }], name).some(({ id }) => id === 'it'),
    ),
    { seed: 1 },
  ));
