import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { startEmbeddedPostgres } from '../workbench/base/database/embedded-postgres';
import { migrate } from '../workbench/base/database/migrate';
import { disconnect } from '../workbench/base/db';
import { openJobs } from '../workbench/jobs/worker';

/** One real PostgreSQL for all database tests, with a migrated template that each test copies. */
export default async function setUp({ provide }) {
  const home = mkdtempSync(path.join(tmpdir(), 'quorum-test-'));
  const { url, stop } = await startEmbeddedPostgres(home);
  const admin = new pg.Client(url);
  await admin.connect();
  // No test here outlives a crash of the machine.
  await admin.query('ALTER SYSTEM SET fsync = off');
  await admin.query('SELECT pg_reload_conf()');
  await admin.query('CREATE DATABASE migrated');
  await admin.end();

  process.env.DATABASE_URL = url.replace(/postgres$/, 'migrated');
  await migrate(process.env.DATABASE_URL);
  await (await openJobs()).stop();
  await disconnect();
  provide('postgres', url);
  return async () => {
    await stop();
    rmSync(home, { recursive: true });
  };
}
