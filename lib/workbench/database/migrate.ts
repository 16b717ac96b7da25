import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { packageRoot } from '../../files/package-root';
import { SetupError } from '../errors';
import { sha256 } from '../hash';

/** The lock and the table are Prisma Migrate's own, so that `prisma migrate` and this can be used on one database. */
const MIGRATION_LOCK = 72_707_369;
const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
  logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

async function connect(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
    await client.connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      `The database cannot be reached (${message || code}). Check DATABASE_URL, and that the server is up.`,
    );
  }
}

/**
 * Applies the migrations that are missing, all or none. Prisma's own command needs a native engine that it downloads,
 * which a server may not be able to do, and it takes seconds on every start.
 */
export async function migrate(url: string): Promise<void> {
  const folder = path.join(packageRoot(), 'prisma', 'migrations');
  const names = readdirSync(folder)
    .filter((name) => /^\d+_/.test(name))
    .sort();
  const client = await connect(url);
  try {
    await client.query(`BEGIN; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK}); ${HISTORY_TABLE}`);
    const { rows } = await client.query<{ name: string }>(
      'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
    );
    const applied = rows.map(({ name }) => name);
    if (applied.some((name) => !names.includes(name)))
      throw new SetupError('This workspace was last opened by a later version of Quorum. Upgrade to open it.');

    for (const name of names.filter((each) => !applied.includes(each))) {
      const sql = readFileSync(path.join(folder, name, 'migration.sql'), 'utf8');
      await client.query(sql);
      await client.query(
        'INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)',
        [randomUUID(), sha256(sql), name],
      );
    }
    await client.query('COMMIT');
  } finally {
    await client.end();
  }
}
