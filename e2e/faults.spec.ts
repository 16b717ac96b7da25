import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@playwright/test';
import pg from 'pg';
import { Chance } from '../lib/demo/chance';
import { Calendars } from '../lib/engine/calendar/calendars';
import { folderWith, quorum, QUORUM } from '../lib/testing/command';
import { OPERATOR } from '../lib/workbench/base/access';
import { freePort, startEmbeddedPostgres } from '../lib/workbench/base/database/embedded-postgres';
import { runningProcess } from '../lib/workbench/base/database/processes';
import { db, disconnect, toDate } from '../lib/workbench/base/db';
import { HEAVY_BYTES } from '../lib/workbench/base/heavy';
import { isHealthy } from '../lib/workbench/base/workspace';
import { writeNotice } from '../lib/workbench/decisions/announcement/write-announcement';
import { createApiKey, SCOPES } from '../lib/workbench/people/api-keys';
import { getAnnouncement } from '../lib/workbench/record/announcements/stored-announcement';
import { getIndex } from '../lib/workbench/record/indices/stored-index';
import { audited, newCast, pricesUpTo, twoIndex } from '../lib/workbench/testing/cast';
import { verifyWorkspace } from '../lib/workbench/views/evidence/verify';
import { callAction, cookieOf } from './actions';
import { Server } from './server';

test.describe.configure({ mode: 'serial' });

/** `npm run test:long` runs the long form. */
const KILLS = process.env.QUORUM_LONG ? 60 : 6;
const SEED = Number(process.env.QUORUM_SEED ?? 9);

const days = new Calendars().get('XNYS').openDays('2021-03-24', '2021-11-30');
const home = folderWith({});
const [webs, workers] = [
  [new Server(), new Server()],
  [new Server(), new Server()],
];
let postgres, cast, key;

test.beforeAll(async () => {
  postgres = await startEmbeddedPostgres(home);
  for (const each of [...webs, ...workers]) each.env = { DATABASE_URL: postgres.url, LOG_LEVEL: 'debug' };
  for (const each of workers) each.words = [QUORUM, 'worker'];
  // All at once, on a database that has no tables yet.
  await Promise.all([...webs.map((each) => each.start('--no-worker')), ...workers.map((each) => each.start())]);
  await disconnect();
  process.env.DATABASE_URL = postgres.url;
  cast = await twoIndex(await newCast(), {
    upTo: '2021-03-22',
    rules: 'schedule: { months: [12] }\nintraday: { from: "00:00", to: "23:59", seconds: 1 }',
  });
  key = { authorization: `Bearer ${await createApiKey({ actor: OPERATOR, name: 'Feed', scopes: [...SCOPES] })}` };
});
test.afterEach(() => {
  if (test.info().status !== 'passed') for (const { output } of workers) console.log(output.slice(-3000));
});
test.afterAll(async () => {
  await Promise.all([...webs, ...workers].map((each) => each.remove()));
  await postgres.stop();
  rmSync(home, { recursive: true });
});

test('two web processes share quotes, caches, sign-in limits and metrics through the database', async () => {
  const [one, two] = webs.map(({ url }) => url);
  const cookie = await cookieOf(cast.analyst);
  await fetch(`${one}/api/v1/quotes`, {
    method: 'POST',
    headers: key,
    body: JSON.stringify({ quotes: [{ id: 'A', price: '110' }] }),
  });
  expect(await (await fetch(`${two}/indices/two/intraday`, { headers: { cookie } })).json()).toMatchObject({
    level: '155.00',
  });

  const lastDay = async () => (await (await fetch(`${two}/api/v1/indices/two`)).json()).lastDate;
  expect(await lastDay()).toBe('2021-03-22');
  await fetch(`${one}/api/v1/imports?name=prices.csv`, {
    method: 'POST',
    headers: key,
    body: pricesUpTo('2021-03-23'),
  });
  await callAction(one, cookie, 'run', { indexId: 'two' });
  await expect.poll(lastDay).toBe('2021-03-23');

  const refusals = [];
  for (let i = 0; i < 11; i++) {
    const url = [one, two][i % 2];
    const first = await fetch(`${url}/api/auth/csrf`);
    const body = new URLSearchParams({
      ...(await first.json()),
      email: 'ann@example.test',
      password: 'a guess',
      json: 'true',
    });
    const headers = {
      cookie: first.headers
        .getSetCookie()
        .map((line) => line.split(';')[0])
        .join('; '),
      'x-forwarded-for': `192.0.2.${i}`,
    };
    refusals.push(
      decodeURIComponent(
        (await (await fetch(`${url}/api/auth/callback/password`, { method: 'POST', body, headers })).json()).url,
      ).includes('too many'),
    );
  }
  expect(refusals.indexOf(true)).toBe(10);
  expect(await db().attempt.count()).toBe(2);

  const metrics = await (await fetch(`${two}/metrics`, { headers: key })).text();
  expect(metrics).toContain('quorum_indices{status="idle"} 1');
  expect(metrics).toMatch(/quorum_request_seconds_count\{area="api",status="200"} \d/);
  const logged = webs[1].output
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(logged).toContainEqual(
    expect.objectContaining({ level: 'debug', method: 'GET', path: '/api/v1/indices/two', status: 200 }),
  );
});

