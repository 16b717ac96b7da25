import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { approve, approveAndAnnounce } from '../../../demo/decide-review';
import { Calendars } from '../../../engine/calendar/calendars';
import { hasShared, needingShared, shared } from '../../../testing/shared';
import { proposeCancellation } from '../../decisions/action/propose-actions';
import { proposeEvent } from '../../decisions/events/propose-event';
import { openJobs } from '../../jobs/worker';
import { castVote } from '../../kinds/any-kind';
import { componentsOf } from '../../record/indices/levels';
import { getProposal, latestSubmission } from '../../record/proposals/proposal';
import { reviewsOf } from '../../record/reviews/stored-review';
import {
  audited,
  importing,
  person,
  pricesUpTo,
  REVIEW,
  runAndRead,
  runApprovingAll,
  submit,
} from '../../testing/cast';
import {
  addOwn,
  announceAll,
  closeExchange,
  closes,
  decide,
  levels,
  LIST_INDEX,
  live,
  NO_REVIEWS,
  settle,
} from '../../testing/live';
import { newWorkspace, sql, withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../../views/agenda';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { viewComposition } from '../../views/public/compositions';
import { STRANGER } from '../../views/public/reader';
import { reviewCalendar } from '../../views/public/review-calendar';
import { viewDecision } from '../../views/reviews/view-decision';
const held = async (id = 'two') => (await componentsOf(id)).map((each) => each.id).join('');
const upTo = (cast, day) => importing(cast.analyst, { prices: pricesUpTo(day) }).then(() => runAndRead());

describe('a rebalance whose day is closed', () => {
  test('moves by the roll, on the record, and the public is told', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    await closeExchange(cast.analyst, '2021-03-19');
    await runAndRead();
    expect(await announceAll(cast)).toEqual([
      'The rebalance moves from the close of 19 Mar 2021 to the close of 22 Mar 2021. It is effective at the open of 23 Mar 2021.',
    ]);
    expect(await reviewCalendar({})).toMatch(/rebalance@quorum[^]*?DTSTART;VALUE=DATE:20210322/);
    // B doubles on the 22nd, and is still held at that close.
    expect([(await upTo(cast, '2021-03-22')).level, await held()]).toEqual(['150.00', 'AB']);
    expect((await viewComposition({ reader: STRANGER, indexId: 'two', kind: 'pro-forma' })).effectiveDay).toBe(
      '2021-03-23',
    );
    expect([(await upTo(cast, '2021-03-23')).level, await held(), await audited('proposal.move')]).toEqual([
      '150.00',
      'AC',
      1,
    ]);
    expect((await viewDecision({ actor: cast.analyst, ...REVIEW })).heading).toMatchObject({
      status: 'in_effect',
      rebalanceDay: '2021-03-22',
    });
    await replayPack(await exportPack({ actor: cast.analyst, indexId: 'two' }));
  });

  test('is a missed announcement, once the day that the public knows has passed', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    await closeExchange(cast.analyst, '2021-03-19');
    await upTo(cast, '2021-03-22');
    expect((await viewAgenda({ actor: cast.analyst })).troubles).toMatchObject([
      { message: 'The public still expects this at the close of 19 Mar 2021.' },
    ]);
  });

  test('is announced with its new day, where it was not announced yet', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    const hash = await submit(cast.analyst);
    for (const actor of cast.members.slice(0, 2)) await castVote({ actor, hash, choice: 'approve' });
    await closeExchange(cast.analyst, '2021-03-19');
    await runAndRead();
    expect(await announceAll(cast)).toEqual([expect.stringContaining('effective at the open of 23 Mar 2021')]);
    await upTo(cast, '2021-03-23');
    expect(await held()).toBe('AC');
  });

  test('is outdated while it is under a vote, and is submitted again for the new day', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    await submit(cast.analyst);
    await closeExchange(cast.analyst, '2021-03-19');
    const { proposal } = await viewDecision({ actor: cast.analyst, ...REVIEW });
    expect(proposal.differences).toMatchObject([{ what: 'Rebalance day', was: '19 Mar 2021', now: '22 Mar 2021' }]);
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    await upTo(cast, '2021-03-23');
    expect([await held(), await audited('proposal.move')]).toEqual(['AC', 0]);
  });

  test('is moved by the correction, where the closure is entered after its levels', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    await upTo(cast, '2021-03-23');
    await closeExchange(cast.analyst, '2021-03-19');
    await runAndRead();
    await settle(cast, true);
    expect((await levels()).slice(-3)).toEqual(['18 100.00', '22 150.00', '23 150.00']);
    expect(await announceAll(cast)).toEqual([expect.stringContaining('to the close of 22 Mar 2021')]);
  });
});

