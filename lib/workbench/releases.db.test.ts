import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { approve } from '../demo/decide-review';
import { playNextDay } from '../demo/play-day';
import { themeOf, variantsOf } from '../engine/rulebook/family';
import { isBasket } from '../engine/rulebook/kind';
import { fileAt, marketFiles } from '../files/market-folder';
import { hasShared, needingShared, shared } from '../testing/shared';
import { OPERATOR } from './base/access';
import { REGISTERS } from './base/audit-actions';
import { restore } from './base/database/backup';
import { db } from './base/db';
import { matterOf } from './deciding/kind';
import { openCorrection } from './decisions/correction/stored-correction';
import { viewBackTest } from './decisions/rulebook/back-test';
import { viewDraft } from './decisions/rulebook/drafts';
import { openJobs } from './jobs/worker';
import { kindOf } from './kinds/kinds';
import { activePeople, findPerson } from './people/find-people';
import { levelsOf } from './record/indices/levels';
import { findIndices, getIndex } from './record/indices/stored-index';
import { latestSubmission, submissionsOf } from './record/proposals/proposal';
import { reviewsOf } from './record/reviews/stored-review';
import { findCorrections } from './running/daily/find-corrections';
import { runIndices } from './running/daily/run-index';
import { importMarket } from './running/imports/import-market';
import { viewUpload } from './running/imports/uploads';
import { runAndRead } from './testing/cast';
import { proposeCorrection } from './testing/live';
import { newDatabase } from './testing/workspace';
import { viewAgenda } from './views/agenda';
import { exportPack } from './views/evidence/export-pack';
import { readRegister } from './views/evidence/registers';
import { replayPack } from './views/evidence/replay-pack';
import { verifyWorkspace } from './views/evidence/verify';
import { viewDay } from './views/indices/view-day';
import { viewIndex } from './views/indices/view-index';
import { viewAnnouncement } from './views/proposals/view-announcements';
import { viewProposal } from './views/proposals/view-proposal';
import { listPublications } from './views/public/publications';
import { viewDecision } from './views/reviews/view-decision';
import { viewPool } from './views/reviews/view-pool';
import { viewRelevance } from './views/reviews/view-relevance';
import { viewWhatIf } from './views/reviews/what-if';

// testing/releases/1 was stored by commit 1982604, from invented data: six indices, and every kind of proposal that it had.
const released = (name) => path.join(import.meta.dirname, 'testing', 'releases', '1', name);
const expected = JSON.parse(readFileSync(released('expected.json'), 'utf8'));

async function restored(file) {
  await newDatabase('template1');
  await restore(process.env.DATABASE_URL, file);
  await (await openJobs()).stop();
  return (await activePeople()).find(({ roles }) => roles.includes('analyst'));
}

const verify = () => verifyWorkspace({ actor: OPERATOR });
const running = async () =>
  (await findIndices({ run: { status: { not: 'ended' } } })).sort(
    (a, b) => Number(isBasket(b.rulebook)) - Number(isBasket(a.rulebook)),
  );

/** Opens whatever reads a JSON column. */
async function readEverything(actor) {
  await viewAgenda({ actor });
  for (const register of REGISTERS) await readRegister({ actor, register });
  for (const proposal of await db().proposal.findMany()) {
    const kind = kindOf(proposal);
    for (const submission of await submissionsOf(proposal.id)) matterOf(kind, proposal, submission);
    if (!kind.path) await viewProposal({ actor, proposalId: proposal.id });
  }
  for (const { slug } of await db().announcement.findMany()) await viewAnnouncement({ actor, slug });
  await listPublications();
  for (const { id } of await db().upload.findMany()) await viewUpload({ actor, uploadId: id });
  for (const { id } of await db().backTest.findMany()) await viewBackTest({ actor, id });
  for (const index of await findIndices()) {
    const { latest } = await viewIndex({ actor, indexId: index.id });
    await viewDay({ actor, indexId: index.id, day: latest.day });
    for (const { scheduledDay } of await reviewsOf(index)) {
      const ref = { actor, indexId: index.id, scheduledDay };
      await viewDecision(ref);
      await viewPool(ref);
      if (themeOf(index.rulebook)) await viewRelevance(ref);
      if (index.rulebook.kind === 'basket') await viewWhatIf({ ...ref, changes: { thresholds: {}, without: [] } });
    }
  }
}