async function kill({ process, output }) {
  expect(process.exitCode, `It has ended by itself:\n${output.slice(-3000)}`).toBeNull();
  process.kill('SIGKILL');
  await once(process, 'exit');
}

async function killAndRestart(server, ...flags) {
  await kill(server);
  // Its web process follows it, and frees the port.
  await expect(() => server.start(...flags)).toPass();
}

const FAULTS = {
  async 'a web process'(i) {
    const pids = () => [...webs[i].output.matchAll(/"webPid":(\d+)/g)].map(([, pid]) => Number(pid));
    const before = pids();
    process.kill(before.at(-1), 'SIGKILL');
    await expect.poll(() => pids().length).toBe(before.length + 1);
  },
  'a whole serve': (i) => killAndRestart(webs[i], '--no-worker'),
  'a worker': (i) => killAndRestart(workers[i]),
  'both workers': () => Promise.all(workers.map((each) => killAndRestart(each))),
  async 'the database'() {
    const pid = Number(readFileSync(path.join(home, 'postgres/data/postmaster.pid'), 'utf8').split('\n')[0]);
    const children =
      spawnSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
        .stdout?.split('\n')
        .filter(Boolean)
        .map(Number) ?? [];
    for (const each of [pid, ...children]) if (runningProcess(each)) process.kill(each, 'SIGKILL');
    await expect.poll(() => postgres.revive()).toBe(true);
    await expect.poll(isHealthy).toBe(true);
  },
};
FAULTS['the database again'] = FAULTS['the database'];

test(`nothing acknowledged is lost, doubled or halved in ${KILLS} kills`, async () => {
  test.setTimeout(KILLS * 60_000);
  const chance = new Chance(SEED);
  const [analyst, member] = await Promise.all([cast.analyst, cast.members[0]].map(cookieOf));
  const SERIES_ROWS = 1500;
  const cutOff = { import: 0, vote: 0, schedule: 0, run: 0 };

  for (let round = 0; round < KILLS; round++) {
    const [day, web] = [days[round], chance.oneOf([0, 1])];
    const [fault, strike] = Object.entries(FAULTS)[round % 6];
    const { url } = webs[web];
    const texts = { en: `Round ${round}`, de: `Runde ${round}` };
    const slug = await writeNotice({ actor: cast.analyst, effectiveDay: day, subject: texts, texts });
    const { hash } = await getAnnouncement(slug);
    const post = async (name, body) =>
      (await fetch(`${url}/api/v1/imports?name=${name}`, { method: 'POST', headers: key, body })).ok;
    // Every other file is large enough for a thread, and each fault meets both sizes in twelve rounds.
    const isHeavy = (round + Math.floor(round / 6)) % 2 === 0;
    const rows = Array.from(
      { length: SERIES_ROWS },
      (_, i) => `${day},${`S${i}`.padEnd(isHeavy ? HEAVY_BYTES / SERIES_ROWS : 0, '_')},1`,
    );
    const seriesRows = () => db().marketRow.count({ where: { table: 'series', key: { startsWith: day } } });
    const soon = () => new Date(Date.now() + 1100).toISOString().slice(0, 19);

    // Each step says whether it was acknowledged, and whether it is there.
    const steps = {
      import: [
        async () =>
          (await post('series.csv', `date,series,value\n${rows.join('\n')}`)) && post('prices.csv', pricesUpTo(day)),
        async () =>
          (await seriesRows()) === SERIES_ROWS && (await db().price.count({ where: { day: toDate(day) } })) === 3,
      ],
      run: [
        async () => !(await callAction(url, analyst, 'run', { indexId: 'two' })),
        async () => (await getIndex('two')).lastDay === day,
      ],
      vote: [
        async () => !(await callAction(url, member, 'vote', { hash, choice: 'approve' })),
        async () => (await db().vote.count({ where: { submission: { hash } } })) === 1,
      ],
      schedule: [
        async () => !(await callAction(url, analyst, 'schedule', { slug, local: soon(), zone: 'UTC' })),
        async () => (await db().publication.count({ where: { slug } })) === 1,
      ],
    };
    const acknowledged = new Set();
    const inTurn = async (...names) => {
      for (const name of names) {
        if (!(await steps[name][0]().catch(() => false))) return void cutOff[name]++;
        acknowledged.add(name);
      }
    };
    const work = Promise.all([inTurn('import', 'run'), inTurn('vote', 'schedule')]);
    await sleep(isHeavy ? chance.between(500, 5000) : chance.magnitude(30, 1800));
    await strike(web);
    await work;

    const where = `round ${round}, killing ${fault}, seed ${SEED}`;
    expect([0, SERIES_ROWS], where).toContain(await seriesRows());
    for (const [name, [send, isThere]] of Object.entries(steps)) {
      // What was not acknowledged is sent again, as a person would. What was must arrive by itself.
      if (!acknowledged.has(name))
        await expect.poll(async () => (await isThere()) || send(), `${name} again, ${where}`).toBe(true);
      await expect.poll(isThere, `${name}, ${where}`).toBe(true);
    }
    await verifyWorkspace({ actor: OPERATOR });
    expect(await db().level.count({ where: { day: toDate(day) } }), where).toBe(1);
    expect(
      [await audited('proposal.published'), await audited('vote.approve'), await audited('data.import')],
      where,
    ).toEqual([round + 1, round + 1, 2 * round + 4]);
  }
  console.log('Requests that a kill cut off:', cutOff);
  expect(await quorum(['verify'], { DATABASE_URL: postgres.url })).toMatchObject({ status: 0 });
});