test("a removal at a rebalance's own close shows in the review's updated weights", async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12', rules: 'committee: { discretion: [act-on-exits] }' });
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  await decide(cast, { event: 'remove', id: 'A', day: '2021-03-19' });
  const { updates } = await viewDecision({ actor: cast.analyst, ...REVIEW });
  expect(updates.tables[0].rows).toMatchObject([
    { name: 'Alpha', now: undefined },
    { name: 'Gamma', now: '1' },
  ]);
});

test('an early removal whose day is closed moves to the next', async () => {
  const cast = await live('committee: { discretion: [act-on-exits] }');
  await decide(cast, { event: 'remove', id: 'A', day: '2021-03-10' });
  await closeExchange(cast.analyst, '2021-03-10');
  await closes(cast.analyst, '11,110,100,100', '12,120,100,100');
  expect([(await runAndRead()).level, await held()]).toEqual(['105.00', 'B']);
});

test.each(['2021-03-12', '2021-03-16'])(
  'a review opens although closing %s has moved its selection day into the past',
  async (day) => {
    const cast = await withOpenReview({ upTo: '2021-03-11' });
    await closeExchange(cast.analyst, day);
    const index = await runAndRead();
    expect(await reviewsOf(index)).toMatchObject([
      { state: 'draft', context: { selectionDay: '2021-03-11', current: ['A', 'B'] } },
    ]);
    expect(index.workingDay).toBe(day === '2021-03-12' ? '2021-03-15' : '2021-03-12');
    await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
    expect([(await upTo(cast, '2021-03-23')).level, await held()]).toEqual(['100.00', 'AC']);
  },
);

test('a list that comes after its day is an overdue review', async () => {
  const list = (date, id) => `date,index,id,weight\n${date},list,${id},1`;
  const cast = await live(NO_REVIEWS, { compositions: list('2021-03-01', 'A') });
  const { analyst: actor } = cast;
  await addOwn(cast, LIST_INDEX);
  await importing(actor, { compositions: list('2021-03-08', 'C') });
  await runAndRead('list');
  await runAndRead('list');
  expect((await viewAgenda({ actor })).tasks).toMatchObject([{ title: 'List: list of 8 Mar 2021', status: 'overdue' }]);
  const ref = { indexId: 'list', scheduledDay: '2021-03-08' };
  await approveAndAnnounce(
    cast,
    ref,
    await submit(actor, { ...ref, rebalanceDay: '2021-03-10', note: 'It came late.' }),
  );
  await closes(actor, '10,100,100,100', '11,100,100,110');
  expect((await runAndRead('list')).level).toBe('110.00');
});

test('a worker that starts makes up the run that nobody was there for', async () => {
  const { analyst } = await live();
  await closes(analyst, '10,102,100,100');
  await sql(`DELETE FROM pgboss.job; UPDATE "Run" SET status = 'idle'`);
  const jobs = await openJobs();
  onTestFinished(() => jobs.stop());
  await jobs.work();
  await expect.poll(async () => (await levels()).at(-1), { timeout: 60_000 }).toBe('10 101.00');
});

