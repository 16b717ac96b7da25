import { chromium } from '@playwright/test';
import { Server } from '../e2e/server';
import { addIndex, expectStatus, firstAdmin, invite } from '../e2e/steps';
import { Calendars } from '../lib/engine';
import { folderWith } from '../lib/testing/command';
import { milliseconds, report } from './measure';

const ids = Array.from({ length: 5000 }, (_, i) => `S${i}`);
const days = new Calendars().get('XNYS').openDays('2021-02-01', '2021-03-31');
const table = (header: string, rows: string[]): string => [header, ...rows].join('\n');
const folder = folderWith({
  'securities.csv': table(
    'id,name,currency,exchange,country',
    ids.map((id) => `${id},Company ${id},USD,XNYS,US`),
  ),
  'shares.csv': table(
    'date,id,shares',
    ids.map((id, i) => `2021-01-04,${id},${1e6 + ((i * 7919) % 5000) ** 3}`),
  ),
  // Prices move by one a day, so that the daily checks hold no day back.
  'prices.csv': table(
    `date,${ids.join(',')}`,
    days.map((day, n) => `${day},${ids.map((_, i) => 20 + Math.abs(((i * 31 + n) % 160) - 80)).join(',')}`),
  ),
});

const server = new Server();
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH });
try {
  await server.command('import', folder);
  await server.start();
  const admin = await firstAdmin(browser, server);
  const page = await invite(browser, server, admin, 'Analyst', ['Analyst']);
  await addIndex(
    page,
    await invite(browser, server, admin, 'Colleague', ['Analyst']),
    'us-500',
    '2021-03-01',
    '2021-02-16',
  );
  await expectStatus(page, 'Waiting');

  const loads = [];
  for (let i = 0; i < 3; i++)
    loads.push(
      await milliseconds(() =>
        page.goto('/indices/us-500/reviews/2021-03-19/pool').then(() => page.getByText('5,000 rows').waitFor()),
      ),
    );
  report('pool of 5,000: loading the page', loads);
  await page.waitForLoadState('networkidle');

  // From the input to the frame in which the table has changed.
  const respond = async (what: string, act: (i: number) => Promise<void>): Promise<void> => {
    const times = [];
    for (let i = 0; i < 7; i++) {
      await page.evaluate(() => {
        Object.assign(window, { slowest: 0 });
        new PerformanceObserver((list) =>
          Object.assign(window, {
            slowest: Math.max(
              Reflect.get(window, 'slowest') as number,
              ...list.getEntries().map(({ duration }) => duration),
            ),
          }),
        ).observe({ type: 'event', durationThreshold: 16 } as PerformanceObserverInit);
        Object.assign(window, { changedAt: 0, actedAt: 0 });
        for (const type of ['click', 'keydown'])
          addEventListener(type, () => Object.assign(window, { actedAt: performance.now() }), {
            capture: true,
            once: true,
          });
        new MutationObserver(() =>
          requestAnimationFrame(() => Object.assign(window, { changedAt: performance.now() })),
        ).observe(document.querySelector('table') as Node, { subtree: true, childList: true, characterData: true });
      });
      await act(i);
      await page.waitForTimeout(700);
      times.push(
        await page.evaluate(() =>
          Math.max(
            Reflect.get(window, 'slowest') as number,
            Reflect.get(window, 'changedAt') - Reflect.get(window, 'actedAt'),
          ),
        ),
      );
    }
    report(`pool of 5,000: ${what}`, times);
  };
  await respond('turning a page', () => page.getByRole('button', { name: 'Next page' }).click());
  await respond('sorting', () => page.getByRole('button', { name: /^Market cap/ }).click());
  await respond('a keystroke in the filter', (i) => page.getByRole('searchbox').press(i % 2 ? 'Backspace' : '7'));
} finally {
  await browser.close();
  await server.remove();
}