test('a run that loses its database, or its worker for good, is finished with no process started again', async () => {
  const runsOf = ({ output }) => output.split('"job":"run-indices","msg":"a job is taken"').length;
  const strikes = [FAULTS['the database'], kill];
  for (const [i, strike] of strikes.entries()) {
    const day = days[KILLS + i];
    const pending = () => db().$queryRaw`SELECT name FROM pgboss.job WHERE state < 'completed'`;
    await expect.poll(pending).toEqual([]);

    // Keeps the run from storing its level, so that the kill is sure to find it at work.
    const obstacle = new pg.Client(postgres.url).on('error', () => {});
    await obstacle.connect();
    await obstacle.query('BEGIN; LOCK "Level" IN SHARE MODE');
    const before = workers.map(runsOf);
    const busy = () => workers.find((each, n) => runsOf(each) > before[n]);
    await fetch(`${webs[0].url}/api/v1/imports?name=prices.csv`, {
      method: 'POST',
      headers: key,
      body: pricesUpTo(day),
    });
    await expect
      .poll(async () => (await obstacle.query('SELECT FROM pg_locks WHERE NOT granted')).rowCount)
      .toBeGreaterThan(0);
    await strike(busy());
    await obstacle.end();

    await expect.poll(async () => (await getIndex('two')).lastDay).toBe(day);
    expect(workers.map(({ process }) => process.exitCode)).toEqual([null, null]);
  }
  await verifyWorkspace({ actor: OPERATOR });
});

test('a second serve, a port in use, stale locks and a database that is gone each get a clear message or recover', async () => {
  const server = new Server();
  try {
    await server.start();
    const refusal = async (env) => {
      const { status, stderr } = await quorum(['serve'], {
        QUORUM_HOME: server.home,
        PORT: String(await freePort()),
        ...env,
      });
      expect(status).toBe(1);
      return stderr;
    };
    expect(await refusal()).toMatch(/^Quorum is serving \S+ already, as process \d+\./);
    expect(await refusal({ PORT: String(server.port) })).toMatch(/^Port \d+ is in use/);
    expect(await refusal({ DATABASE_URL: `postgresql://quorum:hidden@127.0.0.1:${await freePort()}/quorum` })).toMatch(
      /^The database cannot be reached \([^@]+\)\. Check DATABASE_URL/,
    );

    const lock = path.join(server.home, 'postgres/data/postmaster.pid');
    const lines = readFileSync(lock, 'utf8');
    process.kill(Number(lines.split('\n')[0]), 'SIGKILL');
    await expect.poll(() => server.output).toContain('is up again');
    await expect.poll(async () => (await fetch(`${server.url}/healthz`)).status).toBe(200);

    // As after a power cut: both locks name a number that another process has now.
    await server.stop();
    writeFileSync(lock, lines.replace(/^\d+/, process.pid));
    writeFileSync(path.join(server.home, 'serve.pid'), `${process.pid}\n1\n`);
    await server.start();
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
  } finally {
    await server.remove();
  }
});
