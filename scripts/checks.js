import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ensureCommand, ensureInstalled } from './build.js';
import { root, run, tool } from './steps.js';

const LINT = ['--max-warnings', '0', '--cache', '--cache-location', 'node_modules/.cache/eslint/', '.'];

/** These take one core, so ESLint has the other meanwhile. The arguments are found late, as the tools may not be installed yet. */
const BESIDE_LINT = [
  ['Format', () => tool('prettier', ['--check', '--cache', '.'])],
  ['Imports', () => tool('dependency-cruiser', ['lib', '--output-type', 'err-long'], 'depcruise')],
  ['Types', () => tool('typescript', [], 'tsc')],
  ['Types of the price scanner', () => tool('typescript', ['-p', 'lib/files/tables/assembly'], 'tsc')],
];

const UNIT = ['Unit tests', () => tool('vitest', ['run', '--project', 'unit'])];

function runEach(checks) {
  for (const [name, args] of checks) {
    console.log(`\n${name}`);
    run(process.execPath, args());
  }
}

/** Runs the quick checks and then any slower ones, and stops at the first that fails. */
export async function runChecks(slower = []) {
  ensureInstalled();
  await ensureCommand();
  console.log('Lint, beside the next checks');
  const lint = spawn(process.execPath, tool('eslint', LINT), { cwd: root, stdio: 'inherit' });
  const linted = once(lint, 'exit');
  process.once('exit', () => lint.kill());
  runEach(BESIDE_LINT);
  if ((await linted)[0] !== 0) {
    console.error('\nThis failed: the lint');
    process.exit(1);
  }
  runEach([UNIT, ...slower]);
}
