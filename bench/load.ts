import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { cookieOf } from '../e2e/actions';
import { Chance } from '../lib/demo/chance';
import { clearFlags } from '../lib/demo/decide-review';
import { indexPath, reviewPath } from '../lib/wording/paths';
import { db } from '../lib/workbench/base/db';
import { DEFAULT_COMMITTEE } from '../lib/workbench/base/workspace';
import { startBackTest } from '../lib/workbench/decisions/rulebook/back-test';
import { Prisma } from '../lib/workbench/generated/client';
import { getIndex } from '../lib/workbench/record/indices/stored-index';
import { person, submit } from '../lib/workbench/testing/cast';
import { LAST_DAY } from './markets';
import { median, milliseconds, percentile, report } from './measure';
import { addVariation, fetched, ofList, settled, withServer } from './workspace';

const [USERS, SECONDS] = [20, 30];

await withServer(1000, async (server, cast) => {
  const actor = cast.analyst;
  // Its August review is open, as its data ends between the selection and the rebalance.
  const rules = `${ofList(0)}\nschedule: { months: [2, 5, 8, 11] }`;
  await addVariation(cast, 'main', '2009-08-14', '2019-08-12', rules);
  for (let index; (index = await getIndex('main')).run.status === 'held'; await settled())
    await clearFlags(cast, index);
  for (let list = 1; list < 9; list++) await addVariation(cast, `other${list}`, '2017-08-14', LAST_DAY, ofList(list));
  await submit(actor, {
    indexId: 'main',
    scheduledDay: '2019-08-16',
  });
  const pages = ['/', indexPath('main'), reviewPath('main', '2019-08-16', 'weights')];
  const cookies = [];
  for (let i = 0; i < USERS; i++)
    cookies.push(
      await cookieOf(await person(`User${i}`, [i % 2 ? 'analyst' : 'member'], i % 2 ? [] : [DEFAULT_COMMITTEE])),
    );
  for (const cookie of cookies) for (const page of pages) await fetched(server.url + page, { headers: { cookie } });

  // Each user opens the next page 1 to 3 s after the last has come. Back-tests keep the worker busy throughout.
  for (let i = 0; i < 60; i++) await startBackTest({ actor, yaml: 'extends: us-500\nid: draft\nname: Draft' });
  const chance = new Chance(1);
  const times = pages.map((): number[] => []);
  const until = Date.now() + SECONDS * 1000;
  await Promise.all(
    cookies.map(async (cookie, user) => {
      for (let n = user; Date.now() < until; n++) {
        await sleep(chance.between(n === user ? 0 : 1000, 3000));
        times[n % pages.length].push(
          await milliseconds(() => fetched(server.url + pages[n % pages.length], { headers: { cookie } })),
        );
      }
    }),
  );
  const { count } = await db().backTest.deleteMany({ where: { result: { equals: Prisma.DbNull } } });
  if (count === 0) throw new Error('The back-tests ran out before the users did');
  report(
    `${USERS} users during a back-test`,
    times.flat(),
    `95% within ${Math.round(percentile(times.flat(), 0.95))} ms (medians of Home, Index and Review: ${times.map((each) => Math.round(median(each))).join(', ')} ms)`,
  );
  await sleep(5000);

  for (const encoding of ['gzip', 'identity']) {
    const options = { agent: new Agent({ keepAlive: true }), headers: { 'Accept-Encoding': encoding } };
    const status = (): Promise<number | undefined> =>
      new Promise((resolve) =>
        get(`${server.url}/api/v1/indices/main/levels`, options, (response) =>
          response.resume().on('end', () => resolve(response.statusCode)),
        ).on('error', () => resolve(undefined)),
      );
    const statuses: (number | undefined)[] = [];
    const began = performance.now();
    await Promise.all(
      Array.from({ length: 32 }, async () => {
        while (performance.now() - began < 15_000) statuses.push(await status());
      }),
    );
    options.agent.destroy();
    console.log(
      `the public levels route, 1,000 levels, 32 connections, ${encoding}: ${Math.round((statuses.length * 1000) / (performance.now() - began))} requests a second, ${statuses.filter((each) => each !== 200).length} errors`,
    );
  }
});
