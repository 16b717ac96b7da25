import { describe, expect, onTestFinished, test } from 'vitest';
import { announce, approve, approveAndAnnounce, clearFlags } from '../../../demo/decide-review';
import { loadRulebookText } from '../../../files/rulebooks/load-rulebook';
import { announcementTitle } from '../../../wording/announcements/layout';
import { change, db } from '../../base/db';
import { enqueue } from '../../base/queue';
import { previewAction, proposeAction, proposeCancellation } from '../../decisions/action/propose-actions';
import { submitCorrection } from '../../decisions/correction/submit-correction';
import { previewEvent, proposeEvent } from '../../decisions/events/propose-event';
import { addIndex } from '../../decisions/launch/add-index';
import { proposePriceOverride } from '../../decisions/price-override/propose-override';
import { openJobs } from '../../jobs/worker';
import { castVote } from '../../kinds/any-kind';
import { componentsOf } from '../../record/indices/levels';
import { flagsFingerprint } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';
import { latestSubmission } from '../../record/proposals/proposal';
import { importing, person, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import { closes, decide, levels, live, NO_REVIEWS } from '../../testing/live';
import { newWorkspace, sql, withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../../views/agenda';
import { viewContribution } from '../../views/indices/view-contribution';
import { viewDay } from '../../views/indices/view-day';
import { viewProposal } from '../../views/proposals/view-proposal';
import { viewPublicIndex } from '../../views/public/indices';
import { listPublications } from '../../views/public/publications';
import { viewDecision } from '../../views/reviews/view-decision';
import { viewTick } from '../intraday/indicative';
import { storeQuotes } from '../intraday/quotes';
import { acceptDay } from './accept-day';
import { findCorrections } from './find-corrections';

const dividend = (amount, ex_date = '2021-03-15') => ({ id: 'A', type: 'cash_dividend', amount, ex_date });

describe('corporate actions', () => {
  test('are warned about before they are submitted', async () => {
    const { analyst: actor } = await live('', { actions: 'ex_date,id,type,amount\n2021-03-30,B,cash_dividend,1' });
    const warnings = async (action) => (await previewAction({ actor, action })).sheet.warnings.join(' ');
    expect(await warnings(dividend('1'))).toBe('');
    expect(await warnings(dividend('1', '2021-03-11'))).toMatch(/less than two trading days/);
    expect(await warnings(dividend('1', '2021-03-09'))).toMatch(/becomes a correction/);
    expect(await warnings(dividend('45'))).toMatch(/45% of the price.*out of scale/);
    expect(await warnings({ ...dividend('1', '2021-03-29'), id: 'B' })).toMatch(/may be a duplicate/);
    expect(await warnings({ id: 'A', type: 'rights_issue', ratio: '7:2', price: '50', ex_date: '2021-03-15' })).toMatch(
      /may be inverted/,
    );
    await expect(warnings({ ...dividend('2', '2021-03-30'), id: 'B' })).rejects.toThrow('This is a duplicate');
  });

  test('an imported one holds its day until it is approved, and that cannot be waved through', async () => {
    const cast = await live('', { actions: 'ex_date,id,type,ratio\n2021-03-10,A,split,2\n2021-03-10,C,split,2' });
    await closes(cast.analyst, '10,50,100,50');
    const index = await runAndRead();
    expect(index.run.flags.map(({ message }) => message)).toEqual(['The split of Alpha is due, and is not approved.']);
    await expect(
      acceptDay({
        actor: cast.analyst,
        indexId: 'two',
        day: '2021-03-10',
        fingerprint: flagsFingerprint(index),
        reason: 'x',
      }),
    ).rejects.toThrow('approved or cancelled first');
    await clearFlags(cast, index);
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-10', level: '100.00' });
  });

  test('can be amended and cancelled, and the same import again undoes neither', async () => {
    const actions = 'ex_date,id,type,amount\n2021-03-10,A,cash_dividend,1\n2021-03-10,B,cash_dividend,9';
    const cast = await live('', { actions });
    const actor = cast.analyst;
    await approve(
      cast,
      await proposeAction({ actor, action: dividend('10', '2021-03-11'), amends: '2021-03-10\nA\ncash_dividend\n' }),
    );
    await approve(
      cast,
      await proposeCancellation({ actor, key: '2021-03-10\nB\ncash_dividend\n', reason: 'Withdrawn' }),
    );
    await importing(actor, { actions });
    await closes(actor, '10,100,100,100', '11,90,100,100');
    await runAndRead();
    expect(await levels()).toEqual(['08 100.00', '09 100.00', '10 100.00', '11 100.00']);
  });
});

describe('the daily run', () => {
  test('a halt is accepted once, and one stuck index does not hold up another', async () => {
    const cast = await live();
    const family = loadRulebookText(
      'extends: us-500\nid: one\nname: One\nstart: { date: 2021-03-01 }\nselection: { rank: { by: market-cap }, pick: { count: 1 } }\nweighting: { by: equal }',
    );
    await addIndex({ actor: cast.analyst, family, liveDate: '2021-03-08' });
    await closes(cast.analyst, '10,101,,100', '11,102,,100');
    const jobs = await openJobs();
    onTestFinished(() => jobs.stop());
    await jobs.work();
    expect(await sql('SELECT name, cron FROM pgboss.schedule')).toEqual([{ name: 'daily-run', cron: '30 22 * * *' }]);
    await change(() => enqueue('daily-run', {}));

    const statuses = async () =>
      Promise.all(['one', 'two'].map((id) => getIndex(id).then(({ run, lastDay }) => `${run.status} ${lastDay}`)));
    await expect.poll(statuses, { timeout: 60_000 }).toEqual(['idle 2021-03-11', 'held 2021-03-09']);
    await expect
      .poll(async () => (await sql("SELECT id FROM pgboss.job WHERE state < 'completed'")).length, { timeout: 60_000 })
      .toBe(0);
    expect((await viewAgenda({ actor: cast.analyst })).tasks).toMatchObject([
      { verb: 'Look at the flags', due: '2021-03-10' },
    ]);
    await clearFlags(cast, await getIndex('two'));
    await expect.poll(statuses, { timeout: 60_000 }).toEqual(['idle 2021-03-11', 'idle 2021-03-11']);
  });

  test('contributions add up to the return', async () => {
    const { analyst: actor } = await live();
    await closes(actor, '10,110,100,100', '11,110,96,100');
    await runAndRead();
    const { lines, rest } = await viewContribution({ actor, indexId: 'two', from: '2021-03-02' });
    expect([lines.map(({ id, points }) => `${id} ${points}`), rest]).toEqual([['A 5', 'B -2'], 0]);
  });
});

describe('corrections', () => {
  async function withWrongClose() {
    const cast = await live(NO_REVIEWS);
    await closes(cast.analyst, '10,110,100,100', '11,101,100,100');
    await runAndRead();
    await approve(
      cast,
      await proposePriceOverride({
        actor: cast.analyst,
        securityId: 'A',
        day: '2021-03-10',
        close: '102',
        reason: 'A typo',
      }),
    );
    await findCorrections();
    const { id: proposalId } = await db().proposal.findFirstOrThrow({ where: { kind: 'correction' } });
    const { sheet, correctionFingerprint: fingerprint } = await viewProposal({ actor: cast.analyst, proposalId });
    const settle = async (restate) => {
      await submitCorrection({ actor: cast.analyst, proposalId, fingerprint, restate, reason: 'A reason' });
      await approve(cast, proposalId);
    };
    return { ...cast, sheet, settle };
  }

  test('a corrected price changes nothing by itself; restated, both versions stay and each is explained', async () => {
    const { analyst: actor, sheet, settle } = await withWrongClose();
    expect(sheet.tables[0].rows).toEqual([
      { variant: 'NTR', day: '2021-03-10', old: '105.00', new: '101.00', difference: '-380.95' },
    ]);
    await closes(actor, '12,103,100,100');
    expect((await runAndRead()).run.message).toContain('correction');
    const day = () => viewDay({ actor, indexId: 'two', day: '2021-03-10' });
    expect((await day()).basket).toMatchObject({
      level: '105',
      positions: [{ source: { text: expect.stringMatching(/^prices.csv, row 2/) } }, {}],
    });

    await settle(true);
    await runAndRead();
    expect((await levels()).slice(2)).toEqual(['10 101.00', '11 100.50', '12 101.50']);
    expect(await day()).toMatchObject({
      revisions: [{ level: '101.00' }, { level: '105.00' }],
      basket: { level: '101', positions: [{ source: { text: expect.stringMatching(/^Decided/) } }, {}] },
    });
    expect(announcementTitle((await listPublications())[0].facts)).toMatch(/^Correction \| Two Index/);
  });

  test('not restated, the levels stay and the index goes on', async () => {
    const { analyst, settle } = await withWrongClose();
    await settle(false);
    await closes(analyst, '12,103,100,100');
    await runAndRead();
    expect([(await levels()).slice(2), await listPublications()]).toEqual([
      ['10 105.00', '11 100.50', '12 101.50'],
      [],
    ]);
  });
});

describe('extraordinary changes', () => {
  const discretion = 'committee: { discretion: [act-on-exits, admit-ipo, change-listing] }';
  const weights = async () => (await componentsOf('two')).map(({ id, weight }) => `${id} ${Number(weight).toFixed(3)}`);

  test('need their discretion, and an admission needs the screens', async () => {
    const { analyst: actor } = await live(`${discretion}\nselection: { screens: [{ type: market-cap, min: 15000 }] }`);
    const preview = (request) => previewEvent({ actor, indexId: 'two', request: { day: '2021-03-10', ...request } });
    await expect(preview({ event: 'succeed', id: 'A', successor: 'C' })).rejects.toThrow('does not allow');
    await expect(preview({ event: 'admit', id: 'C' })).rejects.toThrow('Market cap USD 10,000 is below the 15,000');
    await expect(preview({ event: 'remove', id: 'A', day: '2021-03-09' })).rejects.toThrow('from 10 Mar 2021 on');
  });

  test.each([
    [{ event: 'admit', id: 'C' }, ['A 0.333', 'B 0.333', 'C 0.333']],
    [{ event: 'relist', id: 'A', successor: 'C' }, ['B 0.500', 'C 0.500']],
    [{ event: 'remove', id: 'A' }, ['B 1.000']],
  ])('%j leaves the level where it is', async (request, expected) => {
    const cast = await live(discretion);
    await decide(cast, { ...request, day: '2021-03-10' });
    await closes(cast.analyst, '10,100,100,100', '11,100,100,100');
    expect([(await runAndRead()).level, await weights()]).toEqual(['100.00', expected]);
  });

  test('an exit between selection and rebalance updates the approved review, visibly', async () => {
    const cast = await withOpenReview();
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    await approve(
      cast,
      await proposeAction({ actor: cast.analyst, action: { id: 'C', type: 'delisting', ex_date: '2021-03-17' } }),
    );
    const { updates } = await viewDecision({ actor: cast.analyst, ...REVIEW });
    expect(updates).toMatchObject({
      summary: expect.stringContaining('Gamma is dropped: delisting on 17 Mar 2021'),
      tables: [
        {
          rows: [
            { name: 'Gamma', now: undefined },
            { name: 'Alpha', now: '1' },
          ],
        },
      ],
    });
    await runAndRead();
    expect(await weights()).toEqual(['A 1.000']);
  });
});

describe('disruption and termination', () => {
  test('after eight trading days the committee is asked, and may calculate on the last prices', async () => {
    const cast = await live(`${NO_REVIEWS}\ndisruption: { then: last-prices }`);
    const actor = cast.analyst;
    await decide(cast, { event: 'disrupt', day: '2021-03-10' });
    await closes(actor, '18,,,100');
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-09', run: { status: 'suspended' } });
    expect((await viewAgenda({ actor })).tasks).toEqual([]);
    await closes(actor, '19,,,100', '22,,104,100');
    expect((await viewAgenda({ actor })).tasks).toMatchObject([
      { path: '/indices/two/propose?event=last-prices&day=2021-03-22' },
    ]);

    await decide(cast, { event: 'last-prices', day: '2021-03-22' });
    await runAndRead();
    expect(await levels()).toEqual(['08 100.00', '09 100.00', '22 102.00']);
  });

  test("ending an index is oversight's decision, is announced, and leaves its history readable", async () => {
    const cast = await live();
    const oversight = await person('Eye', ['oversight']);
    const proposalId = await proposeEvent({
      actor: cast.analyst,
      indexId: 'two',
      request: { event: 'end', day: '2021-03-10' },
      reason: 'No fund is left.',
    });
    const { hash } = await latestSubmission(proposalId);
    await expect(castVote({ actor: cast.members[0], hash, choice: 'approve' })).rejects.toThrow('Only oversight');
    await castVote({ actor: oversight, hash, choice: 'approve' });
    await closes(cast.analyst, '10,102,100,100', '11,104,100,100');
    expect((await runAndRead()).run.message).toContain('the announcement');

    await announce(cast, 'two-termination-2021-03-10');
    expect((await runAndRead()).run.status).toBe('ended');
    expect((await viewPublicIndex({ indexId: 'two' })).latest).toEqual({ day: '2021-03-10', level: '101.00' });
  });

  test('ending by the rule on too few names drafts its announcement', async () => {
    const cast = await withOpenReview({
      rules: 'termination: { fewerThan: 3, rebalances: 2 }',
      tables: { prices: pricesUpTo('2021-03-31') },
    });
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-19', run: { status: 'ended' } });
    await runAndRead();
    expect((await viewAgenda({ actor: cast.analyst })).tasks).toMatchObject([
      { verb: 'Announce', title: 'Termination | Two Index | Effective 19 Mar 2021' },
    ]);
  });
});

test('batches of quotes keep the latest of each, whether it is new or known, and however they overlap', async () => {
  await newWorkspace();
  const odd = 'A "b", {c}\\ 東京';
  const batch = (...pairs) => storeQuotes({ quotes: pairs.map(([id, price]) => ({ id, price })), rates: [] });
  await batch(['A', '1'], ['B', '2']);
  await batch(['A', '3'], [odd, '4'], ['A', '5.50']);
  await storeQuotes({ quotes: [], rates: [{ base: 'EUR', quote: 'USD', rate: '1.1' }] });
  const stored = async () =>
    Object.fromEntries((await sql('SELECT key, value FROM "Quote"')).map(({ key, value }) => [key, value]));
  expect(await stored()).toEqual({ A: '5.50', B: '2', [odd]: '4', EURUSD: '1.1' });

  const ids = Array.from({ length: 500 }, (_, i) => `S${i}`);
  await Promise.all(
    ['1', '2', '3', '4'].map((price) => batch(...(price % 2 ? ids : ids.toReversed()).map((id) => [id, price]))),
  );
  const after = await stored();
  expect([...new Set(ids.map((id) => after[id]))]).toEqual([expect.stringMatching(/^[1-4]$/)]);
});

test("indicative levels keep to the rulebook's hours and to today's quotes", async () => {
  const { analyst: actor } = await live("intraday: { from: '09:00', to: '17:30', zone: Asia/Tokyo, seconds: 15 }");
  await storeQuotes({ quotes: [{ id: 'A', price: '104' }], rates: [] });
  await sql(`UPDATE "Quote" SET at = '2021-03-10T00:00:00Z'`);
  const at = async (moment) => (await viewTick({ actor, indexId: 'two', now: new Date(moment) })).level;
  expect([
    await at('2021-03-10T01:00:00Z'),
    await at('2021-03-10T09:00:00Z'),
    await at('2021-03-11T01:00:00Z'),
  ]).toEqual(['102.00', undefined, undefined]);
});
