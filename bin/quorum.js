#!/usr/bin/env node
const { existsSync } = process.getBuiltinModule('node:fs');

// In a checkout the bundle follows the sources; an installed package has no build script, and needs none.
const buildScript = new URL('../scripts/build.js', import.meta.url);
const build = existsSync(buildScript) ? await import(buildScript.href) : undefined;
await build?.ensureCommand();
if (process.argv[2] === 'serve' && !['--help', '--dev'].some((flag) => process.argv.includes(flag))) build?.ensureWeb();

const { main } = await import('../dist/cli.js');
const status = await main(process.argv);
// Once all is written: Node would otherwise free a market's memory piece by piece.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
