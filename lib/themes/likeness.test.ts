import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMarket } from '../files/market-folder';
import { shippedThemes, shippedVersions } from '../files/shipped-themes';
import { hasShared, needingShared, shared } from '../testing/shared';
import { readTexts, scoresOf } from './corpus';
import { likenessTo } from './likeness';
import { scoreCompany } from './score';
import { describer, universeOn } from './universe';

const companies = (descriptions) =>
  descriptions.map((description, i) => ({ id: `C${i}`, name: `Company ${i}`, description, isSecurity: false }));
const TRADES = [
  'makes membranes for water treatment',
  'builds plants for water treatment',
  'sells pumps and membranes for water treatment',
  'lends to households',
  'lends to small firms',
  'makes pumps for oil wells',
  'sells shoes to households',
  'builds houses',
];

test('the likest come first, without the examples, with the words that they share and phrases to take', async () => {
  const { neighbours, phrases } = await likenessTo(['C0', 'C1'], await readTexts(companies(TRADES)), 3);
  expect(neighbours).toHaveLength(3);
  expect(neighbours[0]).toMatchObject({ company: { id: 'C2' }, terms: expect.arrayContaining(['water', 'membranes']) });
  expect(neighbours[0].score).toBeGreaterThan(neighbours[1].score);
  expect(phrases.toSorted()).toEqual(['treatment', 'water', 'water treatment']);
});

test('for any texts the scores fall from at most 100 to at least 0, whatever the order of the rows and the examples', async () => {
  const word = fc.constantFrom('water', 'pumps', 'Oil', '東京', '.', 'the', '\n\n', '3');
  const texts = fc.array(
    fc.array(word, { minLength: 1 }).map((words) => words.join(' ')),
    { minLength: 3, maxLength: 12 },
  );
  await fc.assert(
    fc.asyncProperty(texts, async (all) => {
      const ranked = async (descriptions, ids) =>
        (await likenessTo(ids, await readTexts(universeOn({ descriptions })), 20)).neighbours;
      const found = await ranked(companies(all), ['C0', 'C1']);
      const scores = found.map(({ score }) => score);
      expect(scores).toHaveLength(all.length - 2);
      expect(scores.every((score, i) => score >= 0 && score <= (scores[i - 1] ?? 100))).toBe(true);
      expect(await ranked(companies(all).reverse(), ['C1', 'C0'])).toEqual(found);
    }),
    { seed: 5, numRuns: 60 },
  );
});

test('a description is the latest by the day, or else one with no date, or else the earliest', () => {
  const descriptions = ['A', 'B'].flatMap((id) => [
    { id, date: '2022-01-01', description: 'later' },
    { id, date: '2020-01-01', description: 'early' },
  ]);
  const of = describer({ securities: [{ id: 'A', name: 'Alpha', description: 'undated' }], descriptions });
  const over = (id) => ['2019-12-31', '2020-01-01', '2022-01-01'].map((day) => of(id, day).description);
  expect([over('A'), over('B')]).toEqual([
    ['undated', 'early', 'later'],
    ['early', 'early', 'later'],
  ]);
  expect(of('B', '2019-12-31')).toMatchObject({ name: 'B', describedOn: '2020-01-01', isSecurity: false });
});

test('a list of securities can have companies with only a name and a description, but none with half a quote', async () => {
  const read = (text, name = 'securities.csv', onNote) => readMarket([{ name, bytes: Buffer.from(text) }], { onNote });
  const [head, notes] = ['id,name,currency,exchange,country,description\nA,Alpha,USD,XNYS,US,Pumps\n', []];
  const { securities, descriptions } = await read(`${head}B,Beta,,,Macau,Filters`, undefined, (note) =>
    notes.push(note),
  );
  expect([securities.map(({ id }) => id), descriptions]).toEqual([
    ['A'],
    [{ id: 'B', name: 'Beta', country: 'Macau', description: 'Filters' }],
  ]);
  expect(notes).toEqual([expect.stringMatching(/join no pool: 1, in row 3/)]);
  await expect(read(`${head}B,Beta,USD,,US,Filters`)).rejects.toThrow('row 3, column exchange: is empty');
  await expect(read('id,name,currency,country,description\nB,Beta,USD,US,Filters')).rejects.toThrow(
    'no column called exchange',
  );
  for (const text of ['id,name,description\nB,Beta,Filters', 'date,id,description\n2021-01-04,B,Filters'])
    expect((await read(text, 'ideas.csv')).descriptions).toMatchObject([{ id: 'B', description: 'Filters' }]);
});

describe.skipIf(!hasShared)(needingShared('on 25,000 real descriptions'), () => {
  let reading;
  const bytes = () => readFileSync(shared('data/company-descriptions.csv.gz'));
  const universe = () =>
    (reading ??= readMarket([{ name: 'securities.csv.gz', bytes: bytes() }]).then((tables) =>
      readTexts(universeOn(tables)),
    ));
  const members = (index, use) =>
    parse(readFileSync(shared('data/theme-members.csv')), { columns: true }).flatMap((row) =>
      row.index === index && row.use === use ? row.id : [],
    );

  test("an index's other members are among the best 250 more often than the 22 of 32 that plain TF-IDF finds", async () => {
    let found = 0;
    for (const index of ['semiconductor-leaders', 'health-and-fitness']) {
      const { neighbours } = await likenessTo(members(index, 'example'), await universe(), 250);
      found += neighbours.filter(({ company }) => members(index, 'find').includes(company.id)).length;
    }
    expect(found).toBeGreaterThan(22);
  }, 120_000);

  test("nanotechnology's queue has the makers of its tools, and each score is the scorer's own", async () => {
    const [texts, theme] = [await universe(), shippedThemes().get('nanotechnology')];
    const queueOf = async (version) => {
      const scores = await scoresOf(version, texts);
      return texts.flatMap(({ company }, i) =>
        scores[i] >= version.threshold ? { ...company, score: scores[i] } : [],
      );
    };
    const [first, queue] = [await queueOf(shippedVersions('nanotechnology')[0]), await queueOf(theme)];
    const held = (all) => all.filter(({ id }) => members('nanotechnology', 'find').includes(id)).length;
    expect([held(first), held(queue)]).toEqual([0, 4]);
    expect(queue.length).toBeLessThan(300);
    for (const company of queue) expect(scoreCompany(theme, company, '2021-01-01').score).toBe(company.score);
  }, 120_000);
});
