import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../errors';
import { postgresFolder, programIn } from './postgres-programs';
import { launcherFor } from './postgres-user';
import { runningProcess } from './processes';

export interface EmbeddedPostgres {
  url: string;
  /** False where it was running already, for another Quorum process or after a crash. */
  startedHere: boolean;
  /** Starts it again on its port, if it has died. Says whether it had. */
  revive(): Promise<boolean>;
  stop(): Promise<void>;
}

const START_TRIES = 20;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts the workspace's own PostgreSQL on loopback, creating it on first use. */
export async function startEmbeddedPostgres(home: string): Promise<EmbeddedPostgres> {
  const folder = path.resolve(home, 'postgres');
  const [data, passwordFile, logFile] = ['data', 'password', 'postgres.log'].map((name) => path.join(folder, name));
  const versionFile = path.join(data, 'PG_VERSION');
  const programs = await postgresFolder(
    existsSync(versionFile) ? Number(readFileSync(versionFile, 'utf8')) : undefined,
  );
  const [initdb, pg_ctl] = [programIn(programs, 'initdb'), programIn(programs, 'pg_ctl')];
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { prefix, ids } = launcherFor(pg_ctl, folder);

  // Detached, so that Ctrl-C reaches the database only after the jobs have stopped, and a second command can use it.
  const run = async (...command: string[]): Promise<boolean> => {
    const [program, ...args] = [...prefix, ...command];
    const child = spawn(program, args, {
      ...ids,
      cwd: folder,
      detached: true,
      stdio: 'ignore',
      windowsHide: true,
      env: { ...process.env, LC_ALL: 'C' },
    });
    return (await once(child, 'exit'))[0] === 0;
  };

  if (!existsSync(data)) {
    // Made under another name, so that an interrupted first start leaves no half of a database.
    const fresh = `${data}.new`;
    rmSync(fresh, { recursive: true, force: true });
    writeFileSync(passwordFile, randomBytes(24).toString('hex'), { mode: 0o600 });
    if (ids.uid !== undefined && ids.gid !== undefined) chownSync(passwordFile, ids.uid, ids.gid);
    const made = await run(
      initdb,
      '-D',
      fresh,
      '-U',
      'quorum',
      '--pwfile',
      passwordFile,
      '-A',
      'scram-sha-256',
      '-E',
      'UTF8',
      '--locale',
      'C',
    );
    if (!made)
      throw new SetupError(
        `${initdb} could not create its data in ${folder}. Check that the disk has room, or set QUORUM_POSTGRES to another PostgreSQL.`,
      );
    renameSync(fresh, data);
  }

  const lockFile = path.join(data, 'postmaster.pid');
  const lockLine = (line: number): string =>
    existsSync(lockFile) ? (readFileSync(lockFile, 'utf8').split('\n')[line]?.trim() ?? '') : '';
  const isUp = (): boolean => {
    const found = runningProcess(Number(lockLine(0)));
    return !!found && (found.name ?? 'postgres') === 'postgres';
  };
  const start = async (port: number): Promise<void> => {
    const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
    // After a crash its other processes take a moment to go, and it rightly refuses to start beside them.
    for (let tries = 0; !isUp(); tries++) {
      if (tries === START_TRIES) throw new SetupError(`PostgreSQL did not start. Its log is ${logFile}.`);
      if (tries > 0) await sleep(500);
      // Its lock names a process that is no PostgreSQL, which it would wait for.
      if (runningProcess(Number(lockLine(0)))?.name?.startsWith('postgres') === false || lockLine(0) === '')
        rmSync(lockFile, { force: true });
      await run(pg_ctl, 'start', '-w', '-t', '300', '-D', data, '-l', logFile, '-o', settings);
    }
  };

  const startedHere = !isUp();
  if (startedHere) await start(await freePort());
  const port = Number(lockLine(3));
  return {
    url: `postgresql://quorum:${readFileSync(passwordFile, 'utf8')}@127.0.0.1:${port}/postgres`,
    startedHere,
    revive: async () => !isUp() && start(port).then(() => true),
    stop: async () => void (await run(pg_ctl, 'stop', '-w', '-m', 'fast', '-D', data)),
  };
}
