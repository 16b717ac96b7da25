import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { chmodSync, chownSync, statSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../errors';

/** How to start one of PostgreSQL's programs. */
export interface Launcher {
  prefix: string[];
  ids: Pick<SpawnSyncOptions, 'uid' | 'gid'>;
}

const NOBODY = 65_534;
const AS_NOBODY_IN_NAME = ['unshare', '--user', `--map-user=${NOBODY}`, `--map-group=${NOBODY}`];

const succeeds = ([command, ...args]: string[], options: SpawnSyncOptions = {}): boolean =>
  spawnSync(command, args, { cwd: '/', stdio: 'ignore', ...options }).status === 0;

function idsOf(user: string): { uid: number; gid: number } | undefined {
  const [uid, gid] = ['-u', '-g'].map((flag) =>
    Number.parseInt(spawnSync('id', [flag, user], { encoding: 'utf8' }).stdout ?? ''),
  );
  return Number.isInteger(uid) ? { uid, gid } : undefined;
}

function ownAll(folder: string, uid: number, gid: number): void {
  if (statSync(folder).uid === uid) return;
  if (!succeeds(['chown', '-R', `${uid}:${gid}`, folder])) chownSync(folder, uid, gid);
}

/**
 * PostgreSQL refuses to run as root. Root therefore hands it to an unprivileged user. Where that user cannot reach the
 * folders, as under /root, it runs in a user namespace instead, with no capabilities.
 */
export function launcherFor(binary: string, folder: string): Launcher {
  if (process.getuid?.() !== 0) return { prefix: [], ids: {} };

  const ids = idsOf('postgres') ?? { uid: NOBODY, gid: NOBODY };
  const home = path.dirname(folder);
  chmodSync(home, statSync(home).mode | 0o001);
  if (succeeds(['test', '-x', binary, '-a', '-d', folder], ids)) {
    ownAll(folder, ids.uid, ids.gid);
    return { prefix: [], ids };
  }
  if (succeeds([...AS_NOBODY_IN_NAME, 'test', '-x', binary])) {
    ownAll(folder, 0, 0);
    return { prefix: AS_NOBODY_IN_NAME, ids: {} };
  }
  throw new SetupError(
    `PostgreSQL does not run as root, and no other user can reach both ${home} and ${path.dirname(binary)}. Run Quorum as another user, move them, or set DATABASE_URL.`,
  );
}
