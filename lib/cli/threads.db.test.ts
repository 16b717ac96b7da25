import { deserialize } from 'node:v8';
import { expect, onTestFinished, test } from 'vitest';
import { approveAndAnnounce } from '../demo/decide-review';
import { addDays } from '../engine/day';
import { isInputError } from '../files/input-error';
import { shippedThemes } from '../files/shipped-themes';
import { change, db } from '../workbench/base/db';
import { threads } from '../workbench/base/process-wide';
import { attachDocument } from '../workbench/decisions/relevance/documents';
import { evidenceOn, scoreDocuments } from '../workbench/decisions/relevance/evidence';
import { createApiKey, findApiKey } from '../workbench/people/api-keys';
import { siteOf } from '../workbench/record/announcements/site';
import { loadMarket } from '../workbench/record/market/load-market';
import { importWithKey } from '../workbench/running/imports/import-market';
import { confirmUpload, getUpload, receiveFile, startUpload } from '../workbench/running/imports/uploads';
import { workOnUpload } from '../workbench/running/imports/work-on-upload';
import { person, REVIEW, runAndRead, submit } from '../workbench/testing/cast';
import { NO_REVIEWS, textOf } from '../workbench/testing/live';
import { withOpenReview } from '../workbench/testing/workspace';
import { exportPack } from '../workbench/views/evidence/export-pack';
import { viewContribution } from '../workbench/views/indices/view-contribution';
import { announcementPaper, drawAnnouncement } from '../workbench/views/public/papers';
import { viewPublication } from '../workbench/views/public/publications';
import { startThreads } from './threads';

/** Gives the names of the tasks that have gone to a thread. */
function onThreads() {
  onTestFinished(startThreads());
  const [sent, { run }] = [[], threads];
  threads.run = (message) => {
    sent.push(deserialize(message)[0]);
    return run(message);
  };
  return sent;
}

/** Over 200 kB of share counts, long before the index starts. */
const longShares = (id, last = '') => ({
  name: 'shares.csv',
  bytes: Buffer.from(
    [
      'date,id,shares',
      ...Array.from({ length: 12_000 }, (_, i) => `${addDays('1985-01-01', i)},${id},${1000 + i}`),
      last,
    ].join('\n'),
  ),
});

test('a large import is stored by a thread, or refused in the same words, and a small one stays', async () => {
  const { analyst: actor } = await withOpenReview({ upTo: '2021-03-12' });
  const admin = await person('Admin', ['admin']);
  const key = await findApiKey(await createApiKey({ actor: admin, name: 'Feed', scopes: ['data:write'] }));
  const sent = onThreads();

  const refusal = await importWithKey({ key, file: longShares('A', '2020-01-01,A,many') }).catch((error) => error);
  expect([isInputError(refusal), refusal.total, refusal.problems[0].row]).toEqual([true, 1, 12_002]);
  expect(refusal.message).toContain('shares.csv, row 12002');
  await expect(importWithKey({ key: undefined, file: longShares('A') })).rejects.toMatchObject({
    name: 'WorkbenchError',
    kind: 'unknown-caller',
  });
  expect((await importWithKey({ key, file: longShares('A') })).tables).toMatchObject([{ added: 12_000 }]);
  await importWithKey({ key, file: { name: 'one.csv', bytes: Buffer.from('date,id,shares\n2020-06-01,C,90') } });

  const { name, bytes } = longShares('B');
  const sha256 = await receiveFile({ actor, bytes: async () => bytes });
  const uploadId = await startUpload({ actor, files: [{ name, sha256 }] });
  await workOnUpload({ uploadId });
  await confirmUpload({ actor, uploadId, revision: (await getUpload(uploadId)).revision });
  await workOnUpload({ uploadId });
  expect((await getUpload(uploadId)).message).toBe('Imported 12,000 new or changed rows.');
  expect((await loadMarket()).tables.shares).toHaveLength(4 + 24_001);
  expect(sent).toEqual(['import', 'import', 'import', 'upload', 'upload']);
});

test('a long contribution, a pack and a long document are done by a thread, but never from within a change', async () => {
  const { analyst: actor } = await withOpenReview({ upTo: '2021-06-30', rules: NO_REVIEWS });
  await runAndRead();
  const sent = onThreads();

  const { lines } = await viewContribution({ actor, indexId: 'two', from: '2021-03-01' });
  expect(lines.map(({ name, points }) => `${name} ${points.toFixed(2)}`)).toEqual(['Beta 50.00', 'Alpha 0.00']);
  const pack = await exportPack({ actor, indexId: 'two' });
  expect([Buffer.isBuffer(pack.bytes), pack.bytes.toString('latin1', 0, 2)]).toEqual([true, 'PK']);

  const [day, text] = ['2021-03-01', `We make 3D printers. ${'The year was a good one. '.repeat(9000)}`];
  await attachDocument({ actor, securityId: 'A', day, file: { name: 'report.txt', bytes: Buffer.from(text) } });
  const theme = shippedThemes().get('3d-printing');
  const { scored } = (await evidenceOn({ themeId: theme.id, theme }, day, [{ id: 'A', name: 'Alpha' }])).get('A');
  const company = { name: 'Alpha', documents: [{ title: 'report.txt', day, text }] };
  expect(scored.score).toBeGreaterThan(0);
  expect(scored.score).toBe((await change(() => scoreDocuments({ theme, company, day }))).score);
  expect(sent).toEqual(['contribution', 'evidence', 'document', 'score']);
});

test('a long notice is drawn by a thread, and a notice is not drawn again for a change elsewhere', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12' });
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  const sent = onThreads();
  const notice = { slug: 'two-rebalance-2021-03-19', language: 'en' };

  const paper = await announcementPaper(notice);
  await person('Newcomer', ['member']);
  expect(await announcementPaper(notice)).toEqual(paper);
  expect(await db().kept.count()).toBe(1);

  const publication = { ...(await viewPublication(notice)), texts: { en: `${'Many words. '.repeat(2000)}The end.` } };
  expect(await textOf(await drawAnnouncement({ publication, site: await siteOf(), language: 'en' }))).toContain(
    'The end.',
  );
  expect(sent).toEqual(['announcement']);
});
