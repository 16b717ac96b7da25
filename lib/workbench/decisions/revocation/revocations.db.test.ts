import { describe, expect, test } from 'vitest';
import { approve, approveAndAnnounce } from '../../../demo/decide-review';
import { layOut } from '../../../wording/announcements/layout';
import { OPERATOR, SYSTEM } from '../../base/access';
import { change, db } from '../../base/db';
import { castVote, proposeRevocation, publishAnnouncement } from '../../kinds/any-kind';
import { getIndex, versionOn } from '../../record/indices/stored-index';
import { getProposal, latestSubmission, moveTo } from '../../record/proposals/proposal';
import { backTested, importing, person, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import {
  announceAll,
  closes,
  live,
  NO_REVIEWS,
  standing,
  statusOf,
  trackerRows,
  verbs,
  voteOn,
} from '../../testing/live';
import { withOpenReview } from '../../testing/workspace';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { verifyWorkspace } from '../../views/evidence/verify';
import { viewProposal } from '../../views/proposals/view-proposal';
import { viewPublicIndex } from '../../views/public/indices';
import { listPublications } from '../../views/public/publications';
import { reviewCalendar } from '../../views/public/review-calendar';
import { viewDecision } from '../../views/reviews/view-decision';
import { proposeAction } from '../action/propose-actions';
import { scheduleAnnouncement } from '../announcement/schedule-announcement';
import { draftErratum, submitAnnouncement } from '../announcement/write-announcement';
import { proposeEvent } from '../events/propose-event';
import { proposeRulebookChange } from '../rulebook/change-rules';

const RULES = `committee: { discretion: [act-on-exits, name-successor] }\n${NO_REVIEWS}`;
const REMOVAL = { event: 'remove', id: 'B', day: '2021-03-11' };
const B_DOUBLES = ['10,100,100,100', '11,100,100,100', '12,100,120,100'];

const propose = ({ analyst: actor }, request) => proposeEvent({ actor, indexId: 'two', request, reason: 'A reason' });
const ask = ({ analyst: actor }, proposalId) => proposeRevocation({ actor, proposalId, reason: 'Second thoughts' });
const revoke = async (cast, proposalId) => approve(cast, await ask(cast, proposalId));

async function decided(cast, request) {
  const id = await propose(cast, request);
  await approve(cast, id);
  return id;
}

async function withOversight(rules = RULES) {
  const cast = await live(rules);
  return { ...cast, members: [await person('Olga', ['oversight']), ...cast.members] };
}

/** Oversight decides, and a member approves the text. */
async function settled(cast, proposalId) {
  await voteOn(cast, proposalId);
  await announceAll({ ...cast, members: cast.members.slice(1) });
  return proposalId;
}

describe('a removal', () => {
  test('that is not yet announced goes without a word, and its scheduled notice with it', async () => {
    const cast = await live(RULES);
    const actor = cast.analyst;
    const id = await propose(cast, REMOVAL);
    await voteOn(cast, id);
    const [{ slug }] = (await viewProposal({ actor, proposalId: id })).announcements;
    await castVote({
      actor: cast.members[0],
      hash: await submitAnnouncement({ actor, slug, texts: { en: 'a', de: 'b' } }),
      choice: 'approve',
    });
    await scheduleAnnouncement({ actor, slug, local: '2099-01-01T09:00', zone: 'UTC' });

    const revocation = await ask(cast, id);
    expect(await db().schedule.count()).toBe(0);
    await expect(publishAnnouncement({ actor, slug })).rejects.toThrow('must be settled first');
    await expect(ask(cast, id)).rejects.toThrow('proposed already');
    await voteOn(cast, revocation);

    await expect(publishAnnouncement({ actor, slug })).rejects.toThrow('has lapsed');
    await closes(actor, ...B_DOUBLES);
    expect([(await runAndRead()).level, await statusOf(id), await listPublications(), await verbs(actor)]).toEqual([
      '110.00',
      'revoked',
      [],
      [],
    ]);
  });

  test('that is announced holds its day until the public has been told that it is off', async () => {
    const cast = await live(RULES);
    const revocation = await ask(cast, await decided(cast, REMOVAL));
    await closes(cast.analyst, ...B_DOUBLES);
    expect(await runAndRead()).toMatchObject({
      lastDay: '2021-03-10',
      run: { message: expect.stringContaining('decision on “Revocation') },
    });
    await voteOn(cast, revocation);
    expect(await runAndRead()).toMatchObject({
      lastDay: '2021-03-10',
      run: { message: expect.stringContaining('announcement of') },
    });

    expect(await announceAll(cast)).toEqual([
      'What was announced does not take place. This no longer holds: “Beta is removed at the close of 11 Mar 2021. The change is effective at the open of 12 Mar 2021.”',
    ]);
    expect((await runAndRead()).level).toBe('110.00');
    const [notice, original] = await listPublications();
    expect([original.revokedBy, notice.facts.overtakes]).toEqual([notice.slug, [original.slug]]);
    await expect(draftErratum({ actor: cast.analyst, slug: original.slug })).rejects.toThrow('would repeat it');
    const { levels: replayed } = await replayPack(await exportPack({ actor: cast.analyst, indexId: 'two' }));
    expect(replayed).toBe(10);
  });

  test('goes ahead where its revocation is rejected, and cannot be revoked once its day has a level', async () => {
    const cast = await live(RULES);
    const id = await decided(cast, REMOVAL);
    await voteOn(cast, await ask(cast, id), 'reject');
    expect(await verbs(cast.analyst)).toEqual(['Amend or drop']);
    expect((await standing(cast.analyst, id)).revocation.rejected).toEqual({
      reason: 'Second thoughts',
      objections: expect.stringContaining('It is wrong.'),
    });
    await closes(cast.analyst, ...B_DOUBLES);
    expect([(await runAndRead()).level, await verbs(cast.analyst)]).toEqual(['100.00', []]);
    await expect(ask(cast, id)).rejects.toThrow('has taken effect');
  });

  test('is revoked only after a later change that stands on it', async () => {
    const cast = await live(RULES);
    const first = await decided(cast, { event: 'succeed', id: 'B', successor: 'C', day: '2021-03-11' });
    const second = await decided(cast, { event: 'remove', id: 'C', day: '2021-03-12' });
    await expect(ask(cast, first)).rejects.toThrow('Gamma is removed” was worked out on top of this');
    await revoke(cast, second);
    const third = await propose(cast, { event: 'remove', id: 'A', day: '2021-03-15' });
    await revoke(cast, first);
    expect((await standing(cast.analyst, third)).differences).toMatchObject([{ what: 'Decided since' }]);
  });

  test("takes its successor's actions out of the files for trackers", async () => {
    const cast = await live(RULES);
    await approve(
      cast,
      await proposeAction({
        actor: cast.analyst,
        action: { id: 'C', type: 'split', ex_date: '2021-03-16', ratio: '2' },
      }),
    );
    const id = await decided(cast, { event: 'succeed', id: 'B', successor: 'C', day: '2021-03-11' });
    await announceAll(cast);
    expect(await trackerRows('actions', 'id type')).toEqual(['C split']);
    await revoke(cast, id);
    expect(await trackerRows('actions', 'id type')).toEqual([]);
  });
});

test('a termination is revoked by oversight, who decided it, and by no member', async () => {
  const cast = await withOversight();
  const id = await settled(cast, await propose(cast, { event: 'end', day: '2021-03-11' }));
  const revocation = await ask(cast, id);
  const { hash } = await latestSubmission(revocation);
  await expect(castVote({ actor: cast.members[1], hash, choice: 'approve' })).rejects.toThrow('Only oversight');
  await settled(cast, revocation);
  expect(layOut((await listPublications())[0].facts, 'en')).toMatchObject({
    title: expect.stringContaining('Revocation | Termination | Two Index'),
    statement: 'The index does not end on 11 Mar 2021. It goes on being calculated.',
  });
  expect((await viewProposal({ actor: cast.analyst, proposalId: id })).sheet.warnings).toEqual([
    expect.stringContaining('less notice'),
  ]);
  await closes(cast.analyst, ...B_DOUBLES);
  expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-12', run: { status: 'idle' } });
});

test('the end of an index closes what was still open for it', async () => {
  const cast = await withOversight();
  const removal = await propose(cast, { ...REMOVAL, day: '2021-03-16' });
  await settled(cast, await propose(cast, { event: 'end', day: '2021-03-09' }));
  await runAndRead();
  expect([await standing(cast.analyst, removal), await verbs(cast.members[1])]).toMatchObject([
    { status: 'lapsed', endedBecause: 'Its index has ended.' },
    [],
  ]);
});

test('an announced change of rules never holds once it is revoked, and another can come sooner', async () => {
  const cast = await withOversight();
  const actor = cast.analyst;
  const change = async (effectiveFrom, now) =>
    settled(
      cast,
      await proposeRulebookChange({
        actor,
        backTestId: await backTested(actor, ['count: 2', now]),
        effectiveFrom,
        rationale: 'Broader',
      }),
    );
  await settled(cast, await ask(cast, await change('2021-03-16', 'count: 3')));
  const picked = async (day) => versionOn(await getIndex('two'), day).rulebook.selection.pick.count;
  expect([
    await picked('2021-03-16'),
    (await viewPublicIndex({ indexId: 'two' })).editions.map(({ version }) => version),
  ]).toEqual([2, [3, 1]]);

  const afresh = await change('2021-03-12', 'count: 1');
  expect((await standing(actor, afresh)).submissions).toHaveLength(1);
  expect([await picked('2021-03-11'), await picked('2021-03-12'), await picked('2021-03-17')]).toEqual([2, 1, 1]);
  await closes(actor, ...B_DOUBLES);
  await runAndRead();
});

test('a revoked review leaves the composition, the pro-forma file and the calendar, and can be decided again', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  const actor = cast.analyst;
  await approveAndAnnounce(cast, REVIEW, await submit(actor));
  const { id } = (await viewDecision({ actor, ...REVIEW })).proposal;
  await revoke(cast, id);
  expect([await verbs(actor), await reviewCalendar({ indexId: 'two' })]).toEqual([
    ['Submit again'],
    expect.stringContaining('STATUS:CANCELLED'),
  ]);

  await submit(actor);
  await voteOn(cast, id);
  await expect(trackerRows('pro-forma', 'id')).rejects.toThrow('only from the announcement');
  await announceAll(cast);
  expect(await trackerRows('pro-forma', 'id')).toEqual(['A', 'C']);
  expect(await reviewCalendar({ indexId: 'two' })).not.toContain('STATUS:CANCELLED');
  await importing(actor, { prices: pricesUpTo('2021-03-23') });
  expect((await runAndRead()).level).toBe('100.00');
});

test('verify finds a decision that counts as revoked without a vote', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-09', rules: RULES, tampering: true });
  const id = await decided(cast, REMOVAL);
  await change(async () =>
    moveTo('revoked', SYSTEM, await getProposal(id), { hash: (await latestSubmission(id)).hash }),
  );
  await expect(verifyWorkspace({ actor: OPERATOR })).rejects.toThrow('no approved revocation');
});
