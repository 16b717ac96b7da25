import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Calendars } from '../../../engine';
import { marketFiles } from '../../../files/market-folder';
import { loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { hasShared, needingShared, shared, sharedRows } from '../../../testing/shared';
import { db } from '../../base/db';
import { addIndex } from '../../decisions/launch/add-index';
import { levelsOf } from '../../record/indices/levels';
import { findIndices, getIndex } from '../../record/indices/stored-index';
import { audited, runApprovingAll } from '../../testing/cast';
import { csvRows } from '../../testing/files';
import { newWorkspace } from '../../testing/workspace';
import { exportPack } from '../../views/evidence/export-pack';
import { replayPack } from '../../views/evidence/replay-pack';
import { importMarket } from '../imports/import-market';
import { runIndices } from './run-index';

const [LIVE, LAST] = ['2016-01-04', '2016-12-30'];
const expectedLevels = (name) =>
  sharedRows(
    ['expected/corrected', 'expected']
      .map((folder) => `${folder}/invented-world/${name}.levels.csv`)
      .find((file) => existsSync(shared(file))),
  )
    .filter(([day]) => day <= LAST)
    .map(([day, level]) => ({ day, level }));

// It takes minutes, and is part of `npm run test:long`.
describe.skipIf(!hasShared || !process.env.QUORUM_LONG)(needingShared('the invented world'), () => {
  test(
    'a year of all five indices, day by day through the workspace, gives the expected levels',
    { timeout: 900_000 },
    async () => {
      const cast = await newWorkspace();
      const actor = cast.analyst;
      await importMarket({ actor, source: 'invented-world', files: await marketFiles(shared('data/invented-world')) });
      for (const id of ['3d-printing', 'nanotechnology', 'smart-cars', 'growth-prospects-vt', 'euro-premia']) {
        const [{ day: startDate }] = expectedLevels(id === 'nanotechnology' ? `${id}-NTR` : id);
        await addIndex({ actor, family: loadShippedRulebook(id), startDate, liveDate: LIVE });
      }

      const ids = (await findIndices())
        .map(({ id }) => id)
        .sort((a, b) => Number(a === 'euro-premia') - Number(b === 'euro-premia'));
      for (const day of new Calendars().get('WEEKDAYS').openDays(LIVE, LAST)) {
        await runIndices({ indexIds: ids, until: day });
        const undecided = await db().proposal.count({ where: { kind: 'review', status: 'draft' } });
        const behind = await findIndices({ run: { status: { not: 'idle' } } });
        for (const id of ids)
          if (undecided || behind.some((index) => index.id === id)) await runApprovingAll(cast, id, day);
      }

      for (const id of ids) {
        const index = await getIndex(id);
        for (const variant of index.rulebook.variants ?? ['ER']) {
          expect(await levelsOf(index, variant), `${id} ${variant}`).toEqual(
            expectedLevels(id === 'nanotechnology' ? `${id}-${variant}` : id),
          );
        }
      }
      // 12 and 4 for Euro Premia's baskets, 2 each for 3D Printing and Nanotechnology, and 1 for Smart Cars.
      expect(await db().proposal.count({ where: { kind: 'review', status: 'in_effect' } })).toBe(21);
      expect(await db().proposal.count({ where: { kind: 'correction' } })).toBe(0);
      expect(await audited('day.accept')).toBeGreaterThan(0);

      const { tables } = await replayPack(await exportPack({ actor, indexId: 'euro-premia' }));
      expect(csvRows(tables.levels).map(({ date, level }) => ({ day: date, level }))).toEqual(
        expectedLevels('euro-premia'),
      );
    },
  );
});
