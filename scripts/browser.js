import { existsSync } from 'node:fs';
import path from 'node:path';
import { attempt, TO_STDERR, tool } from './steps.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

const systemChromium = () =>
  (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)))
    .find((file) => existsSync(file));

function installWithApt() {
  if (process.getuid?.() !== 0) return;
  const options = { ...TO_STDERR, env: { DEBIAN_FRONTEND: 'noninteractive' } };
  if (attempt('apt-get', ['update', '-qq'], options)) attempt('apt-get', ['install', '-y', '-qq', 'chromium'], options);
}

/** The browser to test in: one that is there already, or else Playwright's own, or else the system's package. */
export async function ensureBrowser() {
  const { chromium } = await import('@playwright/test');
  const found = () =>
    process.env.CHROMIUM_PATH || (existsSync(chromium.executablePath()) ? chromium.executablePath() : systemChromium());
  if (!found())
    attempt(process.execPath, tool('@playwright/test', ['install', '--no-shell', 'chromium'], 'playwright'), {
      ...TO_STDERR,
      timeout: 180_000,
    });
  if (!found()) installWithApt();
  if (found()) return found();
  console.error('There is no browser to test in. Install Chromium, or set CHROMIUM_PATH to it.');
  process.exit(1);
}
