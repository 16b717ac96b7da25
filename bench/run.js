// Prints the timings of docs/figures.md.
import { build } from 'esbuild';
import { ensureCommand, ensureWeb } from '../scripts/build.js';
import { ensureBrowser } from '../scripts/browser.js';
import { root, run } from '../scripts/steps.js';

await ensureCommand();
ensureWeb();
const options = {
  absWorkingDir: root,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  outdir: 'dist/bench',
};
await build({ ...options, entryPoints: ['bench/commands.ts', 'bench/large-pool.ts'] });
const env = { CHROMIUM_PATH: await ensureBrowser() };
for (const name of ['commands', 'large-pool']) run(process.execPath, [`dist/bench/${name}.js`], { env });
