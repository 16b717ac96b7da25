import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { startEmbeddedPostgres } from '../workbench/database/embedded-postgres';
import { holdsWorkspace, inTransaction, migrate } from '../workbench/database/migrate';
import { disconnect } from '../workbench/db';
import { SetupError } from '../workbench/errors';

export interface OpenWorkspace {
  /** Where it is kept, in words. */
  place: string;
  close(): Promise<void>;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The process that serves from this home, if one does. A file left by one that died does not count. */
function serverOf(pidFile: string): number | undefined {
  const pid = existsSync(pidFile) ? Number(readFileSync(pidFile, 'utf8')) : 0;
  return pid > 0 && pid !== process.pid && isAlive(pid) ? pid : undefined;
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
  if (serving) {
    const other = serverOf(pidFile);
    if (other)
      throw new SetupError(
        `Quorum is serving ${home} already, as process ${other}. Stop that, or set QUORUM_HOME to another folder.`,
      );
    writeFileSync(pidFile, String(process.pid));
  }
  const postgres = await startEmbeddedPostgres(home);
  process.env.DATABASE_URL = postgres.url;
  return {
    place: home,
    async close() {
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
    const url = process.env.DATABASE_URL ?? '';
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
