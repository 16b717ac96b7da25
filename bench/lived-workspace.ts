import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { approveImports } from '../lib/demo/decide-review';
import { lastAtMost } from '../lib/engine/collections';
import { dayNumber, type Day } from '../lib/engine/day';
import { Market } from '../lib/engine/market/market';
import { readMarketFolder } from '../lib/files/market-folder';
import { loadRulebookText } from '../lib/files/rulebooks/load-rulebook';
import { fileOfRows } from '../lib/files/tables/templates';
import { startEmbeddedPostgres } from '../lib/workbench/base/database/embedded-postgres';
import { migrate } from '../lib/workbench/base/database/migrate';
import { disconnect } from '../lib/workbench/base/db';
import { addIndex } from '../lib/workbench/decisions/launch/add-index';
import { openJobs } from '../lib/workbench/jobs/worker';
import { textAt } from '../lib/workbench/record/market/new-rows';
import { importing, newCast, runApprovingAll } from '../lib/workbench/testing/cast';
import { exportPack } from '../lib/workbench/views/evidence/export-pack';
import { generatedMarket } from './markets';

import { ofList } from './workspace';

const LIVE_DATE = '2014-08-14';
const DAYS_IN_MONTH = 21;

/** One index of all 500 securities and four of a hundred, each reviewed twice a year. */
const RULES = ['', ...[1, 2, 3, 4].map(ofList)].map(
  (own, i) => `extends: us-500\nid: index${i}\nname: Index ${i}\nschedule: { months: [3, 9] }\n${own}`,
);

function closesOn({ listings }: Market, days: readonly Day[]): string {
  const lines = days.flatMap((day) =>
    listings.map(({ id, prices }) => {
      const at = lastAtMost(prices.days, dayNumber(day));
      return `${day},${id},${textAt(prices.closes, at)},${textAt(prices.volumes, at)}`;
    }),
  );
  return `date,id,close,volume\n${lines.join('\n')}`;
}

/** Each day has its own import of closes and its own runs. A month's dividends and splits come, and are approved, ahead. */
async function live(count: number, pack: string): Promise<void> {
  const market = new Market(await readMarketFolder(await generatedMarket(500)));
  const calendar = market.calendars.get('XNYS');
  const cast = await newCast();
  const actor = cast.analyst;
  const [start, eve] = [calendar.shift(LIVE_DATE, -3), calendar.shift(LIVE_DATE, -1)];
  const actionsIn = (after: Day, upTo: Day): string =>
    fileOfRows('actions', market.actions.between(after, upTo)).bytes.toString();
  const tables = (['securities', 'shares', 'lists', 'withholding'] as const).map((table) => [
    table,
    fileOfRows(table, market.data[table] ?? []).bytes.toString(),
  ]);
  await importing(actor, {
    ...Object.fromEntries(tables),
    prices: closesOn(market, calendar.openDays('2014-07-15', eve)),
    actions: actionsIn('2014-07-15', eve),
  });
  for (const yaml of RULES)
    await addIndex({ actor, family: loadRulebookText(yaml), startDate: start, liveDate: LIVE_DATE });
  for (let n = 0; n <= count; n++) {
    const day = calendar.shift(eve, n);
    if (n > 0) await importing(actor, { prices: closesOn(market, [day]) });
    for (const i of RULES.keys()) {
      const { lastDay, run } = await runApprovingAll(cast, `index${i}`, undefined);
      if (lastDay !== day) throw new Error(`Index ${i} has no level on ${day}: ${JSON.stringify(run)}`);
    }
    if (n % DAYS_IN_MONTH === 0 && n < count) {
      await importing(actor, { actions: actionsIn(day, calendar.shift(day, DAYS_IN_MONTH)) });
      await approveImports(cast);
      console.error(`Lived ${n} of ${count} days`);
    }
  }
  writeFileSync(pack, (await exportPack({ actor, indexId: 'index0' })).bytes);
}

/** A workspace that has lived so many days, and the pack of its largest index. It is made once, and kept among the temporary files. */
export async function livedWorkspace(days: number): Promise<{ home: string; pack: string }> {
  const home = path.join(tmpdir(), `quorum-bench-lived-${days}`);
  const pack = path.join(home, 'pack.zip');
  if (existsSync(pack)) return { home, pack };
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home);
  const postgres = await startEmbeddedPostgres(home);
  process.env.DATABASE_URL = postgres.url;
  try {
    await migrate(postgres.url);
    await (await openJobs()).stop();
    await live(days, pack);
  } finally {
    await disconnect();
    await postgres.stop();
  }
  return { home, pack };
}
