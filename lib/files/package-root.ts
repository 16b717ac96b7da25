import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** The folder that holds `rulebooks/`, `prisma/` and the build, wherever a bundler has put this code. */
export function packageRoot(): string {
  root ??= process.env.QUORUM_ROOT ?? above(path.dirname(fileURLToPath(import.meta.url)));
  return root;
}

/** Where a file of an installed package is, given as it would be imported. */
export const installedFile = (name: string): string =>
  createRequire(path.join(/* turbopackIgnore: true */ packageRoot(), 'package.json')).resolve(name);

function above(folder: string): string {
  if (existsSync(path.join(/* turbopackIgnore: true */ folder, 'bin', 'quorum.js'))) return folder;
  if (path.dirname(folder) === folder) throw new Error("Quorum's own files are missing: install it again");
  return above(path.dirname(folder));
}
