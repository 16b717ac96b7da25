import path from 'node:path';
import { root, run, step, TO_STDERR, tool } from './steps.js';

// Importing these would load all that they can reach, at the start of every command.
const { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { Buffer } = process.getBuiltinModule('node:buffer');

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

/** What `quorum calc` needs. As the hundreds of files that they are, they take longer to load than a market does. */
const BUNDLED = ['commander', 'csv-parse', 'decimal.js', 'stemmer', 'yaml', 'zod'];

/** Half of zod is its messages in other languages. */
const withoutLocales = {
  name: 'without-locales',
  setup: (build) =>
    build.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    })),
};

/** The loop over a price file's bytes is WebAssembly, which is quick from its first row on. */
function buildPriceRows() {
  const options = ['--outFile', 'dist/price-rows.wasm', '--runtime', 'stub', '--optimizeLevel', '3', '--noAssert'];
  run(
    process.execPath,
    tool('assemblyscript', ['lib/files/tables/assembly/price-rows.ts', ...options], 'asc'),
    TO_STDERR,
  );
}

/** Bundles the command line and the engine library into `dist/`. */
export async function ensureCommand() {
  const bundle = step('dist/.stamp', ['lib', 'prisma/schema.prisma', 'package-lock.json', 'scripts/build.js']);
  if (bundle.isCurrent) return;
  ensureDatabaseClient();
  rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  buildPriceRows();
  const { build } = await import('esbuild');
  const options = {
    absWorkingDir: root,
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    logLevel: 'warning',
  };
  const { dependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
  await build({
    ...options,
    entryPoints: {
      engine: 'lib/engine/index.ts',
      web: 'lib/cli/web-process.ts',
      heavy: 'lib/workbench/jobs/heavy-thread.ts',
    },
    packages: 'external',
  });
  await build({
    ...options,
    entryPoints: ['lib/files/tables/price-thread.ts'],
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
    minify: true,
    lineLimit: 200,
  });
  await build({
    ...options,
    entryPoints: { cli: 'lib/cli/main.ts' },
    splitting: true,
    // Keeps constants as such, which the compiler needs for the loops over digits.
    minifySyntax: true,
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    plugins: [withoutLocales],
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  });
  bundle.done();
}

export function buildTypes() {
  const types = path.join(root, 'types');
  rmSync(types, { recursive: true, force: true });
  run(process.execPath, tool('typescript', ['-p', 'tsconfig.engine.json'], 'tsc'), TO_STDERR);
  // A program that resolves modules as Node does needs each path's extension.
  rewrite(types, '.d.ts', (text) => text.replace(/((?:from |import\()['"]\.[^'"]*)/g, '$1.js'));
}

function rewrite(folder, extension, change) {
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(extension))) {
    const text = readFileSync(path.join(folder, name), 'utf8');
    const changed = change(text);
    if (changed !== text) writeFileSync(path.join(folder, name), changed);
  }
}

/**
 * The build reaches some packages through links in `.next/node_modules` with hashed names, and npm packs no links. Under
 * their own names Node finds them wherever they are installed.
 */
function unlinkPackages() {
  const links = path.join(root, '.next', 'node_modules');
  if (!existsSync(links)) return;
  const names = readdirSync(links).flatMap((name) =>
    name.startsWith('@') ? readdirSync(path.join(links, name)).map((each) => `${name}/${each}`) : name,
  );
  rewrite(path.join(root, '.next', 'server'), '.js', (text) =>
    names.reduce((each, name) => each.replaceAll(name, name.replace(/-[0-9a-f]{16}$/, '')), text),
  );
  rmSync(links, { recursive: true });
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
  // Builds of the same sources must give their actions the same ids, or one server would refuse another's pages. The key
  // guards nothing: no action closes over a value.
  const env = {
    NODE_ENV: 'production',
    QUORUM_BUILD: web.digest.slice(0, 20),
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: Buffer.alloc(32).toString('base64'),
  };
  run(process.execPath, tool('next', ['build']), { ...TO_STDERR, env });
  unlinkPackages();
  web.done();
}
