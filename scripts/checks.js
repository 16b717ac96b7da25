import { ensureCommand, ensureInstalled } from './build.js';
import { run, tool } from './steps.js';

/** What needs no database and no browser. The arguments are found late, as the tools may not be installed yet. */
const QUICK = [
  [
    'Lint',
    () => tool('eslint', ['--max-warnings', '0', '--cache', '--cache-location', 'node_modules/.cache/eslint/', '.']),
  ],
  ['Format', () => tool('prettier', ['--check', '--cache', '.'])],
  ['Imports', () => tool('dependency-cruiser', ['lib', '--output-type', 'err-long'], 'depcruise')],
  ['Types', () => tool('typescript', [], 'tsc')],
  ['Types of the price scanner', () => tool('typescript', ['-p', 'lib/files/tables/assembly'], 'tsc')],
  ['Unit tests', () => tool('vitest', ['run', '--project', 'unit'])],
];

/** Runs the quick checks and then any slower ones, and stops at the first that fails. */
export async function runChecks(slower = []) {
  ensureInstalled();
  await ensureCommand();
  for (const [name, args] of [...QUICK, ...slower]) {
    console.log(`\n${name}`);
    run(process.execPath, args());
  }
}
