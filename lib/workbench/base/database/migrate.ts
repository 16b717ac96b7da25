import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { packageRoot } from '../../../files/package-root';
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
    // A connection that is lost fails its query; without a listener it would end the process too.
    await client.on('error', () => {}).connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      `The database cannot be reached (${message || code}). Check DATABASE_URL, and that the server is up.`,
    );
  }
}

const migrationsFolder = (): string => path.join(packageRoot(), 'prisma', 'migrations');

export const appliedMigrations = async (client: pg.Client): Promise<string[]> =>
  (
    await client.query<{ name: string }>(
      'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
    )
  ).rows.map(({ name }) => name);

export const holdsWorkspace = async (client: pg.Client): Promise<boolean> =>
  (await client.query<{ found: boolean }>(`SELECT to_regclass('"Workspace"') IS NOT NULL AS found`)).rows[0].found;

/** Inside a transaction: applies those that are missing, or only those that are named. */
export async function applyMigrations(client: pg.Client, only?: string[]): Promise<void> {
  const names = readdirSync(migrationsFolder())
    .filter((name) => /^\d+_/.test(name))
    .sort();
  await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK}); ${HISTORY_TABLE}`);
  const applied = await appliedMigrations(client);
  if ([...applied, ...(only ?? [])].some((name) => !names.includes(name)))
    throw new SetupError('This workspace was last opened by a later version of Quorum. Upgrade to open it.');
  for (const name of names.filter((each) => !applied.includes(each) && (only?.includes(each) ?? true))) {
    const sql = readFileSync(path.join(migrationsFolder(), name, 'migration.sql'), 'utf8');
    await client.query(sql);
    await client.query(
      'INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)',
      [randomUUID(), sha256(sql), name],
    );
  }
}

/** Runs `work` in one transaction on a connection of its own. */
export async function inTransaction<T>(url: string, work: (client: pg.Client) => Promise<T>, mode = ''): Promise<T> {
  const client = await connect(url);
  try {
    await client.query(`BEGIN ${mode}`);
    const result = await work(client);
    await client.query('COMMIT');
    return result;
  } finally {
    await client.end();
  }
}

/**
 * Applies the migrations that are missing, all or none. Prisma's own command needs a native engine that it downloads,
 * which a server may not be able to do, and it takes seconds on every start.
 */
export const migrate = (url: string): Promise<void> => inTransaction(url, (client) => applyMigrations(client));
