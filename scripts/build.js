import { rmSync } from 'node:fs';
import path from 'node:path';
import { root, run, step, TO_STDERR, tool } from './steps.js';

const installed = () => step('node_modules/.quorum-installed', ['package-lock.json']);

export function ensureInstalled() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Quorum needs Node 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  if (installed().isCurrent) return;
  console.error('Installing packages…');
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund'], TO_STDERR);
  installed().done();
}

export const markInstalled = () => installed().done();

function ensureDatabaseClient() {
  const client = step('lib/workbench/generated/.stamp', ['prisma/schema.prisma', 'package-lock.json']);
  if (client.isCurrent) return;
  run(process.execPath, tool('prisma', ['generate']), TO_STDERR);
  client.done();
}

/** Bundles the command line and the engine library into `dist/`. */
export async function ensureCommand() {
  const bundle = step('dist/.stamp', ['lib', 'prisma/schema.prisma', 'package-lock.json', 'scripts/build.js']);
  if (bundle.isCurrent) return;
  ensureDatabaseClient();
  rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: { cli: 'lib/cli/main.ts', web: 'lib/cli/web-process.ts', engine: 'lib/engine/index.ts' },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    logLevel: 'warning',
  });
  bundle.done();
}

export function buildTypes() {
  run(process.execPath, tool('typescript', ['-p', 'tsconfig.engine.json'], 'tsc'), TO_STDERR);
}

/** Makes the production build of the web app. */
export function ensureWeb() {
  const web = step('.next/.stamp', [
    'app',
    'components',
    'lib',
    'public',
    'prisma/schema.prisma',
    'next.config.js',
    'package-lock.json',
  ]);
  if (web.isCurrent) return;
  console.error('Building the web app…');
  ensureDatabaseClient();
  run(process.execPath, tool('next', ['build']), { ...TO_STDERR, env: { NODE_ENV: 'production' } });
  web.done();
}
