import { describe, expect, test } from 'vitest';
import { approve } from '../../../demo/decide-review';
import { db } from '../../base/db';
import {
  previewAction,
  proposeAction,
  proposeCancellation,
  proposeImportedActions,
} from '../../decisions/action/propose-actions';
import { scheduleAnnouncement } from '../../decisions/announcement/schedule-announcement';
import { submitAnnouncement } from '../../decisions/announcement/write-announcement';
import { previewEvent, proposeEvent } from '../../decisions/events/propose-event';
import { addIndexFrom } from '../../decisions/launch/propose-launch';
import { castVote, publishAnnouncement, withdrawProposal } from '../../kinds/any-kind';
import { componentsOf } from '../../record/indices/levels';
import { findIndices } from '../../record/indices/stored-index';
import { actionKey } from '../../record/market/new-rows';
import { getProposal, latestSubmission } from '../../record/proposals/proposal';
import { importing, person, REVIEW, runAndRead, submit } from '../../testing/cast';
import { addOwn, announceAll, closes, decide, LIST_INDEX, live, NO_REVIEWS, verbs } from '../../testing/live';
import { withOpenReview } from '../../testing/workspace';
import { viewDay } from '../../views/indices/view-day';
import { listAnnouncements } from '../../views/proposals/view-announcements';
import { viewProposal } from '../../views/proposals/view-proposal';
import { viewPublicIndex } from '../../views/public/indices';
import { listPublications } from '../../views/public/publications';
import { viewPool } from '../../views/reviews/view-pool';

const DISCRETION = `${NO_REVIEWS}\ncommittee: { discretion: [act-on-exits, name-successor] }`;
const messages = async () => (await runAndRead()).run.flags.map(({ message }) => message);

describe('an imported action that nobody has approved', () => {
  const delisting = { actions: 'ex_date,id,type\n2021-03-09,A,delisting' };

  test('moves no level and no selection, and the next day waits for a second person', async () => {
    const cast = await live();
    const { analyst: actor } = cast;
    await importing(actor, delisting);
    await closes(actor, '10,110,100,100');
    expect(await messages()).toEqual(['The delisting of Alpha is due, and is not approved.']);
    expect(await verbs(actor)).toEqual(['Submit or cancel', 'Look at the flags']);
    expect((await viewPool({ actor, ...REVIEW })).companies[0]).toMatchObject({ id: 'A', stage: 'selected' });
    await approve(cast, await proposeCancellation({ actor, key: '2021-03-09\nA\ndelisting\n', reason: 'A mistake' }));
    expect((await runAndRead()).level).toBe('105.00');
  });

  test('keeps a review that it would change from being submitted', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-12' });
    await importing(cast.analyst, { actions: 'ex_date,id,type\n2021-03-11,C,delisting' });
    await expect(submit(cast.analyst)).rejects.toThrow('would change this selection, and is not approved');
  });

  test('is a task where it differs from the approved terms, which go on holding', async () => {
    const cast = await live(NO_REVIEWS);
    const { analyst: actor } = cast;
    await approve(
      cast,
      await proposeAction({ actor, action: { id: 'A', type: 'cash_dividend', amount: '1', ex_date: '2021-03-10' } }),
    );
    await closes(actor, '10,99,100,100');
    await runAndRead();
    await importing(actor, { actions: 'ex_date,id,type,amount\n2021-03-10,A,cash_dividend,1.50' });
    await closes(actor, '11,99,100,100');
    expect([(await runAndRead()).level, await verbs(actor)]).toEqual(['100.00', ['Submit or cancel']]);
    const { sheet } = await viewProposal({ actor, proposalId: await proposeImportedActions({ actor }) });
    expect(sheet.tables[0].rows[0].warning).toContain('replace the approved terms: USD 1.00 a share');
  });
});

