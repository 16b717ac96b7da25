import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { inventMarket } from '../../../demo/invent-market';
import { addDays } from '../../../engine/day';
import { folderWith, quorum, QUORUM } from '../../../testing/command';
import { disconnect } from '../../base/db';
import { openCorrection } from '../../decisions/correction/stored-correction';
import { loadMarket } from '../../record/market/load-market';
import { textAt } from '../../record/market/new-rows';
import { originalFile } from '../../record/market/stored-files';
import { importing, runAndRead, submit } from '../../testing/cast';
import { newWorkspace, sql, withOpenReview } from '../../testing/workspace';
import { viewCoverage } from '../../views/data/coverage';
import { viewDay } from '../../views/indices/view-day';
import { findCorrections } from '../daily/find-corrections';
import { changeTicker, setHoliday } from './enter-rows';
import { confirmUpload, getUpload, receiveFile, remapFile, startUpload, viewUpload } from './uploads';
import { withdrawImport } from './withdraw-import';
import { workOnUpload } from './work-on-upload';

const closeOf = async (day, id = 'A') => (await loadMarket()).market.listing(id).closeBefore(addDays(day, 1)).toFixed();

async function uploaded(actor, files) {
  const given = [];
  for (const [name, text] of Object.entries(files))
    given.push({ name, sha256: await receiveFile({ actor, bytes: async () => Buffer.from(text) }) });
  const uploadId = await startUpload({ actor, files: given });
  const settled = () => workOnUpload({ uploadId }).then(() => viewUpload({ actor, uploadId }));
  const then = (step) => async (options) =>
    step({ actor, uploadId, revision: (await getUpload(uploadId)).revision, ...options }).then(settled);
  return { view: await settled(), remap: then(remapFile), confirm: then(confirmUpload) };
}

test('a preview counts the rows and names what they would touch, and stores nothing', async () => {
  const { analyst } = await withOpenReview({ upTo: '2021-03-12' });
  await submit(analyst);
  const { view, confirm } = await uploaded(analyst, {
    'late.csv': 'date,id,close\n2021-03-11,A,100\n2021-03-12,A,110\n2021-03-15,A,111',
  });
  expect(view.preview.files[0].tables).toMatchObject([
    { read: 3, added: 1, changed: 1, changes: [{ row: 3, was: 'close 100', now: 'close 110' }] },
  ]);
  expect(view.preview.touched.map(({ effect }) => effect)).toEqual([
    expect.stringContaining('1 day from 12 Mar 2021'),
    expect.stringContaining('outdated'),
  ]);
  expect(await closeOf('2021-03-12')).toBe('100');
  expect((await confirm()).message).toBe('Imported 2 new or changed rows.');
  expect(await closeOf('2021-03-12')).toBe('110');
  expect(String((await originalFile({ actor: analyst, importId: 2, number: 0 })).bytes)).toContain('2021-03-15,A,111');
});

test('a preview that other data has overtaken is made again, and not imported', async () => {
  const { analyst } = await withOpenReview({ upTo: '2021-03-09' });
  const { confirm } = await uploaded(analyst, { 'a.csv': 'date,id,close\n2021-03-10,A,101' });
  await importing(analyst, { prices: 'date,id,close\n2021-03-10,A,102' });
  expect(await confirm()).toMatchObject({
    status: 'previewed',
    message: expect.stringContaining('meanwhile'),
    preview: { files: [{ tables: [{ changed: 1 }] }] },
  });
});

test('a saved mapping reads the next file, two files must agree, and adjusted closes are warned about', async () => {
  const { analyst } = await withOpenReview({
    upTo: '2021-03-09',
    tables: { actions: 'ex_date,id,type,ratio\n2021-03-10,C,split,2' },
  });
  const { remap } = await uploaded(analyst, { 'a.csv': 'When;Paper;Mid\n10.03.2021;C;99,5' });
  await remap({ position: 0, mapping: { table: 'prices' } });
  const { preview } = await remap({
    position: 0,
    save: true,
    mapping: { table: 'prices', columns: { date: 'When', id: 'Paper', close: 'Mid' } },
  });
  expect(preview.warnings).toEqual([expect.stringMatching(/Gamma look already adjusted for its split of 10 Mar 2021/)]);
  const { view } = await uploaded(analyst, {
    'b.csv': 'When;Paper;Mid\n11.03.2021;C;50',
    'c.csv': 'date,id,close\n2021-03-11,C,51',
  });
  expect(view.preview).toMatchObject({
    files: [{ saved: true }, { saved: false }],
    problems: [{ file: 'c.csv', row: 2 }],
  });
});