describe('what the first release stored', () => {
  test('a workspace restores, verifies, opens whole, and runs a further day', async () => {
    const actor = await restored(released('workspace.backup'));
    expect(await verify()).toEqual(expected.verified);
    await readEverything(actor);

    // The first edition gave the overlays levels through their underlying's disruption, and left out a takeover's cash.
    await findCorrections();
    const corrections = await db().proposal.findMany({
      where: { kind: 'correction', status: 'draft' },
      orderBy: { indexId: 'asc' },
    });
    expect(corrections.map(({ title }) => title)).toEqual([
      'Ended Long Short Index: correction from 30 Mar 2021',
      'List Index: correction from 14 Apr 2021',
      'Long Short Index: correction from 30 Mar 2021',
      'Ruled Index: correction from 14 Apr 2021',
      'Volatility Target Index: correction from 30 Mar 2021',
    ]);
    for (const { indexId } of corrections) {
      const { proposalId } = await proposeCorrection(actor, false, undefined, indexId);
      const { electorate } = (await latestSubmission(proposalId)).policy;
      await approve({ analyst: actor, members: await Promise.all(electorate.map((id) => findPerson(id))) }, proposalId);
    }

    await importMarket({ actor, source: 'the next day', files: await marketFiles(released('next-day')) });
    const levels = {};
    for (const { id, rulebook } of await running()) {
      const index = await runAndRead(id);

      expect([index.lastDay, index.run.status], id).toEqual([expected.nextDay, 'idle']);
      levels[id] = {};
      for (const variant of variantsOf(rulebook)) levels[id][variant] = (await levelsOf(index, variant)).at(-1).level;
    }
    // The list still holds the company that was taken over, so its cash counts from now on, there and in the overlay on it.
    const { list, 'long-short': _onList, ...others } = expected.levels;
    expect(levels).toMatchObject(others);
    const { account } = await viewDay({ actor, indexId: 'list', day: expected.nextDay });
    expect(account.lines).toContainEqual(
      expect.objectContaining({ points: expect.closeTo(levels.list.GTR - list.GTR, 0) }),
    );
    await verify();
    await replayPack(await exportPack({ actor, indexId: 'long-short' }));
  });

  test('an evidence pack replays', async () => {
    expect(await replayPack(await fileAt(released('evidence.zip')))).toMatchObject(expected.replayed);
  });

  test.skipIf(!hasShared)(
    needingShared('a troubled demo restores, verifies, replays, and runs a further day'),
    async () => {
      const actor = await restored(shared('releases', '1982604', 'troubled.backup'));
      await verify();
      await readEverything(actor);
      await replayPack(await exportPack({ actor, indexId: 'demo-leaders' }));

      expect((await viewAgenda({ actor })).tasks.map(({ title }) => title)).toContainEqual(
        expect.stringMatching(/Smart Cars.*: its built-in rulebook has been corrected/),
      );
      expect((await viewDraft({ actor, indexId: 'smart-cars', shipped: 'smart-cars' })).yaml).toContain(
        'exitPrice: market',
      );

      expect(await playNextDay({ actor })).toBe('2027-01-08');
      await runIndices({ indexIds: (await running()).map(({ id }) => id) });
      expect((await getIndex('smart-cars')).lastDay).toBe('2027-01-07');
      // It was to end on a day of its disruption; and an overlay was published on the stale level of a suspended leg.
      expect(await getIndex('nanotechnology')).toMatchObject({ lastDay: '2027-01-04', run: { status: 'ended' } });
      expect((await openCorrection('euro-premia')).title).toContain('from 30 Dec 2026');
      await verify();
    },
  );
});
