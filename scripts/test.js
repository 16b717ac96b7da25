import { runChecks } from './checks.js';
import { LONG_SPECS, tool } from './steps.js';

await runChecks([
  ['Database tests', () => tool('vitest', ['run', '--project', 'database'])],
  ['Browser tests', () => ['scripts/e2e.js', '--grep-invert', LONG_SPECS.join('|')]],
]);
