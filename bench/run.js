// Prints the timings of docs/figures.md: all, or those that are named, as in `npm run bench -- commands`.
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
const ALL = ['commands', 'tenfold', 'daily-run', 'load', 'large-pool', 'heavy', 'five-years'];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
await build({ ...options, entryPoints: names.map((name) => `bench/${name}.ts`) });
const env = { CHROMIUM_PATH: await ensureBrowser() };
for (const name of names) run(process.execPath, [`dist/bench/${name}.js`], { env });
