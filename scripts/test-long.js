import { ensureInstalled } from './build.js';
import { LONG_SPECS, run, tool } from './steps.js';

ensureInstalled();
run(process.execPath, tool('vitest', ['run', '--project', 'unit', 'tables/workbook']), {
  env: { QUORUM_LIBREOFFICE: 'yes' },
});
run(process.execPath, ['scripts/e2e.js', '--long', 'faults', 'install', 'proxy', 'screens', ...LONG_SPECS]);
run(process.execPath, tool('vitest', ['run', '--project', 'database', 'invented-world', 'random-weeks']), {
  env: { QUORUM_LONG: 'yes', QUORUM_HISTORIES: process.env.QUORUM_HISTORIES ?? '1-500' },
});
