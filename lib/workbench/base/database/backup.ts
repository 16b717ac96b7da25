import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom, to as copyTo } from 'pg-copy-streams';
import * as z from 'zod';
import { isTree } from '../../../files/rulebooks/yaml-source';
import { SetupError } from '../errors';
import { appliedMigrations, applyMigrations, holdsWorkspace, inTransaction, tablesMadeBy } from './migrate';

// A backup is gzipped JSON, a value to a line: a header; for each table its name and columns, and then pieces of its
// rows as COPY writes them; and last the hash of all the lines before.

const BACKUP_FORMAT = 1;
/** Live quotes and sign-in attempts are stale by the time of a restore, and what is kept can be worked out again. */
const LEFT_OUT = ['Quote', 'Attempt', 'Kept'];
const SETTINGS = `SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO'; SET LOCAL bytea_output = 'hex'; SET LOCAL statement_timeout = 0; SET LOCAL client_encoding = 'UTF8'`;

const headerSchema = z.object({ quorumBackup: z.int(), at: z.string(), migrations: z.array(z.string()) });
const lineSchema = z.union([z.string(), z.object({ table: z.string(), columns: z.array(z.string()) })]);

interface Table {
  table: string;
  columns: string[];
}

const copying = ({ table, columns }: Table): string =>
  `COPY ${pg.escapeIdentifier(table)} (${columns.map(pg.escapeIdentifier).join(', ')})`;

/** Each after those that it refers to. */
async function tablesOf(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table & { needs: string[] }>(
    `
    SELECT relname::text AS "table",
      ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
      ARRAY(SELECT other.relname::text FROM pg_constraint JOIN pg_class AS other ON other.oid = confrelid WHERE conrelid = own.oid) AS needs
    FROM pg_class AS own WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname = ANY($1) ORDER BY relname`,
    [tablesMadeBy(await appliedMigrations(client))],
  );
  const ordered = new Map<string, Table>();
  const visit = ({ needs, ...table }: (typeof rows)[number]): void => {
    for (const row of rows)
      if (row.table !== table.table && needs.includes(row.table) && !ordered.has(row.table)) visit(row);
    if (!LEFT_OUT.includes(table.table)) ordered.set(table.table, table);
  };
  rows.forEach(visit);
  return [...ordered.values()];
}

async function* backupLines(client: pg.Client): AsyncGenerator<string> {
  const hash = createHash('sha256');
  const line = (value: unknown): string => {
    const text = JSON.stringify(value);
    hash.update(text);
    return `${text}\n`;
  };
  yield line({ quorumBackup: BACKUP_FORMAT, at: new Date(), migrations: await appliedMigrations(client) });
  for (const table of await tablesOf(client)) {
    yield line(table);
    for await (const piece of client.query(copyTo(`${copying(table)} TO STDOUT`)).setEncoding('utf8'))
      yield line(piece);
  }
  yield line({ sha256: hash.copy().digest('hex') });
}

/** Writes the workspace as it stands at one moment. The file appears only once it is whole. */
export async function backUp(url: string, file: string): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await inTransaction(
      url,
      async (client) => {
        await client.query(SETTINGS);
        await pipeline(
          backupLines(client),
          createGzip({ level: 3 }),
          createWriteStream(partial, { mode: 0o600, flush: true }),
        );
      },
      'ISOLATION LEVEL REPEATABLE READ READ ONLY',
    );
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall
      ? new SetupError(`${file} cannot be written (${code}). Choose a folder that exists and has room.`)
      : error;
  }
}

async function* linesOf(file: string): AsyncGenerator<unknown> {
  const damaged = new SetupError(`${file} is not a whole Quorum backup, or has been altered. Nothing was restored.`);
  const hash = createHash('sha256');
  const input = createGunzip();
  pipeline(createReadStream(file), input).catch(() => {});
  try {
    for await (const text of createInterface({ input })) {
      const value: unknown = JSON.parse(text);
      if (isTree(value) && 'sha256' in value) {
        if (value.sha256 === hash.digest('hex')) return;
        break;
      }
      hash.update(text);
      yield value;
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall)
      throw new SetupError(`${file} cannot be read. Check its name and its permissions.`);
  }
  throw damaged;
}

/** Reads a backup through, so that a damaged one is refused before anything is made for it. */
export async function checkBackup(file: string): Promise<z.output<typeof headerSchema>> {
  let header: z.output<typeof headerSchema> | undefined;
  for await (const line of linesOf(file)) {
    header ??= headerSchema.safeParse(line).data;
    if (!header) break;
    if (header.quorumBackup > BACKUP_FORMAT)
      throw new SetupError('This backup was made by a later version of Quorum. Upgrade to restore it.');
  }
  if (!header) throw new SetupError(`${file} is not a Quorum backup.`);
  return header;
}

/** Fills an empty database, all or nothing: first in the shape that the backup had, and then migrated. */
export async function restore(url: string, file: string): Promise<void> {
  const { migrations } = await checkBackup(file);
  await inTransaction(url, async (client) => {
    await client.query(SETTINGS);
    if (await holdsWorkspace(client))
      throw new SetupError(
        'There is a workspace here already, and a restore never replaces one. Set QUORUM_HOME to an empty folder, or DATABASE_URL to an empty database.',
      );
    await applyMigrations(client, migrations);

    const lines = linesOf(file);
    await lines.next();
    const next = async (): Promise<z.output<typeof lineSchema> | undefined> =>
      lineSchema.optional().parse((await lines.next()).value);
    let line = await next();
    async function* pieces(): AsyncGenerator<string> {
      while (typeof (line = await next()) === 'string') yield line;
    }
    // Earlier releases took in every table of the schema.
    const ours = tablesMadeBy(migrations);
    while (typeof line === 'object') {
      if (ours.includes(line.table)) await pipeline(pieces(), client.query(copyFrom(`${copying(line)} FROM STDIN`)));
      else while (typeof (line = await next()) === 'string');
    }

    const { rows } = await client.query<{ table: string; column: string }>(
      `SELECT quote_ident(table_name) AS "table", column_name::text AS "column" FROM information_schema.columns WHERE table_schema = current_schema() AND column_default LIKE 'nextval%' AND table_name = ANY($1)`,
      [ours],
    );
    for (const { table, column } of rows)
      await client.query(
        `SELECT setval(pg_get_serial_sequence($1, $2), max(${pg.escapeIdentifier(column)})) FROM ${table}`,
        [table, column],
      );
    await applyMigrations(client);
    await client.query('ANALYZE');
  });
}
