import Decimal from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { announce } from '../../../demo/decide-review';
import { inventMarket } from '../../../demo/invent-market';
import { loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { tableFile } from '../../../files/table-out';
import { layOut } from '../../../wording/announcements/layout';
import { textRows } from '../../../wording/sheet';
import { db } from '../../base/db';
import { proposeAction } from '../../decisions/action/propose-actions';
import { scheduleAnnouncement } from '../../decisions/announcement/schedule-announcement';
import { draftErratum, submitAnnouncement } from '../../decisions/announcement/write-announcement';
import { addIndex } from '../../decisions/launch/add-index';
import { castVote, publishAnnouncement, publishDue } from '../../kinds/any-kind';
import { latestSubmission } from '../../record/proposals/proposal';
import { importMarket } from '../../running/imports/import-market';
import { importing, pricesUpTo, runAndRead, runApprovingAll, submit } from '../../testing/cast';
import { csvRows } from '../../testing/files';
import { newWorkspace, sql, withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../agenda';
import { viewAnnouncement } from '../proposals/view-announcements';
import { levelHistory } from './indices';
import { listPublications, viewPublication } from './publications';
import { STRANGER } from './reader';
import { trackerTable } from './tracker-files';

const fileOf = async (file, request = {}) =>
  csvRows((await tableFile(await trackerTable({ reader: STRANGER, indexId: 'two', file, ...request }), 'csv')).bytes);

/** The review is approved, and so is the text of its announcement. */
async function approvedAnnouncement(options = {}) {
  const cast = await withOpenReview({ upTo: '2021-03-12', ...options });
  const hash = await submit(cast.analyst);
  for (const actor of cast.members.slice(0, 2)) await castVote({ actor, hash, choice: 'approve' });
  const ref = { actor: cast.analyst, slug: 'two-rebalance-2021-03-19' };
  const { texts } = await viewAnnouncement(ref);
  await castVote({ actor: cast.members[0], hash: await submitAnnouncement({ ...ref, texts }), choice: 'approve' });
  return { ...cast, ref };
}

describe('announcements', () => {
  test("are laid out with each language's dates and numbers", async () => {
    const { facts } = await viewAnnouncement((await approvedAnnouncement()).ref);
    const [en, de] = ['en', 'de'].map((language) => layOut(facts, language));
    expect(en.title).toBe('Ordinary rebalance | Two Index | Effective 22 Mar 2021');
    expect(en.statement).toContain('effective at the open of 22 Mar 2021');
    expect(de.title).toMatch(/\| Two Index \| .*22\. März 2021$/);
    expect(textRows(en.tables.at(-1))[0].at(-1)).toMatch(/^50\.0+%$/);
    expect(textRows(de.tables.at(-1))[0].at(-1)).toMatch(/^50,0+\s%$/);
  });

  test('a schedule is read in its zone, and is published once however many workers look', async () => {
    const { ref } = await approvedAnnouncement();
    const schedule = (local) => scheduleAnnouncement({ ...ref, local, zone: 'Europe/Berlin' });
    await expect(schedule('2020-01-01T10:00')).rejects.toThrow('has passed');
    await expect(schedule('2098-03-30T02:30')).rejects.toThrow('The clocks change');
    await schedule('2098-07-01T18:00');
    expect((await db().schedule.findFirstOrThrow()).at.toISOString()).toBe('2098-07-01T16:00:00.000Z');
    await publishDue();
    expect(await listPublications()).toEqual([]);

    await sql('UPDATE "Schedule" SET at = now()');
    await Promise.all([publishDue(), publishDue(), publishDue()]);
    expect(await listPublications()).toHaveLength(1);
    await expect(publishAnnouncement(ref)).rejects.toThrow('published already');
    await expect(sql('DELETE FROM "Publication"')).rejects.toThrow('cannot be updated or deleted');
  });

  test('one that is late is warned about, and shows on Home until it is published', async () => {
    const { analyst: actor, ref } = await approvedAnnouncement();
    const troubles = async () => (await viewAgenda({ actor })).troubles.map(({ title }) => title);
    expect([(await viewAnnouncement(ref)).warning, await troubles()]).toEqual([undefined, []]);
    await importing(actor, { prices: pricesUpTo('2021-03-16') });
    await runAndRead();
    expect((await viewAnnouncement(ref)).warning).toContain('on its selection day, 12 Mar 2021');
    expect(await troubles()).toEqual([expect.stringMatching(/^Missed announcement/)]);
    await publishAnnouncement(ref);
    expect(await troubles()).toEqual([]);
  });

  test('an erratum supersedes one, and each links to the other', async () => {
    const cast = await approvedAnnouncement();
    await expect(draftErratum(cast.ref)).rejects.toThrow('Only a published');
    await publishAnnouncement(cast.ref);
    const slug = await draftErratum(cast.ref);
    expect((await viewPublication(cast.ref)).supersededBy).toBeUndefined();
    const erratum = { ...cast.ref, slug };
    const hash = await submitAnnouncement({ ...erratum, texts: { en: 'Mended', de: 'Berichtigt' } });
    await castVote({ actor: cast.members[0], hash, choice: 'approve' });
    await publishAnnouncement(erratum);
    expect((await viewPublication(cast.ref)).supersededBy).toBe(slug);
    expect((await viewPublication({ slug })).facts.erratumOf).toBe(cast.ref.slug);
  });
});

describe('files for trackers', () => {
  test('the pro-forma composition is there from the announcement to the rebalance', async () => {
    const { analyst, ref } = await approvedAnnouncement();
    const ids = async (file, day) => (await fileOf(file, { day })).map(({ id }) => id).join('');
    await expect(ids('pro-forma')).rejects.toThrow('only from the announcement');
    await publishAnnouncement(ref);
    await importing(analyst, { prices: pricesUpTo('2021-03-23') });
    await runAndRead();
    expect([await ids('pro-forma', '2021-03-12'), await ids('pro-forma', '2021-03-19')]).toEqual(['AC', 'AC']);
    expect([await ids('closing', '2021-03-19'), await ids('opening', '2021-03-19')]).toEqual(['AB', 'AC']);
    for (const day of ['2021-03-11', '2021-03-22']) await expect(ids('pro-forma', day)).rejects.toThrow('only from');
  });

  test('the next open shows an action only once it is announced', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-09' });
    const action = { id: 'A', type: 'split', ratio: '4', ex_date: '2021-03-10' };
    const proposalId = await proposeAction({ actor: cast.analyst, action });
    await castVote({ actor: cast.members[0], hash: (await latestSubmission(proposalId)).hash, choice: 'approve' });
    const seen = async () => [(await fileOf('opening'))[0].price, (await fileOf('actions')).map(({ type }) => type)];
    expect(await seen()).toEqual(['100', []]);
    await announce(cast, 'two-action-2021-03-10');
    expect(await seen()).toEqual(['25', ['split']]);
  });

  test('a fund recomputes the level from the closing file alone, for each kind of index', async () => {
    const cast = await newWorkspace();
    await importMarket({
      actor: cast.analyst,
      source: 'a test',
      files: inventMarket({ from: '2019-01-01', to: '2020-04-30' }),
    });
    const Exact = Decimal.clone({ precision: 60 });
    const total = (rows, part) => rows.reduce((soFar, row) => soFar.plus(part(row)), new Exact(0));
    for (const id of ['3d-printing', 'smart-cars', 'growth-prospects-vt', 'euro-premia']) {
      const family = loadShippedRulebook(id);
      await addIndex({ actor: cast.analyst, family, startDate: '2020-01-15', liveDate: '2020-04-30' });
      for (const member of [...family.dependencies, family.rulebook]) await runApprovingAll(cast, member.id);
      const { levels } = await levelHistory({ reader: STRANGER, indexId: id });
      expect(levels.length).toBeGreaterThan(60);
      for (const { day, level } of levels.filter((_, i) => i % 9 === 0)) {
        const rows = await fileOf('closing', { indexId: id, day });
        const own = rows[0].divisor
          ? total(rows, ({ shares, price, fx_rate }) => new Exact(shares).times(price).times(fx_rate)).div(
              rows[0].divisor,
            )
          : total(rows, (row) => row.return_part)
              .plus(1)
              .times(rows[0].previous_level);
        expect(own.toFixed(family.rulebook.decimals.level), `${id} ${day}`).toBe(level);
      }
    }
  });
});
