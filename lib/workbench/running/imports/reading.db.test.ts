import { describe, expect, test } from 'vitest';
import { approveAndAnnounce } from '../../../demo/decide-review';
import { loadRulebookText } from '../../../files/rulebooks/load-rulebook';
import { workbook } from '../../../testing/reading';
import { layOut } from '../../../wording/announcements/layout';
import { previewAction } from '../../decisions/action/propose-actions';
import { addIndex } from '../../decisions/launch/add-index';
import { loadMarket } from '../../record/market/load-market';
import { textAt } from '../../record/market/new-rows';
import { importing, REVIEW, runAndRead, submit } from '../../testing/cast';
import { closes, levels, live, NO_REVIEWS } from '../../testing/live';
import { newWorkspace, withOpenReview } from '../../testing/workspace';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { viewDay } from '../../views/indices/view-day';
import { viewIndex } from '../../views/indices/view-index';
import { viewPublicIndex } from '../../views/public/indices';
import { listPublications } from '../../views/public/publications';
import { changeTicker } from './enter-rows';
import { importMarket } from './import-market';
import { deleteMapping, listMappings, receiveFile, remapFile, startUpload, viewUpload } from './uploads';
import { workOnUpload } from './work-on-upload';

const SECURITIES = 'id,name,currency,exchange,country';

async function withMarket() {
  const { analyst } = await newWorkspace();
  await importing(analyst, {
    securities: `${SECURITIES},sector\nA,Alpha,USD,XNYS,US,Energy`,
    shares: 'date,id,shares,free_float\n2021-01-04,A,100,0.6',
    prices: 'date,id,close,volume\n2021-01-04,A,10,500\n2021-01-05,A,11,600',
  });
  return analyst;
}

/** Gives what the import warns of. */
async function send(actor, content, mapping, name = 'download.csv') {
  const warnings = [];
  const files = [{ name, bytes: Buffer.from(content), mapping }];
  await importMarket({ actor, source: 'a test', files, onWarning: (warning) => warnings.push(warning) });
  return warnings.join('\n');
}

async function previewed(actor, content, name = 'download.csv') {
  const sha256 = await receiveFile({ actor, bytes: async () => Buffer.from(content) });
  const uploadId = await startUpload({ actor, files: [{ name, sha256 }] });
  await workOnUpload({ uploadId });
  return viewUpload({ actor, uploadId });
}

const alpha = async () => (await loadMarket()).market.listing('A');

describe('a file changes only what it mentions', () => {
  test('a sector, a free float and a volume are kept, and an empty cell or a 0 is meant', async () => {
    const actor = await withMarket();
    expect(await send(actor, `${SECURITIES}\nA,Alpha Inc.,USD,XNYS,US`)).toContain('no column for sector');
    await send(actor, 'date,id,shares\n2021-02-01,A,200');
    expect(await send(actor, 'date,id,close\n2021-01-04,A,10.5')).toContain('are kept: 1');
    await send(actor, 'date,id,close,volume\n2021-01-04,A,10.5,\n2021-01-05,A,11,0');
    const { security, shares, prices } = await alpha();
    expect([security, shares.rows[1]]).toMatchObject([
      { name: 'Alpha Inc.', sector: 'Energy' },
      { shares: '200', free_float: '0.6' },
    ]);
    expect([textAt(prices.closes, 0), textAt(prices.volumes, 0), textAt(prices.volumes, 1)]).toEqual([
      '10.5',
      '500',
      '0',
    ]);

    await send(actor, `${SECURITIES},sector\nA,Alpha Inc.,USD,XNYS,US,`);
    expect((await alpha()).security.sector).toBeUndefined();
  });

  test('a share count in millions is warned of', async () =>
    expect(await send(await withMarket(), 'date,id,shares\n2021-02-01,A,100000000')).toContain(
      'thousands or millions',
    ));

  test('one row of holidays is warned of', async () =>
    expect(await send(await withMarket(), 'exchange,date,kind\nXNYS,2026-11-25,closed')).toContain(
      'opens 10 of its usual holidays',
    ));
});

test('a preview names each sheet, shows rows as they will be stored, and counts what is passed over', async () => {
  const bytes = await workbook({
    Taxes: [
      ['date', 'country', 'percent'],
      ['2021-01-01', 'UK', { value: 0.3, format: '0%' }],
    ],
    Closes: [
      ['date', 'id', 'close', 'rating'],
      ['2021-01-06', 'A', '$12', 'x'],
      ['2021-01-07', 'A', '#N/A', 'x'],
    ],
  });
  const [{ tables, notes }] = (await previewed(await withMarket(), bytes, 'book.xlsx')).preview.files;
  expect(tables).toMatchObject([
    { sheet: 'Taxes', sample: [{ row: '2', country: 'GB', percent: '30' }] },
    { sheet: 'Closes', sample: [{ row: '2', date: '2021-01-06', id: 'A', close: '12' }] },
  ]);
  expect(notes.join('\n')).toMatch(/UK as GB[^]*no close are passed over: 1[^]*not read: rating/);
});

test('a saved mapping is named as the cause of a fault, and can be listed and deleted', async () => {
  const actor = await withMarket();
  const { id: uploadId, revision } = await previewed(actor, 'Day,Ticker,Last\n01/02/2021,A,10');
  await remapFile({ actor, uploadId, revision, position: 0, mapping: { dateOrder: 'mdy' }, save: true });
  const problems = async () => (await previewed(actor, 'Day,Ticker,Last\n21/01/2021,A,10')).preview.problems;
  expect(await problems()).toMatchObject([{ message: expect.stringContaining('as the mapping for this file says') }]);
  const [{ signature, ...listed }] = await listMappings({ actor });
  expect(listed).toEqual({
    fileName: 'download.csv',
    titles: ['Day', 'Ticker', 'Last'],
    mapping: { dateOrder: 'mdy' },
  });
  await deleteMapping({ actor, signature });
  expect(await problems()).toEqual([]);
});

