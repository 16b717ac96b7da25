// Build steps that run only when what they read has changed. Nothing here may need node_modules.
// In a checkout every command starts here, so Node's larger modules are loaded only when they are called.
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const load = createRequire(import.meta.url);
const { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } = load('node:fs');

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

const NOT_INPUT = /\.test\.tsx?$|^generated$|^testing$/;

function filesUnder(entry) {
  if (!existsSync(entry)) return [];
  if (!statSync(entry).isDirectory()) return [entry];
  return readdirSync(entry, { withFileTypes: true })
    .filter(({ name }) => !NOT_INPUT.test(name))
    .flatMap((each) => (each.isDirectory() ? filesUnder(entry + path.sep + each.name) : entry + path.sep + each.name))
    .sort();
}

function digestOf(files) {
  const hash = load('node:crypto').createHash('sha256');
  for (const file of files) hash.update(file.slice(root.length)).update(readFileSync(file));
  return hash.digest('hex');
}

/** A step with a stamp file that holds the hash of its inputs as they were when it last ran. They are read only if one has been touched. */
export function step(stamp, inputs) {
  const file = path.join(root, stamp);
  const files = inputs.flatMap((entry) => filesUnder(path.join(root, entry)));
  const touched = JSON.stringify(files.map((input) => [input, statSync(input).ctimeMs]));
  const [lastDigest, lastTouched] = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  const digest = touched === lastTouched ? lastDigest : digestOf(files);
  return {
    digest,
    isCurrent: digest === lastDigest,
    done() {
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, `${digest}\n${touched}`);
    },
  };
}

const QUIET = { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1', PRISMA_HIDE_UPDATE_MESSAGE: '1' };

/** Runs a command in the project's root and says whether it succeeded. */
export function attempt(command, args, options = {}) {
  const env = { ...process.env, ...QUIET, ...options.env };
  const shell = process.platform === 'win32' && command === 'npm';
  return (
    load('node:child_process').spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options, env })
      .status === 0
  );
}

export function run(command, args, options) {
  if (attempt(command, args, options)) return;
  console.error(`\nThis failed: ${[path.basename(command), ...args].join(' ')}`);
  process.exit(1);
}

/** Build output goes to standard error, so that a command's own results stay clean. */
export const TO_STDERR = { stdio: ['ignore', 2, 2] };

/** The arguments with which Node runs a package's command. */
export function tool(name, args, command = name) {
  const folder = path.join(root, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return [path.join(folder, typeof bin === 'string' ? bin : bin[command]), ...args];
}

/** Their rules have database tests too, so `npm test` leaves these journeys to `npm run test:long` and stays within its half hour. */
export const LONG_SPECS = ['guidelines', 'levels', 'operations'].map((name) => `${name}.spec.ts`);
