import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { expect, test } from 'vitest';
import { withWorkspace } from '../cli/open-workspace';
import { folderWith } from '../testing/command';
import { OPERATOR } from './base/access';
import { backUp, restore } from './base/database/backup';
import { migrate } from './base/database/migrate';
import { change, db, disconnect, LOCKS } from './base/db';
import { databaseFault, isLostDatabase } from './base/errors';
import { QUEUES } from './base/queue';
import { ensureWorkspace } from './base/workspace';
import { openJobs } from './jobs/worker';
import { newCast, twoIndex } from './testing/cast';
import { newDatabase, sql } from './testing/workspace';
import { verifyWorkspace } from './views/evidence/verify';

const withQuery = (query) => (process.env.DATABASE_URL += `?${new URLSearchParams(query)}`);
const own = (statement) =>
  sql(
    statement.replace('THIS', new URL(process.env.DATABASE_URL).pathname.slice(1)),
    process.env.DATABASE_URL.split('?')[0],
  );

/** As a command opens it. */
async function opened() {
  await withWorkspace({ use: 'write' }, async () => (await openJobs()).stop());
  return twoIndex(await newCast(), { upTo: '2021-03-09' });
}

test("on a server in Berlin, with options of the address's own, a time is stored as the moment that it is", async () => {
  await newDatabase();
  await own(`ALTER DATABASE THIS SET TimeZone = 'Europe/Berlin'`);
  withQuery({ options: '-c statement_timeout=54321 -c TimeZone=Asia/Tokyo' });
  await ensureWorkspace({ demo: false });
  const [{ at }] = await own('SELECT at FROM "AuditEntry"');
  expect(at).toEqual((await db().auditEntry.findFirst()).at);
  expect(await db().$queryRaw`SELECT current_setting('statement_timeout') AS kept`).toEqual([{ kept: '54321ms' }]);
});

test.each([
  ['its address', () => withQuery({ schema: 'indices' })],
  ['its search path', () => own('CREATE SCHEMA indices; ALTER DATABASE THIS SET search_path = indices')],
])("a workspace keeps to the schema that %s names, and its backup leaves a stranger's table out", async (_, choose) => {
  await newDatabase('template0');
  await choose();
  await opened();
  expect(
    await own(`SELECT DISTINCT schemaname FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')`),
  ).toEqual([{ schemaname: 'indices' }]);
  await own('CREATE TABLE indices.invoices AS SELECT 1 AS id');
  const file = path.join(folderWith({}), 'it.backup');
  await backUp(process.env.DATABASE_URL, file);
  const { head } = await verifyWorkspace({ actor: OPERATOR });

  await disconnect();
  await newDatabase('template0');
  await restore(process.env.DATABASE_URL, file);
  expect(await verifyWorkspace({ actor: OPERATOR })).toMatchObject({ head });
  expect(await own(`SELECT FROM pg_tables WHERE tablename = 'invoices'`)).toEqual([]);
});

test('the server ends a change whose process has frozen, and nothing of it is stored', async () => {
  await newDatabase();
  const limit = () =>
    change(() => db().$queryRaw`SELECT current_setting('idle_in_transaction_session_timeout') AS value`);
  expect(await limit()).toEqual([{ value: '2min' }]);
  await disconnect();
  withQuery({ options: '-c idle_in_transaction_session_timeout=500' });
  const frozen = change(async () => {
    await db().committee.create({ data: { name: 'Half' } });
    // This needs the lock that the change holds.
    await own(`SELECT pg_advisory_xact_lock(${LOCKS.change})`);
    await db().committee.count();
  });
  expect(isLostDatabase(await frozen.catch((error) => error))).toBe(true);
  expect(await db().committee.count()).toBe(0);
});

test('a database that is gone, full or out of connections is known by its code', async () => {
  await newDatabase();
  const failure = async (url, query = 'SELECT 1') => {
    await disconnect();
    process.env.DATABASE_URL = url;
    return [
      await db()
        .$executeRawUnsafe(query)
        .catch((error) => error),
      await sql(query, url).catch((error) => error),
    ];
  };
  const url = process.env.DATABASE_URL;
  const role = `role_${randomUUID().slice(0, 8)}`;
  await own(`CREATE ROLE ${role} LOGIN PASSWORD 'secret' CONNECTION LIMIT 0`);
  const raise = (code) => `DO $$ BEGIN RAISE 'Verbindung beendet' USING ERRCODE = '${code}'; END $$`;
  for (const [errors, words] of [
    [await failure(`postgresql://quorum@/quorum?host=${folderWith({})}`), 'was lost'],
    [await failure(Object.assign(new URL(url), { username: role, password: 'secret' }).href), 'was lost'],
    [await failure(url, raise('57P03')), 'was lost'],
    [await failure(url, raise('53100')), 'disk is full'],
    [['ENOTFOUND', 'EAI_AGAIN'].map((code) => Object.assign(new Error(), { code })), 'was lost'],
  ])
    expect(errors.map(databaseFault)).toEqual([expect.stringContaining(words), expect.stringContaining(words)]);
  const others = [
    ...(await failure(url, `SELECT 'Connection terminated'::int`)),
    Object.assign(new Error(), { code: 'ENOENT', syscall: 'open' }),
  ];
  expect(others.map(databaseFault)).toEqual([undefined, undefined, undefined]);
});

test('a migration that differs from the one that was applied is refused, and an old queue gets the present settings', async () => {
  await newDatabase();
  await own(`UPDATE pgboss.queue SET retry_limit = 99 WHERE name = 'upload'`);
  await (await openJobs()).stop();
  expect(await own(`SELECT retry_limit FROM pgboss.queue WHERE name = 'upload'`)).toEqual([
    { retry_limit: QUEUES.upload.retryLimit },
  ]);
  await own(`UPDATE _prisma_migrations SET checksum = 'other' WHERE migration_name LIKE '%editions'`);
  await expect(migrate(process.env.DATABASE_URL)).rejects.toThrow('20261224000000_editions is not the one');
});
