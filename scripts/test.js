import { ensureCommand, ensureInstalled } from './build.js';
import { run, tool } from './steps.js';

ensureInstalled();
await ensureCommand();

const checks = [
  ['Lint', () => tool('eslint', ['--max-warnings', '0', '.'])],
  ['Format', () => tool('prettier', ['--check', '.'])],
  ['Types', () => tool('typescript', [], 'tsc')],
  ['Types of the price scanner', () => tool('typescript', ['-p', 'lib/files/tables/assembly'], 'tsc')],
  ['Unit and database tests', () => tool('vitest', ['run'])],
  ['Browser tests', () => ['scripts/e2e.js']],
];
for (const [name, args] of checks) {
  console.log(`\n${name}`);
  run(process.execPath, args());
}
