import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** The folder that holds `rulebooks/`, `prisma/` and the build, wherever a bundler has put this code. */
export function packageRoot(): string {
  root ??= process.env.QUORUM_ROOT ?? above(path.dirname(fileURLToPath(import.meta.url)));
  return root;
}

function above(folder: string): string {
  if (existsSync(path.join(/* turbopackIgnore: true */ folder, 'bin', 'quorum.js'))) return folder;
  if (path.dirname(folder) === folder) throw new Error("Quorum's own files are missing: install it again");
  return above(path.dirname(folder));
}