test('an amendment stops the notice of the old terms, and what else that said is drafted again', async () => {
  const cast = await live(NO_REVIEWS);
  const { analyst: actor, members } = cast;
  const pass = async (proposalId) =>
    castVote({ actor: members[0], hash: (await latestSubmission(proposalId)).hash, choice: 'approve' });
  await importing(actor, {
    actions: 'ex_date,id,type,amount\n2021-03-15,A,cash_dividend,10\n2021-03-16,B,cash_dividend,2',
  });
  await pass(await proposeImportedActions({ actor }));
  const [{ slug }] = await listAnnouncements({ actor });
  await castVote({
    actor: members[0],
    hash: await submitAnnouncement({ actor, slug, texts: { en: 'Text', de: 'Text' } }),
    choice: 'approve',
  });
  await scheduleAnnouncement({ actor, slug, local: '2099-01-01T09:00', zone: 'UTC' });

  const action = { ex_date: '2021-03-15', id: 'A', type: 'cash_dividend', amount: '1' };
  await pass(await proposeAction({ actor, action, amends: actionKey(action) }));
  expect(await db().schedule.count()).toBe(0);
  await expect(publishAnnouncement({ actor, slug })).rejects.toThrow('is superseded');
  await announceAll(cast);
  const told = (await listPublications({ kind: 'action' })).flatMap(({ facts }) => facts.actions);
  expect(told.map(({ action }) => `${action.id} ${action.amount}`).sort()).toEqual(['A 1', 'B 2']);
});

describe('a typed price far from the market', () => {
  const takeover = { id: 'A', type: 'takeover', amount: '1.2', ex_date: '2021-03-10' };

  test.each(['freeze', 'remove'])(
    "shows the level's move in its preview, and holds its day, under %s",
    async (exits) => {
      const cast = await live(`exits: ${exits}`);
      const { analyst: actor } = cast;
      const { sheet, isFarOff } = await previewAction({ actor, action: takeover });
      expect([isFarOff, sheet.warnings[0]]).toEqual([
        true,
        'Alpha is valued at USD 1.20, where its market price is USD 100.00. That takes the Two Index, NTR from 100.00 to 50.60 (−49.40%).',
      ]);
      expect(Number(sheet.tables[0].rows[0]['weight-after'])).toBeLessThan(0.02);
      await approve(cast, await proposeAction({ actor, action: takeover }));
      await closes(actor, '10,100,100,100');
      expect(await messages()).toEqual([expect.stringMatching(/valued at USD 1.20.*moves the level by −49.40%/)]);
      await approve(
        cast,
        await proposeAction({ actor, action: { ...takeover, amount: '120' }, amends: actionKey(takeover) }),
      );
      expect((await runAndRead()).level).toBe('110.00');
    },
  );

  test.each([
    ['1000', '550.00'],
    ['0', '50.00'],
  ])('holds the day of a removal at %s', async (price, level) => {
    const cast = await live(DISCRETION);
    const request = { event: 'remove', id: 'A', day: '2021-03-10', price };
    const { sheet } = await previewEvent({ actor: cast.analyst, indexId: 'two', request });
    expect(sheet.summary).toContain(`takes the day's level from 100.00 to ${level}.`);
    await decide(cast, request);
    await closes(cast.analyst, '10,100,100,100');
    expect(await messages()).toHaveLength(1);
  });

  test.each([
    ['98', 'idle'],
    ['20', 'held'],
  ])(
    'that its voters were told is meant goes out, unless the market has left it behind: a close of %s',
    async (close, status) => {
      const cast = await live(DISCRETION);
      await decide(cast, { event: 'remove', id: 'A', day: '2021-03-10', price: '10' }, { meant: true });
      await closes(cast.analyst, `10,${close},100,100`);
      expect((await runAndRead()).run.status).toBe(status);
      if (status === 'idle')
        expect((await viewDay({ actor: cast.analyst, indexId: 'two', day: '2021-03-10' })).account.lines).toMatchObject(
          [
            { points: expect.closeTo(-1), doubtful: false },
            { what: expect.stringContaining('valued at USD 10.00'), points: expect.closeTo(-44), doubtful: true },
          ],
        );
    },
  );
});

