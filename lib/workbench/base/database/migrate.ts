import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { packageRoot } from '../../../files/package-root';
import { connectionTo, namedSchema, withSchema } from '../connection';
import { SetupError } from '../errors';
import { sha256 } from '../hash';

/** The lock and the table are Prisma Migrate's own, so that `prisma migrate` and this can be used on one database. */
const MIGRATION_LOCK = 72_707_369;
const HISTORY_TABLE = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
  logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

async function connect(url: string): Promise<pg.Client> {
  const settings = connectionTo(url);
  try {
    const client = new pg.Client({ ...settings, connectionTimeoutMillis: 10_000 });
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

const knownMigrations = (): string[] =>
  readdirSync(migrationsFolder())
    .filter((name) => /^\d+_/.test(name))
    .sort();

const sqlOf = (name: string): string => readFileSync(path.join(migrationsFolder(), name, 'migration.sql'), 'utf8');

function checkKnown(names: readonly string[]): void {
  if (names.some((name) => !knownMigrations().includes(name)))
    throw new SetupError('This workspace was last opened by a later version of Quorum. Upgrade to open it.');
}

/** The tables that some migrations make. Any other in the schema is someone else's. */
export function tablesMadeBy(names: readonly string[]): string[] {
  checkKnown(names);
  return names.flatMap((name) => [...sqlOf(name).matchAll(/^CREATE TABLE "(\w+)"/gm)].map(([, table]) => table));
}

async function checkChecksums(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ name: string; checksum: string }>(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  // A checkout may have changed the line ends.
  const altered = rows.find(
    ({ name, checksum }) => !['\n', '\r\n'].some((end) => sha256(sqlOf(name).replace(/\r?\n/g, end)) === checksum),
  );
  if (altered)
    throw new SetupError(
      `The migration ${altered.name} is not the one that this database was made with. Install Quorum again from a release.`,
    );
}

/** The address with the schema that its connections use, and which is made if it is named and missing. It also checks the session's zone. */
export const settledAddress = (url: string): Promise<string> =>
  inTransaction(url, async (client) => {
    const { rows } = await client.query<{ schema: string | null; zone: string }>(
      `SELECT current_schema() AS schema, current_setting('TimeZone') AS zone`,
    );
    const [{ schema, zone }] = rows;
    if (zone !== 'UTC')
      throw new SetupError(
        `The database keeps to the time zone ${zone}, although UTC is asked for. Connect to it directly, and not through a pooler.`,
      );
    const own = namedSchema(url) ?? schema ?? 'public';
    if (!schema) await client.query(`CREATE SCHEMA IF NOT EXISTS ${pg.escapeIdentifier(own)}`);
    return own === 'public' && schema ? url : withSchema(url, own);
  });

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
  const names = knownMigrations();
  await client.query(`SELECT pg_advisory_xact_lock(${MIGRATION_LOCK}); ${HISTORY_TABLE}`);
  const applied = await appliedMigrations(client);
  checkKnown([...applied, ...(only ?? [])]);
  await checkChecksums(client);
  for (const name of names.filter((each) => !applied.includes(each) && (only?.includes(each) ?? true))) {
    const sql = sqlOf(name);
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
