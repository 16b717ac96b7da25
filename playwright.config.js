import { defineConfig } from '@playwright/test';

// Each suite starts its own server on the production build: run them with `npm run e2e`.
export default defineConfig({
  testDir: 'e2e',
  workers: 2,
  // The longest starts first, or it would run on alone at the end.
  projects: [
    { name: 'screens', testMatch: 'screens.spec.ts' },
    { name: 'others', testIgnore: 'screens.spec.ts' },
  ],
  timeout: 480_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  forbidOnly: !!process.env.CI,
  use: {
    actionTimeout: 60_000,
    screenshot: 'only-on-failure',
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: process.env.CHROMIUM_PATH, args: ['--disable-quic'] },
  },
});
