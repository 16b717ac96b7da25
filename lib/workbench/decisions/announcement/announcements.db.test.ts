import { describe, expect, test, vi } from 'vitest';
import { approve, approveAndAnnounce } from '../../../demo/decide-review';
import { addDays } from '../../../engine/day';
import { layOut } from '../../../wording/announcements/layout';
import { formatDay } from '../../../wording/format';
import { toDay } from '../../base/db';
import { publishAnnouncement } from '../../kinds/any-kind';
import { actionKey } from '../../record/market/new-rows';
import { backTested, person, REVIEW, runAndRead, submit } from '../../testing/cast';
import {
  addOwn,
  announceAll,
  closeExchange,
  closes,
  decide,
  LIST_INDEX,
  live,
  NO_REVIEWS,
  settle,
  textOf,
  trackerRows,
  verbs,
  voteOn,
} from '../../testing/live';
import { doJobs } from '../../testing/random-weeks/world';
import { withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../../views/agenda';
import { viewAnnouncement } from '../../views/proposals/view-announcements';
import { announcementFeed } from '../../views/public/feeds';
import { listPublicIndices, viewPublicIndex } from '../../views/public/indices';
import { announcementPaper } from '../../views/public/papers';
import { listPublications, viewPublication } from '../../views/public/publications';
import { reviewCalendar } from '../../views/public/review-calendar';
import { viewDecision } from '../../views/reviews/view-decision';
import { proposeAction } from '../action/propose-actions';
import { proposeEvent } from '../events/propose-event';
import { proposeRulebookChange } from '../rulebook/change-rules';
import { scheduleAnnouncement } from './schedule-announcement';
import { draftErratum, submitAnnouncement, withdrawAnnouncement, writeNotice } from './write-announcement';

vi.stubEnv('QUORUM_URL', 'https://indices.example');

const TEXTS = { en: 'We move.', de: 'Wir ziehen um.' };
const NOTICE = { effectiveDay: '2021-03-12', subject: { en: 'New adress', de: 'Neue Adresse' }, texts: TEXTS };
const DIVIDEND = { id: 'A', type: 'cash_dividend', ex_date: '2021-03-11', amount: '0.24' };

const view = (actor, slug) => viewAnnouncement({ actor, slug });

async function approveText(cast, slug) {
  await voteOn(cast, (await view(cast.analyst, slug)).proposal.id);
  return { actor: cast.analyst, slug };
}

async function published(cast, notice) {
  const slug = await writeNotice({ actor: cast.analyst, ...notice });
  await publishAnnouncement(await approveText(cast, slug));
  return slug;
}

describe('a free notice', () => {
  test('that is rejected can change its subject, date and index', async () => {
    const cast = await live(NO_REVIEWS);
    const actor = cast.analyst;
    const first = await writeNotice({ actor, ...NOTICE });
    await voteOn(cast, (await view(actor, first)).proposal.id, 'reject');
    expect(await verbs(actor)).toEqual(['Submit again']);
    const seen = (await view(actor, first)).stamps.text;
    const edit = { actor, ...NOTICE, slug: first, seen, indexId: 'two', effectiveDay: '2021-03-15' };
    const second = await writeNotice(edit);
    await expect(writeNotice(edit)).rejects.toThrow('has changed since you opened');
    const { changes } = (await view(cast.members[0], second)).proposal;
    expect([changes.differences.map(({ what }) => what), await verbs(actor)]).toEqual([
      ['Index', 'Effective date'],
      ['Approve the text'],
    ]);
  });

  test('is corrected in any part by an erratum, and then says so in every form', async () => {
    const cast = await live(NO_REVIEWS);
    const actor = cast.analyst;
    const original = await published(cast, NOTICE);
    const draft = await draftErratum({ actor, slug: original });
    await expect(writeNotice({ actor, ...NOTICE, slug: draft })).rejects.toThrow('says the same');
    const slug = await writeNotice({
      actor,
      ...NOTICE,
      slug: draft,
      effectiveDay: '2021-03-15',
      subject: { ...NOTICE.subject, en: 'New address' },
    });
    expect(await view(cast.members[0], slug)).toMatchObject({
      links: [{ path: `/public/announcements/${original}` }],
      corrections: [
        { was: '12 Mar 2021', now: '15 Mar 2021' },
        { was: 'New adress', now: 'New address' },
      ],
    });
    await publishAnnouncement(await approveText(cast, slug));

    expect(await textOf(await announcementPaper({ slug: original, language: 'de' }))).toMatch(
      new RegExp(`Eine Berichtigung ersetzt diese Mitteilung: \\S* ?${slug}`),
    );
    const [, , entry] = (await announcementFeed({ language: 'en' })).split('<entry>');
    expect(entry).toMatch(
      new RegExp(
        `\\[Superseded] New adress.*<updated>${(await viewPublication({ slug })).at}.*${slug}">An erratum supersedes`,
        's',
      ),
    );
  });

  test('has an erratum that is compared with what was published, and reaches the list of its first index', async () => {
    const cast = await live(NO_REVIEWS, { compositions: 'date,index,id,weight\n2021-03-01,list,A,1' });
    const actor = cast.analyst;
    await addOwn(cast, LIST_INDEX);
    const first = await writeNotice({ actor, ...NOTICE, indexId: 'two' });
    await voteOn(cast, (await view(actor, first)).proposal.id, 'reject');
    const original = await published(cast, { ...NOTICE, indexId: 'two', slug: first, effectiveDay: '2021-03-15' });
    const draft = await draftErratum({ actor, slug: original });
    const slug = await writeNotice({ actor, ...NOTICE, indexId: 'list', slug: draft });
    expect((await view(cast.members[0], slug)).proposal.changes).toBeUndefined();
    await publishAnnouncement(await approveText(cast, slug));
    expect((await listPublications({ indexId: 'two' })).map((each) => each.slug)).toEqual([slug, original]);
  });

  test("for all indices is in each one's feed and list, and an index that does not exist has no feed", async () => {
    const slug = await published(await live(NO_REVIEWS), NOTICE);
    expect(await announcementFeed({ language: 'en', indexId: 'two' })).toContain(slug);
    expect([await listPublications({ indexId: 'two' }), await listPublications({ indexId: 'nonsense' })]).toMatchObject(
      [[{ slug }], []],
    );
    await expect(announcementFeed({ language: 'en', indexId: 'nonsense' })).rejects.toMatchObject({
      kind: 'not-found',
    });
  });
});

test('an embargo ends only on purpose, and a schedule after the rebalance names both dates', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  const ref = { actor: cast.analyst, slug: 'two-rebalance-2021-03-19' };
  await submit(cast.analyst);
  await voteOn(cast, (await viewDecision({ ...ref, ...REVIEW })).proposal.id);
  await submitAnnouncement({ ...ref, texts: TEXTS });
  await approveText(cast, ref.slug);
  const { stamps } = await viewAnnouncement(ref);
  const schedule = (days, seen) =>
    scheduleAnnouncement({ ...ref, seen, zone: 'UTC', local: `${addDays(toDay(new Date()), days)}T09:00` });

  await schedule(2);
  expect((await viewAnnouncement(ref)).tooLate).toBeUndefined();
  await expect(schedule(3, stamps.schedule)).rejects.toThrow('Its schedule has changed');
  await schedule(10);
  expect((await viewAnnouncement(ref)).tooLate).toMatch(
    new RegExp(`${formatDay(addDays(toDay(new Date()), 10))}.*22 Mar 2021`),
  );
  await expect(publishAnnouncement(ref)).rejects.toThrow('Analyst has scheduled this');
  await publishAnnouncement({ ...ref, endsEmbargo: true });
});