describe('adjusted closes and the actions that they contain', () => {
  const days = ['08', '09', '10', '11', '12', '16'];
  const history = (closeOf) => `Date,Open,Close\n${days.map((day, i) => `2021-02-${day},1,${closeOf(i)}`).join('\n')}`;
  const ADJUSTED = history((i) => `4${i}.70771027`);
  const DIVIDEND = 'ex_date,id,type,amount\n2021-02-10,A,cash_dividend,0.4';
  const TWICE = 'are adjusted for its cash dividend of 10 Feb 2021, which would count twice';

  test('are refused where the action comes first, unless the closes are said to be as traded', async () => {
    const actor = await withMarket();
    await send(actor, DIVIDEND);
    await expect(send(actor, ADJUSTED, { security: 'A' })).rejects.toThrow(TWICE);
    await send(actor, ADJUSTED, { security: 'A', closes: 'traded' });
    expect((await alpha()).prices.days).toHaveLength(8);
  });

  test('are refused where it comes second, in a file or a form, until closes as traded have replaced them', async () => {
    const actor = await withMarket();
    expect(await send(actor, ADJUSTED, { security: 'A' })).toContain('off any tick size');
    await expect(send(actor, DIVIDEND)).rejects.toThrow(TWICE);
    const action = { id: 'A', type: 'cash_dividend', ex_date: '2021-02-10', amount: '0.4' };
    await expect(previewAction({ actor, action })).rejects.toThrow(TWICE);
    await send(
      actor,
      history((i) => `5${i}.25`),
      { security: 'A' },
    );
    await send(actor, DIVIDEND);
    expect((await alpha()).actions.rows).toHaveLength(1);
  });

  test("another day's close beside the action does not lift the refusal, and the close before it does", async () => {
    const actor = await withMarket();
    await send(actor, ADJUSTED, { security: 'A' });
    const withClose = (day) => importing(actor, { actions: DIVIDEND, prices: `date,id,close\n${day},A,50` });
    await expect(withClose('2021-02-17')).rejects.toThrow(TWICE);
    await withClose('2021-02-09');
    expect((await alpha()).actions.rows).toHaveLength(1);
  });

  test('a split that a download does not show is refused', async () => {
    const actor = await withMarket();
    await send(actor, 'ex_date,id,type,ratio\n2021-02-10,A,split,5');
    await expect(
      send(
        actor,
        history((i) => 400 + i),
        { security: 'A' },
      ),
    ).rejects.toThrow('adjusted for its split');
  });
});

test("after a change of ticker the usual files go on, and each page has its day's ticker", async () => {
  const cast = await withOpenReview({ upTo: '2021-03-09' });
  const actor = cast.analyst;
  await changeTicker({ actor, row: { id: 'A', date: '2021-03-10', new_ticker: 'NEW' } });
  await expect(changeTicker({ actor, row: { id: 'B', date: '2021-03-11', new_ticker: 'NEW' } })).rejects.toThrow(
    'is the ticker of Alpha',
  );
  await importing(actor, {
    securities: `${SECURITIES}\nNEW,Alpha,USD,XNYS,US`,
    prices: 'date,NEW,B,C\n2021-03-10,110,100,100\n2021-03-11,110,100,100\n2021-03-12,110,100,100',
  });
  expect([(await runAndRead()).level, (await loadMarket()).market.listings.length]).toEqual(['105.00', 3]);

  const tickers = (lines) => lines.map(({ ticker }) => ticker).join();
  const onDay = async (day) => tickers((await viewDay({ actor, indexId: 'two', day })).basket.positions);
  expect([
    tickers((await viewIndex({ actor, indexId: 'two' })).components),
    tickers((await viewPublicIndex({ indexId: 'two' })).components),
    await onDay('2021-03-10'),
    await onDay('2021-03-09'),
  ]).toEqual(['NEW,B', 'NEW,B', 'NEW,B', 'A,B']);
  await approveAndAnnounce(cast, REVIEW, await submit(actor));
  const [{ facts }] = await listPublications();
  expect(
    layOut(facts, 'en')
      .tables.at(-1)
      .rows.map(({ id }) => id),
  ).toContain('NEW');
  await replayPack(await exportPack({ actor, indexId: 'two' }));
});

test('a Saturday that is opened gets a level, and the pack replays', async () => {
  const { analyst: actor } = await live(NO_REVIEWS);
  await importing(actor, { calendar_changes: 'exchange,date,kind\nXNYS,2021-03-11,closed\nXNYS,2021-03-13,open' });
  await closes(actor, '10,100,100,100', '12,100,100,100', '13,110,100,100');
  await runAndRead();
  expect((await levels()).slice(2)).toEqual(['10 100.00', '12 100.00', '13 105.00']);
  await replayPack(await exportPack({ actor, indexId: 'two' }));
});

test("an index's calendar is understood, or refused with the nearest code", async () => {
  const { analyst: actor } = await live(NO_REVIEWS);
  const add = (id, calendar) =>
    addIndex({
      actor,
      family: loadRulebookText(
        `extends: us-500\nid: ${id}\nname: N\ncalendar: ${calendar}\nstart: { date: 2021-03-01, level: 100 }\nweighting: { by: equal }`,
      ),
      liveDate: '2021-03-08',
    });
  await expect(add('slip', 'XTER')).rejects.toThrow('no calendar called XTER. Write XETR');
  await expect(add('other', 'Mondays')).rejects.toThrow("Write an exchange's MIC");
  expect((await viewIndex({ actor, indexId: await add('named', 'Xetra') })).warnings).toEqual([]);
});
