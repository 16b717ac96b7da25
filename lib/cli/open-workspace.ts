import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { databaseUrl } from '../workbench/base/connection';
import { startEmbeddedPostgres, type EmbeddedPostgres } from '../workbench/base/database/embedded-postgres';
import { holdsWorkspace, inTransaction, migrate, settledAddress } from '../workbench/base/database/migrate';
import { runningProcess } from '../workbench/base/database/processes';
import { disconnect } from '../workbench/base/db';
import { SetupError } from '../workbench/base/errors';
import { log } from '../workbench/base/log';

export interface OpenWorkspace {
  /** Where it is kept, in words. */
  place: string;
  close(): Promise<void>;
}

/** The process that serves from this home, if one does. A file left by one that died does not count, even if its number is in use again. */
function serverOf(pidFile: string): number | undefined {
  const [pid, started = ''] = existsSync(pidFile) ? readFileSync(pidFile, 'utf8').split('\n') : [];
  const found = Number(pid) !== process.pid && runningProcess(Number(pid));
  return found && (found.started ?? started) === started ? Number(pid) : undefined;
}

function claim(home: string, pidFile: string): void {
  if (existsSync(pidFile) && !serverOf(pidFile)) rmSync(pidFile, { force: true });
  try {
    writeFileSync(pidFile, `${process.pid}\n${runningProcess(process.pid)?.started ?? ''}\n`, { flag: 'wx' });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      code === 'EEXIST'
        ? `Quorum is serving ${home} already, as process ${serverOf(pidFile)}. Stop that, or set QUORUM_HOME to another folder.`
        : `The workspace folder ${home} cannot be written (${code}). Set QUORUM_HOME to another.`,
    );
  }
}

async function keepUp(postgres: EmbeddedPostgres, signal: AbortSignal): Promise<void> {
  while (await sleep(500, true, { signal }).catch(() => false)) {
    await postgres.revive().then(
      (revived) => revived && log.warn('the database had stopped, and is up again'),
      (error: unknown) => log.error({ err: error }, 'the database is down'),
    );
  }
}

/** `serve` and `write` make a workspace where there is none, and `read` and `copy` need one. `copy` and `fill` migrate nothing. */
type Use = 'serve' | 'write' | 'read' | 'copy' | 'fill';

const needsOne = (use: Use): boolean => use === 'read' || use === 'copy';
const missing = (place: string): SetupError =>
  new SetupError(`There is no workspace in ${place}. Check QUORUM_HOME and DATABASE_URL.`);

async function openEmbedded(use: Use): Promise<OpenWorkspace> {
  const serving = use === 'serve';
  const home = path.resolve(process.env.QUORUM_HOME || '.quorum');
  if (needsOne(use) && !existsSync(path.join(home, 'postgres'))) throw missing(home);
  const pidFile = path.join(home, 'serve.pid');
  try {
    mkdirSync(home, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new SetupError(
      `The workspace folder ${home} cannot be made (${(error as NodeJS.ErrnoException).code}). Set QUORUM_HOME to another.`,
    );
  }
  if (serving) claim(home, pidFile);
  const postgres = await startEmbeddedPostgres(home);
  process.env.DATABASE_URL = postgres.url;
  const closing = new AbortController();
  const watching = serving && keepUp(postgres, closing.signal);
  return {
    place: home,
    async close() {
      closing.abort();
      await watching;
      // The database belongs to the server if there is one, and otherwise to whichever command started it.
      if (serving || (postgres.startedHere && !serverOf(pidFile))) await postgres.stop();
      if (serving) rmSync(pidFile, { force: true });
    },
  };
}

/** Runs `work` on the migrated database that DATABASE_URL names, or else on the embedded one in QUORUM_HOME. */
export async function withWorkspace<T>({ use }: { use: Use }, work: (place: string) => Promise<T>): Promise<T> {
  const workspace = process.env.DATABASE_URL
    ? { place: 'the database that DATABASE_URL names', close: async () => {} }
    : await openEmbedded(use);
  try {
    // Every later connection, and the web process, take it from there.
    const url = (process.env.DATABASE_URL = await settledAddress(databaseUrl()));
    if (needsOne(use) && !(await inTransaction(url, holdsWorkspace))) throw missing(workspace.place);
    if (use !== 'copy' && use !== 'fill') await migrate(url);
    return await work(workspace.place);
  } finally {
    await disconnect();
    await workspace.close();
  }
}

export class Interrupted extends Error {}

/** Catches Ctrl-C and its kin, so that the database is stopped and not left behind. A second one exits at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      // npm passes on the signal that the terminal has sent already, so two in a second are one.
      if (first && Date.now() - first > 1000) process.exit(130);
      first ||= Date.now();
      controller.abort(new Interrupted());
    });
  }
  return controller.signal;
}
