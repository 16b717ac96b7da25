import { execFile } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { packageRoot } from '../files/package-root';

export const QUORUM = path.join(packageRoot(), 'bin', 'quorum.js');

/** Runs the real command. */
export function quorum(args, env = {}) {
  return new Promise((resolve) => {
    const options = { cwd: packageRoot(), env: { ...process.env, DATABASE_URL: '', ...env }, maxBuffer: 2 ** 26 };
    execFile(process.execPath, [QUORUM, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export function folderWith(files) {
  const folder = mkdtempSync(path.join(tmpdir(), 'quorum-test-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(path.join(folder, name), content);
  return folder;
}
