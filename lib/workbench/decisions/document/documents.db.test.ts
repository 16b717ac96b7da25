import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { approve } from '../../../demo/decide-review';
import { OPERATOR } from '../../base/access';
import { sha256 } from '../../base/hash';
import { forgetOldUploads } from '../../record/market/stored-files';
import { live, NO_REVIEWS } from '../../testing/live';
import { tamper, withOpenReview } from '../../testing/workspace';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { verifyWorkspace } from '../../views/evidence/verify';
import { readAttachment } from '../../views/proposals/view-proposal';
import { listPublicDocuments, publicDocument } from '../../views/public/documents';
import { STRANGER } from '../../views/public/reader';
import { proposeAction } from '../action/propose-actions';
import { proposeListing } from '../listing/propose-listing';
import { proposeDocument, proposeTakingDown } from './propose-document';

const pdf = (words) => ({ name: 'guideline.pdf', bytes: Buffer.from(`%PDF-1.4 ${words}`) });
const shown = async (reader = STRANGER) =>
  (await listPublicDocuments(reader)).map(({ title, isReplaced }) => `${title}${isReplaced ? ', earlier' : ''}`);

test('a document is public from its approval, has versions, goes with its index, and can be taken down', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  const put = (file) => proposeDocument({ actor, indexId: 'two', title: 'Guideline', file });
  await expect(put({ name: 'guideline.docx', bytes: Buffer.from('PK') })).rejects.toThrow('is not a PDF');
  const id = await put(pdf('one'));
  await expect(publicDocument({ reader: STRANGER, id })).rejects.toThrow('no such document');
  await approve(cast, id);
  expect(await publicDocument({ reader: STRANGER, id })).toEqual({ name: 'Guideline.pdf', bytes: pdf('one').bytes });
  await expect(put(pdf('one'))).rejects.toThrow('already');

  const second = await put(pdf('two'));
  await approve(cast, second);
  expect(await shown()).toEqual(['Guideline', 'Guideline, earlier']);
  await approve(cast, await proposeTakingDown({ actor, documentId: second, reason: 'It was a draft.' }));
  expect(await shown()).toEqual(['Guideline']);
  await expect(publicDocument({ reader: STRANGER, id: second })).rejects.toThrow('no such document');

  await approve(cast, await proposeListing({ actor, indexId: 'two', private: true, identifiers: [] }));
  expect([await shown(), await shown({ seesPrivate: true })]).toEqual([[], ['Guideline']]);
});

test("an issuer's notice stays through an amendment and a week, is in the evidence, and is verified", async () => {
  const cast = await withOpenReview({ tampering: true, upTo: '2021-03-09' });
  const actor = cast.analyst;
  const file = { name: '../notice.txt', bytes: Buffer.from('Two for one.') };
  const split = (ratio) => ({ id: 'A', type: 'split', ex_date: '2021-03-12', ratio });
  const proposalId = await proposeAction({
    actor,
    action: split('2'),
    follows: await proposeAction({ actor, action: split('3'), file }),
  });
  await tamper(`UPDATE "StoredFile" SET at = now() - interval '8 days'`);
  await forgetOldUploads();
  expect(await readAttachment({ actor: cast.members[0], proposalId })).toEqual(file);

  const pack = await exportPack({ actor, indexId: 'two' });
  expect(String(Buffer.from(unzipSync(pack.bytes)[`attachments/${sha256(file.bytes)}.txt`]))).toBe('Two for one.');
  await replayPack(pack);
  await verifyWorkspace({ actor: OPERATOR });
  await tamper(`UPDATE "StoredFile" SET bytes = 'Three for one.' WHERE sha256 = '${sha256(file.bytes)}'`);
  await expect(verifyWorkspace({ actor: OPERATOR })).rejects.toThrow('notice.txt, which is attached to');
});
