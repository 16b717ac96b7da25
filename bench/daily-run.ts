import type { Server } from '../e2e/server';
import type { Cast } from '../lib/demo/decide-review';
import type { Day } from '../lib/engine/day';
import { db, toDate } from '../lib/workbench/base/db';
import { loadMarket } from '../lib/workbench/record/market/load-market';
import { importing } from '../lib/workbench/testing/cast';
import { LAST_DAY } from './markets';
import { milliseconds, report } from './measure';
import { addVariation, ofList, settled, withServer } from './workspace';

const [INDICES, LISTS, DAYS] = [1000, 10, 7];

/** Ten indices are back-tested for real, and their rows are copied: back-testing a thousand would take most of an hour. */
async function copyIndices(): Promise<void> {
  const copies = `generate_series(1, ${INDICES / LISTS - 1}) AS n`;
  const id = (column: string): string => `${column} || '-' || n`;
  for (const statement of [
    `INSERT INTO "Index" (id, "liveDate", "committeeId") SELECT ${id('id')}, "liveDate", "committeeId" FROM "Index", ${copies}`,
    `INSERT INTO "RulebookVersion" SELECT ${id('"indexId"')}, version, "effectiveFrom", content || jsonb_build_object('id', ${id('"indexId"')}), ${id('hash')} FROM "RulebookVersion", ${copies}`,
    `INSERT INTO "Run" ("indexId", status, "checkedVersion", "checkedEdition") SELECT ${id('"indexId"')}, status, "checkedVersion", "checkedEdition" FROM "Run", ${copies}`,
    `INSERT INTO "Level" SELECT ${id('"indexId"')}, variant, day, revision, level, divisor, "backTested", '{}', "marketVersion", "rulebookVersion" FROM "Level", ${copies}`,
    `INSERT INTO "Checkpoint" ("indexId", day, "workingDay", states, components) SELECT ${id('"indexId"')}, day, "workingDay", states, components FROM "Checkpoint", ${copies} ORDER BY id`,
    // Or the database would tidy up after the copy while the run is timed.
    'VACUUM ANALYZE',
    'CHECKPOINT',
  ])
    await db().$executeRawUnsafe(statement);
}

interface Workspace {
  server: Server;
  cast: Cast;
  times: number[];
}

const withHistoryFrom = (start: Day, work: (workspace: Workspace) => Promise<void>): Promise<void> =>
  withServer(LISTS * 100, async (server, cast) => {
    for (let list = 0; list < LISTS; list++) await addVariation(cast, `list${list}`, start, LAST_DAY, ofList(list));
    await copyIndices();
    await work({ server, cast, times: [] });
  });

/** Imports the closes of the nth day after the generated ones, and waits for every level. */
async function timeDay({ server, cast, times }: Workspace, n: number): Promise<void> {
  await server.connect();
  const { market } = await loadMarket();
  const day = market.calendars.get('XNYS').shift(LAST_DAY, n);
  const closes = market.listings.map(
    (listing) =>
      `${day},${listing.id},${listing
        .closeBefore(day)
        ?.times(1000 + n)
        .div(1000)
        .toFixed(2)}`,
  );
  times.push(
    await milliseconds(async () => {
      await importing(cast.analyst, { prices: `date,id,close\n${closes.join('\n')}` });
      await settled();
    }),
  );
  const published = await db().checkpoint.count({ where: { day: toDate(day) } });
  if (published !== INDICES) throw new Error(`Only ${published} indices have a level on ${day}`);
}

await withHistoryFrom('2018-08-14', (young) =>
  withHistoryFrom('2009-08-14', async (old) => {
    // In turns, so that a busy moment on the machine falls on both alike.
    for (let n = 1; n <= DAYS; n++) for (const workspace of [young, old]) await timeDay(workspace, n);
    for (const [history, { times }] of Object.entries({ 'one year': young, 'ten years': old }))
      report(
        `the day's import and run of ${INDICES} indices, with ${history} of history`,
        times,
        `from ${Math.round(Math.min(...times))} to ${Math.round(Math.max(...times))} ms`,
      );
  }),
);