test('a withdrawn import gives way to the rows before it, and the levels made with it become a correction', async () => {
  const { analyst: actor } = await withOpenReview({ upTo: '2021-03-09' });
  await importing(actor, { prices: 'date,A,B,C\n2021-03-10,100,100,100' });
  await importing(actor, { prices: 'date,id,close\n2021-03-10,A,110' });
  expect((await runAndRead()).level).toBe('105.00');
  await expect(withdrawImport({ actor, importId: 1, reason: 'Wrong' })).rejects.toThrow('relies on securities');
  await withdrawImport({ actor, importId: 3, reason: 'Wrong' });
  await findCorrections();
  expect([await closeOf('2021-03-10'), (await openCorrection('two')).title]).toEqual([
    '100',
    'Two Index: correction from 10 Mar 2021',
  ]);
  expect((await viewDay({ actor, indexId: 'two', day: '2021-03-10' })).basket.level).toBe('105');
});

test('a market that was built up import by import is the one that a new process loads', async () => {
  const { analyst: actor } = await withOpenReview({ upTo: '2021-03-09' });
  await importing(actor, {
    prices: 'date,id,close,volume\n2021-03-10,A,100.125,7\n2021-03-01,B,99.5,\n2021-02-01,B,3,',
  });
  await changeTicker({ actor, row: { id: 'A', date: '2021-03-11', new_ticker: 'AX' } });
  await importing(actor, {
    prices: 'date,id,close\n2021-03-11,AX,123456789012345678901.5',
    shares: 'date,id,shares\n2021-01-01,AX,301',
  });
  await setHoliday({ actor, exchange: 'XNYS', date: '2021-03-17', kind: 'closed' });
  const content = async () => {
    const { tables, prices } = await loadMarket();
    return [
      tables,
      [...prices.keys()]
        .sort()
        .map((id) =>
          Array.from(prices.get(id).days, (day, i) => [
            day,
            textAt(prices.get(id).closes, i),
            textAt(prices.get(id).volumes, i),
          ]),
        ),
    ];
  };
  const built = await content();
  await disconnect();
  expect(await content()).toEqual(built);
  expect(await closeOf('2021-03-11')).toBe('123456789012345678901.5');
  expect(
    (await loadMarket()).market.calendars
      .get('XNYS')
      .closures('2021-03-01', '2021-04-30')
      .map(({ day }) => day),
  ).toEqual(['2021-03-17', '2021-04-02']);
});

test('coverage names what the next day and the next review lack', async () => {
  const { analyst: actor } = await withOpenReview({
    upTo: '2021-03-09',
    tables: { shares: 'date,id,shares\n2021-01-01,A,300\n2021-01-01,B,200' },
  });
  await importing(actor, { prices: 'date,id,close\n2021-03-10,A,100' });
  expect(await viewCoverage({ actor })).toMatchObject([
    {
      workingDay: '2021-03-10',
      dayNeeds: ['A close for Beta.'],
      review: { needs: ['A share count, without which it cannot select Gamma.'] },
    },
  ]);
});

test('an import that is killed leaves nothing behind', async () => {
  await newWorkspace();
  const folder = folderWith(
    Object.fromEntries(inventMarket({ from: '2019-01-01', to: '2020-12-31' }).map(({ name, bytes }) => [name, bytes])),
  );
  const child = spawn(process.execPath, [QUORUM, 'import', folder], { stdio: 'ignore' });
  const copying = `SELECT FROM pg_stat_progress_copy WHERE datname = current_database() AND relid = '"Price"'::regclass AND tuples_processed > 0`;
  await expect.poll(async () => (await sql(copying)).length, { interval: 5, timeout: 60_000 }).toBe(1);
  child.kill('SIGKILL');
  await once(child, 'exit');
  for (const table of ['Import', 'ImportFile', 'StoredFile', 'Price', 'MarketRow'])
    expect(await sql(`SELECT FROM "${table}" LIMIT 1`), table).toEqual([]);
  expect((await quorum(['import', folder], { DATABASE_URL: process.env.DATABASE_URL })).status).toBe(0);
});
