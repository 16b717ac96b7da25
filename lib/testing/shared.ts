import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../files/package-root';

/** Real data and published answers lie beside the project, not in it. Tests that need them are skipped without. */
export const shared = (...parts) =>
  path.join(process.env.QUORUM_SHARED ?? path.join(packageRoot(), '..', 'shared'), ...parts);

export const hasShared = existsSync(shared('expected'));

export const needingShared = (title) => (hasShared ? title : `${title} (skipped: there is no ../shared)`);

/** A simple CSV file's rows, without the header. */
export const sharedRows = (file, separator = ',') =>
  readFileSync(shared(file), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(separator));
