import { expect, test } from 'vitest';
import { inventMarket } from '../../../demo/invent-market';
import { GALLERY } from '../../../files/rulebooks/gallery';
import { runBackTest, startBackTest, viewBackTest } from '../../decisions/rulebook/back-test';
import { viewDraft } from '../../decisions/rulebook/drafts';
import { discardDraft, listDrafts } from '../../decisions/rulebook/saved-drafts';
import { importMarket } from '../../running/imports/import-market';
import { importing, person } from '../../testing/cast';
import { textOf } from '../../testing/live';
import { newWorkspace, withOpenReview } from '../../testing/workspace';
import { backTestFile } from './back-test-report';
import { checkDraft } from './preview-draft';

async function tested(actor, yaml, against) {
  const id = await startBackTest({ actor, yaml, against });
  await runBackTest({ id });
  return viewBackTest({ actor, id });
}

test('every design of the gallery is valid as it comes, and back-tests on the workspace’s data', async () => {
  const { analyst: actor } = await newWorkspace();
  const files = inventMarket({ from: '2020-01-01', to: '2021-03-31' });
  await importMarket({ actor, source: 'a test', files });
  const id = files
    .find(({ name }) => name === 'securities.csv')
    .bytes.toString()
    .split('\n')[1]
    .split(',')[0];
  await importing(actor, { compositions: `date,index,id,weight\n2021-01-04,ours,${id},1` });
  for (const design of Object.keys(GALLERY)) {
    const { yaml } = await viewDraft({ actor, design });
    const { problems, warnings, preview } = await checkDraft({ actor, yaml: async () => yaml });
    const { comparison } = await tested(actor, yaml);
    expect([design, problems, warnings, preview?.problem, comparison.problems, comparison.levels.at(-1)?.[0]]).toEqual([
      design,
      [],
      [],
      undefined,
      [],
      '2021-03-31',
    ]);
  }
});

test('a draft is saved whatever is wrong with it, and is its author’s alone', async () => {
  const { analyst: actor, members } = await withOpenReview({ upTo: '2021-03-12' });
  const other = await person('Olaf', ['analyst']);
  const save = (who, yaml) => checkDraft({ actor: who, saveAs: 'one', yaml: async () => yaml });
  expect((await save(actor, 'extends: us-500\nid: two\nname: Again')).problems).toMatchObject([
    { message: expect.stringContaining('that of the Two Index') },
  ]);
  expect((await save(actor, 'name: Half\nkind: [')).problems).toHaveLength(1);
  await expect(save(other, 'name: Mine')).rejects.toThrow('no such draft');
  await expect(save(members[0], 'name: Mine')).rejects.toMatchObject({ kind: 'forbidden' });
  await discardDraft({ actor: other, draftId: 'one' });
  expect([await listDrafts({ actor }), await listDrafts({ actor: other })]).toMatchObject([
    [{ id: 'one', name: 'Half' }],
    [],
  ]);
  expect((await viewDraft({ actor, saved: 'one' })).yaml).toBe('name: Half\nkind: [');
  expect((await viewDraft({ actor: other, saved: 'one' })).draftId).not.toBe('one');
  await discardDraft({ actor, draftId: 'one' });
  expect(await listDrafts({ actor })).toEqual([]);
});

test('a back-test has its reviews, turnover and capacity, and files that say what they are', async () => {
  const { analyst: actor } = await withOpenReview({
    tables: { series: 'date,series,value\n2021-03-01,BENCH,50\n2021-03-31,BENCH,55\n2021-03-01,OLD,1' },
  });
  await importing(actor, { prices: 'date,id,close,volume\n2021-03-12,A,100,1500\n2021-03-12,C,100,3000' });
  const yaml = (await viewDraft({ actor, indexId: 'two' })).yaml.replace('id: two', 'id: three');
  const { id, comparison } = await tested(actor, yaml, 'series:BENCH');
  // A trades 150,000 in its 15 days: a fifth of 10,000 on five days buys half of a fund of 20,000.
  expect(comparison.reviews.at(-1)).toMatchObject({
    components: [
      ['A', 'Alpha', '0.50000000'],
      ['C', 'Gamma', '0.50000000'],
    ],
    turnover: 0.5,
    capacity: { amount: 20_000, name: 'Alpha' },
  });
  expect(comparison.years.rows).toMatchObject([{ side0: '0.000000', side1: '0.100000' }]);
  const file = (name) => backTestFile({ actor, id, file: name });
  expect((await file('levels.csv')).bytes.toString()).toContain('2021-03-31,NTR,100.00,Back-tested.');
  expect((await file('weights.csv')).bytes.toString()).toContain('2021-03-12,2021-03-19,C,Gamma,0.50000000');
  expect(await textOf(await file('report.pdf'))).toMatch(
    /What is hindsight.*No level here was published.*The series BENCH.*Gamma/,
  );
  const apart = (await tested(actor, yaml, 'series:OLD')).comparison;
  expect([apart.problems, apart.points.length]).toEqual([
    [expect.stringContaining('fewer than two days in common')],
    23,
  ]);
});
