import { chmodSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { folderWith } from '../../../testing/command';
import { startEmbeddedPostgres } from './embedded-postgres';
import { packagedFolder, postgresFolder, versionIn } from './postgres-programs';

/** A folder whose programs do nothing but tell a version. */
function installation(version, programs = ['initdb', 'pg_ctl', 'postgres']) {
  const script = `#!/bin/sh\necho "postgres (PostgreSQL) ${version}"\n`;
  const folder = folderWith(Object.fromEntries(programs.map((name) => [name, script])));
  for (const name of programs) chmodSync(path.join(folder, name), 0o755);
  return folder;
}

beforeEach(() => void vi.stubEnv('QUORUM_POSTGRES', ''));
afterEach(() => void vi.unstubAllEnvs());

test('a new workspace takes the first installed server that is recent enough, and the package only without one', async () => {
  const unfit = ['/no/such/folder', installation('18.1', ['initdb', 'pg_ctl']), installation('14.12')];
  const debian = installation('15.18 (Debian 15.18-0+deb12u1)');
  expect(await postgresFolder(undefined, [...unfit, debian, installation('18.6')])).toBe(debian);
  expect(await postgresFolder(undefined, unfit)).toContain('@embedded-postgres');
});

test('existing data gets the version that made it, or an error that names that version', async () => {
  const [older, same, newer] = ['15.18', '17.10', '18.6'].map((version) => installation(version));
  expect(await postgresFolder(17, [older, newer, same])).toBe(same);
  expect(await postgresFolder(17, [older, newer])).toContain('@embedded-postgres');
  await expect(postgresFolder(16, [older, newer])).rejects.toThrow(/made by PostgreSQL 16 .* Install it/);
});

test('a folder that is set comes first, and is never passed over for another', async () => {
  const [set, other] = [installation('18.6'), installation('17.10')];
  vi.stubEnv('QUORUM_POSTGRES', set);
  expect(await postgresFolder(undefined, [other])).toBe(set);
  await expect(postgresFolder(17, [other])).rejects.toThrow(`${set} holds version 18`);
  vi.stubEnv('QUORUM_POSTGRES', '/no/such/folder');
  await expect(postgresFolder(undefined, [other])).rejects.toThrow('/no/such/folder holds no server that runs');
});

test('a workspace that the package made still opens once another version is installed', async () => {
  const home = folderWith({});
  async function ask(sql) {
    const { url, stop } = await startEmbeddedPostgres(home);
    const client = new pg.Client(url);
    try {
      await client.connect();
      return (await client.query(sql)).rows;
    } finally {
      await client.end();
      await stop();
    }
  }

  vi.stubEnv('QUORUM_POSTGRES', await packagedFolder());
  await ask("CREATE TABLE kept AS SELECT 'a level' AS what");
  expect(readFileSync(path.join(home, 'postgres/data/PG_VERSION'), 'utf8')).toBe('17\n');

  vi.stubEnv('QUORUM_POSTGRES', '');
  vi.stubEnv('PATH', [installation('18.6'), process.env.PATH].join(path.delimiter));
  expect(versionIn(await postgresFolder())).toBe(18);
  expect(await ask('SELECT what FROM kept')).toEqual([{ what: 'a level' }]);
  rmSync(home, { recursive: true });
});