describe('a preview stands on all that is approved', () => {
  const succeed = (day, successor = 'C') => ({ event: 'succeed', id: 'A', successor, day });

  test('so a second successor is refused, on that day or another', async () => {
    const cast = await live(DISCRETION);
    await importing(cast.analyst, {
      securities: 'id,name,currency,exchange,country\nD,Delta,USD,XNYS,US',
      prices: 'date,D\n2021-03-09,5',
      shares: 'date,id,shares\n2021-03-01,D,1',
    });
    await decide(cast, succeed('2021-03-11'));
    const preview = (day) => previewEvent({ actor: cast.analyst, indexId: 'two', request: succeed(day, 'D') });
    for (const day of ['2021-03-10', '2021-03-11'])
      await expect(preview(day)).rejects.toThrow('decided already, for the close of 11 Mar 2021');
    await expect(preview('2021-03-12')).rejects.toThrow('not a component at the close of 12 Mar 2021');
  });

  test('so a successor is announced at the weight that a takeover gives it', async () => {
    const cast = await live(DISCRETION);
    await approve(
      cast,
      await proposeAction({
        actor: cast.analyst,
        action: { id: 'A', type: 'takeover', amount: '120', ex_date: '2021-03-11' },
      }),
    );
    await decide(cast, succeed('2021-03-11'));
    const [{ facts }] = await listPublications({ kind: 'extraordinary' });
    await closes(cast.analyst, '10,100,100,100', '11,100,100,100', '12,,100,100');
    await runAndRead();
    const weight = (all, key) => Number(all.find(({ id }) => id === 'C')[key]);
    expect([weight(facts.weights, 'after'), weight(await componentsOf('two'), 'weight')]).toEqual([
      expect.closeTo(120 / 220, 9),
      expect.closeTo(120 / 220, 9),
    ]);
  });
});

describe('going live', () => {
  const lists = { compositions: 'date,index,id,weight\n2021-03-01,list,A,1' };
  const add = async (actor, liveDate) => (await addIndexFrom({ actor, yaml: LIST_INDEX, liveDate })).split('/').at(-1);

  test('needs a second person, and until then can be changed or discarded', async () => {
    const cast = await live('', lists);
    const { analyst: actor } = cast;
    const slip = await add(actor, '2062-03-08');
    expect((await viewProposal({ actor, proposalId: slip })).sheet.warnings).toEqual([
      expect.stringContaining('Check its year'),
    ]);
    const changed = await add(actor, '2021-03-09');
    expect((await getProposal(slip)).status).toBe('superseded');
    await withdrawProposal({ actor, proposalId: changed, reason: 'Not yet' });
    const proposalId = await add(actor, '2021-03-08');
    await expect(
      castVote({ actor, hash: (await latestSubmission(proposalId)).hash, choice: 'approve' }),
    ).rejects.toThrow('You submitted this');
    expect(await findIndices({ id: 'list' })).toEqual([]);
    await approve(cast, proposalId);
    await runAndRead('list');
    expect((await viewPublicIndex({ indexId: 'list' })).liveDate).toBe('2021-03-08');
  });

  test('gives someone who is alone the back-test, and no index', async () => {
    const { analyst: actor } = await live('', lists);
    await db().user.updateMany({ where: { id: { not: actor.id } }, data: { active: false } });
    expect(await addIndexFrom({ actor, yaml: LIST_INDEX, liveDate: '2021-03-08' })).toContain('/back-tests/');
    expect(await db().proposal.count()).toBe(0);
  });

  test('can be given up for an index that waits for a far-off day, with nothing said in public', async () => {
    const cast = await live('', lists);
    await addOwn(cast, LIST_INDEX, '2062-03-08');
    const eye = await person('Eye', ['oversight']);
    const proposalId = await proposeEvent({
      actor: cast.analyst,
      indexId: 'list',
      request: { event: 'end', day: '2021-03-10' },
      reason: 'A slip',
    });
    await castVote({ actor: eye, hash: (await latestSubmission(proposalId)).hash, choice: 'approve' });
    expect([(await runAndRead('list')).run.status, await db().announcement.count()]).toEqual(['ended', 0]);
  });
});