test('where a disruption was never announced, the notice of its resumption says both', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  await voteOn(
    cast,
    await proposeEvent({ actor, indexId: 'two', request: { event: 'disrupt', day: '2021-03-10' }, reason: 'A storm' }),
  );
  await closes(actor, '11,100,100,100', '12,110,100,100');
  await decide(cast, { event: 'resume', day: '2021-03-12' });
  expect((await listPublications()).map(({ facts }) => layOut(facts, 'en').statement)).toEqual([
    'The market was disrupted from 10 Mar 2021. Levels are published again from 12 Mar 2021. The days since 10 Mar 2021 have no level.',
  ]);
  expect([(await runAndRead()).level, await verbs(actor)]).toEqual(['105.00', []]);
});

test('the public sees that an index is suspended, once that is announced and has begun', async () => {
  const cast = await live(NO_REVIEWS);
  const state = async () => (await listPublicIndices())[0].state;
  await decide(cast, { event: 'disrupt', day: '2021-03-11' });
  expect(await state()).toBeUndefined();
  await closes(cast.analyst, '10,100,100,100');
  await runAndRead();
  expect([await state(), (await viewPublicIndex({ indexId: 'two' })).state]).toEqual(['suspended', 'suspended']);
});

test('a restated level stands beside the first one, with its announcement', async () => {
  const cast = await live(NO_REVIEWS);
  await closes(cast.analyst, '09,110,100,100');
  await doJobs();
  await settle(cast, true);
  const { levels: all, restatedBy } = await viewPublicIndex({ indexId: 'two' });
  expect([all.at(-1), restatedBy]).toEqual([
    { day: '2021-03-09', level: '105.00', restated: '100.00' },
    { '2021-03-09': 'two-correction-2021-03-10' },
  ]);
});

