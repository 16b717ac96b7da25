import { describe, expect, test } from 'vitest';
import { approve, approveAndAnnounce, clearFlags } from '../../../demo/decide-review';
import { layOut } from '../../../wording/announcements/layout';
import { db } from '../../base/db';
import { castVote } from '../../kinds/any-kind';
import { levelsOf } from '../../record/indices/levels';
import { getIndex } from '../../record/indices/stored-index';
import { loadMarket, marketVersion } from '../../record/market/load-market';
import { findCorrections } from '../../running/daily/find-corrections';
import { changeCurrency, saveSecurity, setTaxRate } from '../../running/imports/enter-rows';
import { receiveFile, startUpload, viewUpload } from '../../running/imports/uploads';
import { previewWithdrawal, withdrawImport } from '../../running/imports/withdraw-import';
import { workOnUpload } from '../../running/imports/work-on-upload';
import { importing, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import { csvRows } from '../../testing/files';
import {
  addOwn,
  announceAll,
  closeExchange,
  closes,
  correctionSheet,
  levels,
  LIST_INDEX,
  live,
  NO_REVIEWS,
  OVERLAY,
  proposeCorrection,
  settle,
  standing,
  verbs,
} from '../../testing/live';
import { doJobs } from '../../testing/random-weeks/world';
import { withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../../views/agenda';
import { viewSecurity } from '../../views/data/view-market';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { viewDay } from '../../views/indices/view-day';
import { viewProposal } from '../../views/proposals/view-proposal';
import { listPublications } from '../../views/public/publications';
import { viewDecision } from '../../views/reviews/view-decision';
import { viewWhatIf } from '../../views/reviews/what-if';
import { noteHindsight } from '../review/hindsight';
import { openCorrection } from './stored-correction';

/** 10 and 11 March are published, at 105 and 101. */
async function published(tables) {
  const cast = await live(NO_REVIEWS, tables);
  await closes(cast.analyst, '10,110,100,100', '11,102,100,100');
  await runAndRead();
  return cast;
}

const changing = (cast, ...rows) => closes(cast.analyst, ...rows).then(() => runAndRead());
const withdrawLast = async ({ analyst: actor }) =>
  withdrawImport({ actor, importId: await marketVersion(), reason: 'Wrong' }).then(() => runAndRead());
const corrections = async () =>
  (await db().proposal.findMany({ where: { kind: 'correction' }, orderBy: { createdAt: 'asc' } })).map(
    ({ status }) => status,
  );

async function touchedByFile(actor, text) {
  const files = [{ name: 'prices.csv', sha256: await receiveFile({ actor, bytes: async () => Buffer.from(text) }) }];
  const uploadId = await startUpload({ actor, files });
  await workOnUpload({ uploadId });
  return (await viewUpload({ actor, uploadId })).preview.touched;
}

describe('a correction whose cause has gone closes by itself', () => {
  test.each([
    ['the old close comes again', (cast) => changing(cast, '10,110,100,100')],
    ['the change is withdrawn', withdrawLast],
  ])('when %s', async (_, undo) => {
    const cast = await published();
    await changing(cast, '10,112,100,100');
    const { proposalId } = await proposeCorrection(cast.analyst, true);
    expect([(await undo(cast)).run.status, await corrections(), await verbs(cast.analyst)]).toEqual([
      'idle',
      ['lapsed'],
      [],
    ]);
    expect((await viewProposal({ actor: cast.analyst, proposalId })).proposal.endedBecause).toContain(
      'Its cause has gone',
    );
  });

  test('and one that is approved is not published over newer data', async () => {
    const cast = await published();
    await changing(cast, '10,112,100,100');
    const { hash } = await proposeCorrection(cast.analyst, true);
    for (const actor of cast.members.slice(0, 2)) await castVote({ actor, hash, choice: 'approve' });
    await closes(cast.analyst, '10,114,100,100');
    await expect(announceAll(cast)).rejects.toThrow('has changed since this correction was approved');
    await runAndRead();
    expect([await corrections(), await verbs(cast.analyst)]).toEqual([
      ['superseded', 'draft'],
      ['Look at the correction'],
    ]);
  });
});

test('a closure on a day that has a level takes that level away, and opening it again gives one back', async () => {
  const cast = await published();
  const { analyst: actor } = cast;
  await closeExchange(actor, '2021-03-11');
  await runAndRead();
  expect((await correctionSheet(actor)).summary).toContain('There would be no level for 11 Mar 2021');
  await settle(cast, true);
  expect((await levels()).slice(2)).toEqual(['10 105.00']);
  await expect(viewDay({ actor, indexId: 'two', day: '2021-03-11' })).rejects.toThrow('no level');
  expect(csvRows((await replayPack(await exportPack({ actor, indexId: 'two' }))).tables.levels).at(-1).date).toBe(
    '2021-03-10',
  );

  await closeExchange(actor, '2021-03-11', 'open');
  await runAndRead();
  expect([(await levels()).slice(2), await corrections()]).toEqual([['10 105.00', '11 101.00'], ['in_effect']]);
});

test('a day whose closes are withdrawn asks for them, and offers no older ones', async () => {
  const cast = await published();
  await withdrawLast(cast);
  expect(await correctionSheet(cast.analyst)).toMatchObject({
    warnings: [expect.stringContaining('the closes from XNYS for 10 Mar 2021')],
    tables: [],
  });
  await expect(proposeCorrection(cast.analyst, true)).rejects.toThrow('nothing that could be restated');
  await changing(cast, '10,110,100,100', '11,102,100,100');
  expect(await corrections()).toEqual(['lapsed']);
});

describe('a difference that was decided', () => {
  async function declined() {
    const cast = await published();
    await changing(cast, '10,112,100,100');
    await settle(cast, false);
    return cast;
  }

  test('stays decided through harmless changes, and the Day screen mentions it', async () => {
    const cast = await declined();
    const { analyst: actor } = cast;
    expect(await touchedByFile(actor, 'date,id,close\n2021-03-08,C,7')).toEqual([]);
    await setTaxRate({ actor, row: { date: '2021-01-01', country: 'US', percent: '15' } });
    expect([(await changing(cast, '12,104,100,100')).level, await corrections()]).toEqual(['102.00', ['in_effect']]);
    expect((await viewDay({ actor, indexId: 'two', day: '2021-03-10' })).declined).toMatchObject([{ level: '106.00' }]);
  });

  test('is left out of a later correction, and a further change of the same close is a new one', async () => {
    const cast = await declined();
    await changing(cast, '12,104,100,100');
    await importing(cast.analyst, { prices: 'date,id,close\n2021-03-08,C,7\n2021-03-12,A,106' });
    await runAndRead();
    expect((await correctionSheet(cast.analyst)).tables[0].rows).toMatchObject([{ day: '2021-03-12' }]);
    await settle(cast, true);
    await importing(cast.analyst, { prices: 'date,id,close\n2021-03-08,C,8' });
    await runAndRead();
    expect([(await levels()).slice(2), await openCorrection('two')]).toEqual([
      ['10 105.00', '11 101.00', '12 103.00'],
      undefined,
    ]);
    await changing(cast, '10,114,100,100');
    expect((await correctionSheet(cast.analyst)).tables[0].rows).toMatchObject([{ day: '2021-03-10', new: '107.00' }]);
  });

  test('for the last day does not hold the next one, whose account shows it', async () => {
    const cast = await published();
    await changing(cast, '11,104,100,100');
    await settle(cast, false);
    expect((await changing(cast, '12,104,100,100')).level).toBe('102.00');
    const { account } = await viewDay({ actor: cast.analyst, indexId: 'two', day: '2021-03-12' });
    expect(account.lines.at(-1)).toMatchObject({
      what: expect.stringContaining('has changed since'),
      points: expect.closeTo(1),
    });
  });
});

test('a spike in the back-test is put right by decision, and the public is told', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-02', rules: NO_REVIEWS });
  const { analyst: actor } = cast;
  await importing(actor, { prices: pricesUpTo('2021-03-09') });
  await importing(actor, { prices: 'date,id,close\n2021-03-03,A,10000' });
  await runAndRead();
  const third = async () => (await levelsOf(await getIndex('two'), 'NTR'))[2].level;
  expect(await third()).toBe('5050.00');
  expect((await previewWithdrawal({ actor, importId: 3 })).touched).toMatchObject([
    { effect: expect.stringContaining('back-tested levels of 1 day') },
  ]);
  await withdrawLast(cast);
  // The live index does not wait for it.
  expect((await changing(cast, '10,100,100,100')).lastDay).toBe('2021-03-10');
  await settle(cast, true, 'back_test');
  expect(await third()).toBe('100.00');
  expect(layOut((await listPublications())[0].facts, 'en').statement).toContain(
    'The back-test of the Two Index, up to 5 Mar 2021, is calculated again.',
  );
  expect([(await changing(cast, '11,102,100,100')).level, await verbs(actor)]).toEqual(['101.00', []]);
});

test('a quote currency changes from a date, and not for the whole history', async () => {
  const cast = await published({ fx: 'date,base,quote,rate\n2021-03-11,EUR,USD,2\n2021-03-12,EUR,USD,2' });
  const { analyst: actor } = cast;
  const security = { id: 'A', name: 'Alpha', currency: 'EUR', exchange: 'XNYS', country: 'US' };
  await expect(saveSecurity({ actor, security, isNew: false })).rejects.toThrow('needs its first day');
  await changeCurrency({ actor, id: 'A', date: '2021-03-12', currency: 'EUR' });
  await saveSecurity({ actor, security, isNew: false });
  const held = await changing(cast, '12,52,100,100');
  expect(held.run.flags).toMatchObject([
    { message: 'The close of Alpha is read in EUR from this day on, and no longer in USD.' },
  ]);
  expect((await viewSecurity({ actor, id: 'A' })).currencyChanges).toMatchObject([{ importId: expect.any(Number) }]);
  await expect(changeCurrency({ actor, id: 'A', date: '2021-03-12', currency: 'USD' })).rejects.toThrow(
    'Preview its withdrawal',
  );
  await clearFlags(cast, held);
  expect([(await runAndRead()).level, await corrections()]).toEqual(['102.00', []]);
});

test('a restatement outdates the correction of the other leg of an overlay, level by level, and tells its author', async () => {
  const series = `date,series,value\n${['01', '02', '03', '04', '05', '08', '09'].map((day) => `2021-03-${day},RATE,0`).join('\n')}`;
  const cast = await live(NO_REVIEWS, {
    series,
    compositions: 'date,index,id,weight\n2021-03-01,list,A,1\n2021-03-01,apart,A,1',
  });
  await addOwn(cast, LIST_INDEX);
  await addOwn(cast, LIST_INDEX.replace(/list$/gm, 'apart').replace('committee-apart', 'committee-list'));
  await addOwn(cast, OVERLAY.replace('weight: 1 }', 'weight: 1 }, { underlying: { index: list }, weight: -0.2 }'));
  await closes(cast.analyst, '09,110,100,100');
  await doJobs();
  const ids = [];
  for (const indexId of ['two', 'list', 'apart'])
    ids.push((await proposeCorrection(cast.analyst, true, 'correction', indexId)).proposalId);
  await approve(cast, ids[0]);
  await doJobs();

  expect((await standing(cast.analyst, ids[1])).differences).toEqual([
    { subject: 'Overlay', what: 'ER level of 9 Mar 2021', was: '100.00 becomes 98.00', now: '105.00 becomes 103.00' },
  ]);
  const mine = async (actor) =>
    (await viewAgenda({ actor })).tasks.flatMap((task) => (task.mine ? `${task.verb} ${task.path}` : []));
  expect([await mine(cast.analyst), await mine(cast.members[0])]).toEqual([
    [`Submit again /proposals/${ids[1]}`],
    [`Vote /proposals/${ids[2]}`],
  ]);
});

test("an approved restatement keeps an overlay's own correction waiting, and no unrelated one", async () => {
  const cast = await live(NO_REVIEWS, {
    compositions: 'date,index,id,weight\n2021-03-01,list,A,1',
    series: pricesUpTo('2021-03-09').replace('A,B,C', 'series,value').replaceAll('100,100,100', 'RATE,0'),
  });
  const { analyst: actor, members } = cast;
  for (const yaml of [LIST_INDEX, OVERLAY]) await addOwn(cast, yaml);
  await importing(actor, { prices: 'date,A\n2021-03-09,110', series: 'date,series,value\n2021-03-05,RATE,50' });
  await findCorrections();
  const submitted = {};
  for (const id of ['two', 'list', 'over']) submitted[id] = await proposeCorrection(actor, true, undefined, id);
  const pass = async (id) => {
    for (const member of members.slice(0, 2))
      await castVote({ actor: member, hash: submitted[id].hash, choice: 'approve' });
  };
  await pass('two');
  await pass('list');
  await expect(pass('over')).rejects.toThrow('must be announced first: “Two Index: correction');
  expect(await verbs(actor)).not.toContain('Submit again');
});

describe('withdrawing a file leaves every other file whole', () => {
  const closesOn10 = async () =>
    (await loadMarket()).market.listings.map(
      (each) => each.lastCloseDay('2021-03-10') === '2021-03-10' && each.closeBefore('2021-03-11').toFixed(),
    );

  test('also the rows that it had first, and the preview says so file by file', async () => {
    const { analyst: actor } = await live(NO_REVIEWS);
    await closes(actor, '10,1010,102,103');
    await closes(actor, '10,101,102,');
    expect((await previewWithdrawal({ actor, importId: 2 })).files).toEqual([
      { name: 'prices.csv', table: 'prices', stay: 2, revert: 0, go: 1, examples: ['2021-03-10 C'] },
    ]);
    await withdrawImport({ actor, importId: 2, reason: 'A typo' });
    expect([await closesOn10(), (await runAndRead()).level, await corrections()]).toEqual([
      ['101', '102', false],
      '101.50',
      [],
    ]);
    await withdrawImport({ actor, importId: 3, reason: 'That one too' });
    expect(await closesOn10()).toEqual([false, false, false]);
    await replayPack(await exportPack({ actor, indexId: 'two' }));
  });

  test('also one that had nothing new, and in whatever order files are withdrawn', async () => {
    const { analyst: actor } = await live(NO_REVIEWS);
    await closes(actor, '10,101,102,103');
    await closes(actor, '10,101,,');
    await closes(actor, '10,999,,');
    for (const importId of [2, 4]) await withdrawImport({ actor, importId, reason: 'Wrong' });
    expect(await closesOn10()).toEqual(['101', false, false]);
  });
});

test('an approved review stays when its data changes, and Decision and Home say what that would have done', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  const { analyst: actor } = cast;
  await approveAndAnnounce(cast, REVIEW, await submit(actor));
  await importing(actor, { shares: 'date,id,shares\n2021-03-10,C,150' });
  await runAndRead();
  const said =
    "(Gamma, share count: was 250, now 150). On today's data the rules would not have selected Gamma and would have selected Beta. The decision stays.";
  const { hindsight, heading } = await viewDecision({ actor, ...REVIEW });
  expect([heading.status, hindsight.summary]).toEqual(['published', expect.stringContaining(said)]);
  expect((await viewAgenda({ actor })).troubles).toMatchObject([{ message: hindsight.summary }]);
  const { rules } = await viewWhatIf({ actor, ...REVIEW, changes: { thresholds: {}, without: [] } });
  expect(rules.analysis.lines.find(({ id }) => id === 'C').move).toBe('add');
  await noteHindsight({ actor, ...REVIEW, key: hindsight.key, reason: 'It stands until June.' });
  expect((await viewAgenda({ actor })).troubles).toEqual([]);
});
