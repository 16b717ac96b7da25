import { AsyncLocalStorage } from 'node:async_hooks';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import * as z from 'zod';
import { cached } from '../../engine/collections';
import type { Day } from '../../engine/day';
import { PrismaClient, type Prisma } from '../generated/client';
import { connectionTo, databaseUrl, ownSchema } from './connection';
import { log } from './log';
import { processWide } from './process-wide';

export type Db = Prisma.TransactionClient;

interface Connection {
  client?: PrismaClient;
  transaction: AsyncLocalStorage<Db>;
  /** This process's changes wait here, so that those waiting hold no connection. */
  turn: Promise<unknown>;
  memory: Map<string, unknown>;
}

const connection = processWide<Connection>('connection', () => ({
  transaction: new AsyncLocalStorage(),
  turn: Promise.resolve(),
  memory: new Map(),
}));

/** A cache of this process, by name, for as long as it is connected. It holds only what can be worked out again. */
export const processCache = <T>(name: string, make: () => T): T => cached(connection.memory, name, make) as T;

/** Keys of PostgreSQL's advisory locks. */
export const LOCKS = { change: 7_000_001, import: 7_000_002, job: 7_000_003, quotes: 7_000_004 };
const TRANSACTION = { maxWait: 60_000, timeout: 3_600_000 };

/** Prisma sends a transaction's related queries all at once, and pg wants each to wait for the one before. */
function oneQueryAtATime(client: pg.PoolClient): void {
  const query = client.query.bind(client) as (...args: unknown[]) => unknown;
  let last: Promise<unknown> = Promise.resolve();
  const queued = (...args: unknown[]): unknown => {
    const returnsPromise = typeof args.at(-1) !== 'function' && !Reflect.has(Object(args[0]), 'submit');
    if (!returnsPromise) return query(...args);
    const result = last.then(() => query(...args));
    last = result.catch(() => undefined);
    return result;
  };
  // A connection that is lost in a transaction fails its query; without a listener it would end the process too.
  Object.assign(client, { query: queued }).on('error', () => {});
}

export function newPool(max: number, settings?: pg.PoolConfig): pg.Pool {
  const pool = new pg.Pool({
    ...connectionTo(databaseUrl()),
    max,
    ...settings,
  });
  pool.on('connect', oneQueryAtATime);
  return pool.on('error', (error) => log.warn({ reason: error.message }, 'lost a database connection'));
}

const clientOn = (pool: pg.Pool): PrismaClient =>
  new PrismaClient({ adapter: new PrismaPg(pool, { disposeExternalPool: true, schema: ownSchema() }) });

const client = (): PrismaClient => (connection.client ??= clientOn(newPool(10)));

/** The database: inside `change`, that change's transaction. */
export const db = (): Db => connection.transaction.getStore() ?? client();

export const isInTransaction = (): boolean => !!connection.transaction.getStore();

/** The database outside any transaction, for progress that others should see before it commits. */
export const dbOutside = (): Db => client();

const lock = (key: number): Promise<unknown> => db().$executeRaw`SELECT pg_advisory_xact_lock(${key})`;

/** Waits until no other change is under way, in any process, and keeps it so until this transaction ends. */
export const takeTurn = (): Promise<unknown> =>
  // The server ends it if its process goes silent, or a frozen one would block every write.
  db().$executeRaw`
    SELECT pg_advisory_xact_lock(${LOCKS.change}),
      set_config(setting, coalesce(nullif(current_setting(setting), '0'), '2min'), true)
    FROM (VALUES ('idle_in_transaction_session_timeout')) AS own (setting)`;

/** Inside a change: whether no import is under way. None can then start until this transaction ends. */
export async function holdOffImports(): Promise<boolean> {
  const [{ free }] = await db().$queryRaw<
    { free: boolean }[]
  >`SELECT pg_try_advisory_xact_lock(${LOCKS.import}) AS free`;
  return free;
}

/**
 * Runs a change with its audit entries and its jobs in one transaction. Changes take turns: the audit chain needs one
 * order anyway, and so nothing that a change has read can move before it commits.
 */
export function change<T>(work: () => Promise<T>): Promise<T> {
  if (connection.transaction.getStore()) return work();
  const run = (): Promise<T> =>
    client().$transaction((tx) => connection.transaction.run(tx, () => takeTurn().then(work)), TRANSACTION);
  const result = connection.turn.then(run);
  connection.turn = result.catch(() => undefined);
  return result;
}

/**
 * A long transaction that also gets its raw connection, for COPY. These take turns only with each other; `work` calls
 * `takeTurn` when its slow part is over.
 */
export async function bulkChange<T>(work: (raw: pg.PoolClient) => Promise<T>): Promise<T> {
  const pool = newPool(1);
  const raw = new Promise<pg.PoolClient>((resolve) => pool.once('connect', resolve));
  const own = clientOn(pool);
  try {
    return await own.$transaction(
      (tx) => connection.transaction.run(tx, () => lock(LOCKS.import).then(async () => work(await raw))),
      TRANSACTION,
    );
  } finally {
    await own.$disconnect();
  }
}

/** A short transaction that is no part of the record, and takes turns only with those under the same key. */
export const exclusively = <T>(key: number, work: () => Promise<T>): Promise<T> =>
  client().$transaction((tx) => connection.transaction.run(tx, () => lock(key).then(work)), TRANSACTION);

/** Reads the workspace as it stands at one moment, however long that takes and whatever is changed meanwhile. */
export const snapshot = <T>(work: () => Promise<T>): Promise<T> =>
  client().$transaction((tx) => connection.transaction.run(tx, work), {
    ...TRANSACTION,
    timeout: 24 * TRANSACTION.timeout,
    isolationLevel: 'RepeatableRead',
  });

export async function disconnect(): Promise<void> {
  await connection.client?.$disconnect();
  connection.client = undefined;
  connection.memory.clear();
}

export const toDate = (day: Day): Date => new Date(`${day}T00:00:00Z`);
export const toDay = (date: Date): Day => date.toISOString().slice(0, 10);

/** For a JSON column: decimals become their text, and absent fields go. */
export const toJson = (value: unknown): Prisma.InputJsonValue =>
  JSON.parse(JSON.stringify(value)) as Prisma.InputJsonValue;

/** Reads a JSON column. Its schema must go on reading every shape that a release has stored. */
export function fromJson<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new Error(`A stored value does not have the shape that Quorum gives it: ${z.prettifyError(parsed.error)}`);
}
