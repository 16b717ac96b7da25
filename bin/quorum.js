#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

// In a checkout the bundle follows the sources; an installed package has no build script, and needs none.
const buildScript = new URL('../scripts/build.js', import.meta.url);
const build = existsSync(buildScript) ? await import(buildScript.href) : undefined;
await build?.ensureCommand();
if (process.argv[2] === 'serve' && !process.argv.includes('--help')) build?.ensureWeb();

const { main } =
  process.argv[2] === 'calc' ? createRequire(import.meta.url)('../dist/calc.cjs') : await import('../dist/cli.js');
const status = await main(process.argv);
// Once all is written: Node would otherwise free a market's memory piece by piece.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