test("a review's day in the calendar feed gets a higher sequence and a later stamp each time that it moves", async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  const event = async () => {
    const [text] = /UID:two-2021-03-19-rebalance.*?END:VEVENT/s.exec(await reviewCalendar({ indexId: 'two' }));
    return ['DTSTART;VALUE=DATE', 'SEQUENCE', 'DTSTAMP'].map((name) => new RegExp(`${name}:(\\S+)`).exec(text)[1]);
  };
  const first = await event();
  await closeExchange(cast.analyst, '2021-03-19');
  const second = await event();
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  await closeExchange(cast.analyst, '2021-03-22');
  await doJobs();
  await announceAll(cast);
  expect([first, second, await event()].map(([day, sequence]) => `${day} ${sequence}`)).toEqual([
    '20210319 0',
    '20210322 1',
    '20210323 4',
  ]);
  expect(second[2] > first[2]).toBe(true);
  expect((await viewPublication({ slug: 'two-rebalance-2021-03-19' })).changedBy).toBe('two-move-2021-03-24');
});

describe('an action of a type that needs no notice', () => {
  const RULES = `${NO_REVIEWS}\nnotice: { exempt: [cash_dividend] }`;
  const enter = async (cast, action, amends) =>
    voteOn(cast, await proposeAction({ actor: cast.analyst, action, amends }));

  test("reaches trackers' files on approval, with no task, and each close keeps the file that it had", async () => {
    const cast = await live(RULES);
    await enter(cast, DIVIDEND);
    await enter(cast, { ...DIVIDEND, id: 'C' });
    expect([await trackerRows('actions', 'id amount'), await viewAgenda({ actor: cast.analyst })]).toEqual([
      ['A 0.24'],
      { tasks: [], troubles: [] },
    ]);

    await closes(cast.analyst, '10,100,100,100');
    await runAndRead();
    await enter(cast, { ...DIVIDEND, amount: '2' }, actionKey(DIVIDEND));
    expect([await trackerRows('actions', 'id amount', '2021-03-09'), await trackerRows('opening', 'id price')]).toEqual(
      [['A 0.24'], ['A 98', 'B 100']],
    );

    await enter(cast, { id: 'B', type: 'split', ex_date: '2021-03-12', ratio: '2' });
    expect([await trackerRows('actions', 'id'), await verbs(cast.analyst)]).toEqual([['A'], ['Announce']]);
  });

  test('is announced after all where new rules ask for that', async () => {
    const cast = await live(RULES);
    const actor = cast.analyst;
    await enter(cast, { ...DIVIDEND, ex_date: '2021-03-17' });
    const backTestId = await backTested(actor, ['cash_dividend', 'split']);
    await voteOn(
      { members: [await person('Olga', ['oversight'])] },
      await proposeRulebookChange({ actor, backTestId, effectiveFrom: '2021-03-15', rationale: 'Why' }),
    );
    await announceAll(cast);
    expect(await announceAll(cast)).toEqual(['Each adjustment is effective at the open of its ex-date.']);
    expect(await trackerRows('actions', 'id')).toEqual(['A']);
  });
});

test('the notice of amended terms marks the first one, stops its erratum, and cannot be dropped', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  await approve(cast, await proposeAction({ actor, action: DIVIDEND }));
  const [{ slug: first }] = await listPublications();
  const erratum = await draftErratum({ actor, slug: first });
  await voteOn(cast, await proposeAction({ actor, action: { ...DIVIDEND, amount: '1' }, amends: actionKey(DIVIDEND) }));
  expect((await view(actor, erratum)).proposal.status).toBe('superseded');
  await expect(withdrawAnnouncement({ actor, slug: `${first}-2`, reason: 'No time' })).rejects.toThrow('must be told');
  await announceAll(cast);
  expect((await viewPublication({ slug: first })).changedBy).toBe(`${first}-2`);
});
