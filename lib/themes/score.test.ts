import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { shippedThemes } from '../files/shipped-themes';
import { hasShared, needingShared, shared } from '../testing/shared';
import { scoreCompany } from './score';

const scored = (theme, description, documents, name = 'Acme') =>
  scoreCompany(shippedThemes().get(theme), { name, description, documents }, '2021-03-12');
const score = (...args) => scored(...args).score;
const FILLER = ' The company makes pumps, valves and pipes for water works.';

test.each([
  ['3d-printing', 'Acme makes 3D printers.', ['Acme makes a 3-D Printer.', 'Acme makes three-dimensional printers.']],
  ['nanotechnology', 'Acme spins nanofibers.', ['Acme spins NANOFIBRES.', 'Acme spins nano-fibres.']],
  ['smart-cars', 'Acme equips connected cars.', ['Acme equips a connected car.', 'Acme equips connected vehicles.']],
])('%s: word forms and synonyms score alike', (theme, text, others) => {
  expect(score(theme, text)).toBeGreaterThan(30);
  for (const other of others) expect(score(theme, other)).toBe(score(theme, text));
});

test.each([
  ['nanotechnology', 'Acme is a fund of nano-cap stocks.'],
  ['nanotechnology', 'Acme launches nanosatellites and trades within nanoseconds.'],
  ['3d-printing', 'Acme is in food additive manufacturing.'],
  ['3d-printing', 'Acme no longer makes 3D printers.'],
  ['smart-cars', 'Acme makes weather radar.'],
])('%s: nothing for "%s"', (theme, text) => expect(score(theme, text)).toBe(0));

test('a name alone is no business', () => {
  expect(score('nanotechnology', 'Nanotech Holdings runs hotels.', [], 'Nanotech Holdings')).toBe(0);
});

test('a core business beats a sideline, which beats a passing mention', () => {
  const core = score('3d-printing', `Acme offers 3D printing.${FILLER}`);
  const sideline = score('3d-printing', `Acme makes tools.${FILLER} It offers 3D printing.`);
  const passing = score('3d-printing', `Acme makes tools.${FILLER} It also uses 3D printing.`);
  expect([core > sideline, sideline > passing, passing > 0]).toEqual([true, true, true]);
});

test('length alone earns nothing, and repetition little', () => {
  const text = 'Acme makes tools. It offers 3D printing.';
  expect(score('3d-printing', text + FILLER.repeat(20))).toBeLessThan(score('3d-printing', text));
  const repeated = `Acme makes tools.${FILLER.repeat(20)}${' It offers 3D printing.'.repeat(4)}`;
  expect(score('3d-printing', repeated)).toBeLessThan(
    score('3d-printing', 'Acme makes 3D printers for additive manufacturing.'),
  );
});

test('a document counts from its date on', () => {
  const dated = (day) =>
    score('3d-printing', 'Acme makes tools.', [{ title: 'News', day, text: 'Acme bought a maker of 3D printers.' }]);
  expect([dated('2021-03-12') > 10, dated('2021-03-13')]).toEqual([true, 0]);
});

test('for any text the score is from 0 to 100, and each highlight is a match in its passage', () => {
  const text = fc
    .array(
      fc.oneof(
        fc.constant('Graphene'),
        fc.constantFrom('.', 'Société', '東京', '\n\n', 'x'.repeat(300)),
        fc.string({ unit: 'grapheme' }),
      ),
    )
    .map((words) => words.join(' '));
  fc.assert(
    fc.property(text, (description) => {
      const { score, passages } = scored('nanotechnology', description);
      expect(score >= 0 && score <= 100).toBe(true);
      for (const { text, highlights } of passages)
        expect(new Set(highlights.map((span) => text.slice(...span)))).toEqual(new Set(['Graphene']));
    }),
    { seed: 3, numRuns: 300 },
  );
});

describe.skipIf(!hasShared)(needingShared('on 25,000 real descriptions'), () => {
  test("3D printing's best 30 hold the makers of printers, and not their users", () => {
    const companies = parse(gunzipSync(readFileSync(shared('data/company-descriptions.csv.gz'))), { columns: true });
    const best = companies
      .map(({ name, description }) => ({ name, score: score('3d-printing', description, [], name) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, 30)
      .map(({ name }) => name.toLowerCase())
      .join('\n');
    const themes = JSON.stringify([...shippedThemes().values()]).toLowerCase();
    for (const name of [
      'stratasys',
      '3d systems',
      'materialise',
      'desktop metal',
      'velo3d',
      'slm solutions',
      'voxeljet',
      'markforged',
      'prodways',
      'massivit',
    ]) {
      expect(best).toContain(name);
      expect(themes).not.toContain(name);
    }
    expect(best).not.toMatch(/hamburger hafen|vicat/);
  });
});
