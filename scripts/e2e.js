import { ensureBrowser } from './browser.js';
import { ensureCommand, ensureInstalled, ensureWeb } from './build.js';
import { run, tool } from './steps.js';

ensureInstalled();
await ensureCommand();
ensureWeb();
run(
  process.execPath,
  tool('@playwright/test', ['test', ...process.argv.slice(2).filter((word) => word !== '--long')], 'playwright'),
  {
    env: { CHROMIUM_PATH: await ensureBrowser(), QUORUM_LONG: process.argv.includes('--long') ? 'yes' : '' },
  },
);