describe('an index in a disruption ends on its last published level', () => {
  async function end(cast, day) {
    const oversight = await person('Eye', ['oversight']);
    const proposalId = await proposeEvent({
      actor: cast.analyst,
      indexId: 'two',
      request: { event: 'end', day },
      reason: 'No fund is left.',
    });
    await castVote({
      actor: oversight,
      hash: (await latestSubmission(proposalId)).hash,
      choice: 'approve',
    });
    return proposalId;
  }

  test.each(['2021-03-09', '2021-03-11'])('when it is proposed to end on %s', async (day) => {
    const cast = await live(NO_REVIEWS);
    await decide(cast, { event: 'disrupt', day: '2021-03-10' });
    const proposalId = await end(cast, day);
    expect((await runAndRead()).run.status).toBe('suspended');
    expect(await announceAll(cast)).toEqual(['Its last level is that of 9 Mar 2021. Its history stays available.']);
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-09', run: { status: 'ended' } });
    expect((await getProposal(proposalId)).status).toBe('in_effect');
  });

  test('when its end was announced before the disruption came', async () => {
    const cast = await live(NO_REVIEWS);
    await end(cast, '2021-03-11');
    await announceAll(cast);
    await decide(cast, { event: 'disrupt', day: '2021-03-10' });
    expect((await runAndRead()).run.status).toBe('suspended');
    await closes(cast.analyst, '11,,,100');
    expect((await runAndRead()).run.status).toBe('ended');
    expect(await announceAll(cast)).toEqual([
      'There is no level for 11 Mar 2021. The index ends with its level of 9 Mar 2021.',
    ]);
  });
});

describe.skipIf(!hasShared)(needingShared('on the twelve stocks of the shared cases'), () => {
  const text = (table) => readFileSync(shared('cases', 'live', table), 'utf8');

  /** `before` has what happens before a day's data arrives. Gives the gross level of the last day. */
  async function lived(last, before = {}) {
    const cast = await newWorkspace();
    const rows = (table, keep) =>
      text(`${table}.csv`)
        .split('\n')
        .filter((line, i) => i === 0 || keep(line.slice(0, 10)))
        .join('\n');
    const send = (keep, ...tables) =>
      importing(cast.analyst, Object.fromEntries(tables.map((table) => [table, rows(table, keep)])));
    await send(() => true, 'securities', 'shares', 'withholding');
    await send((day) => day <= '2026-06-30', 'prices', 'fx');
    await addOwn(cast, text('atl.yaml'), '2026-07-01');
    for (const day of new Calendars().get('XETR').openDays('2026-07-01', last)) {
      await before[day]?.(cast, (...tables) => send((each) => each === day, ...tables));
      await send((each) => each === day, 'prices', 'fx');
      await runApprovingAll(cast, 'atl');
    }
    return (await runAndRead('atl')).level;
  }
  const closing =
    (date) =>
    ({ analyst }) =>
      closeExchange(analyst, date, 'closed', 'XETR');

  test('a closed rebalance day gives 1017.66', async () => {
    expect(await lived('2026-08-26', { '2026-08-18': closing('2026-08-21') })).toBe('1017.66');
  });

  test.each(['2026-07-10', '2026-07-14'])('closing %s gives 1003.15', async (day) => {
    expect(await lived('2026-07-22', { '2026-07-10': closing(day) })).toBe('1003.15');
  });

  test('an imported delisting that is cancelled gives 998.08', async () => {
    const cancelled = async (cast, send) => {
      const actor = cast.analyst;
      await importing(actor, { actions: 'ex_date,id,type\n2026-07-09,DE1,delisting' });
      await send('prices', 'fx');
      expect((await runAndRead('atl')).lastDay).toBe('2026-07-09');
      await approve(
        cast,
        await proposeCancellation({ actor, key: '2026-07-09\nDE1\ndelisting\n', reason: 'A mistake' }),
      );
    };
    expect(await lived('2026-07-10', { '2026-07-10': cancelled })).toBe('998.08');
  });

  test('a late rate gives 996.20', async () => {
    const early = async (_, send) => {
      await send('prices');
      expect((await runAndRead('atl')).lastDay).toBe('2026-07-01');
    };
    expect(await lived('2026-07-02', { '2026-07-02': early })).toBe('996.20');
  });
});
