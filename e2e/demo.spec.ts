import { expect, test } from '@playwright/test';
import { Calendars } from '../lib/engine/calendar/calendars';
import { daysBetween } from '../lib/engine/day';
import { quorum } from '../lib/testing/command';
import { formatDay } from '../lib/wording/format';
import { demoDay } from '../lib/workbench/base/clock';
import { freePort } from '../lib/workbench/base/database/embedded-postgres';
import { db, toDay } from '../lib/workbench/base/db';
import { Server } from './server';
import { button, card, demoAccount, openIndexTab, openTask, visitor } from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
test.beforeAll(async () => {
  test.setTimeout(300_000);
  await server.start('--demo');
  await server.connect();
});
test.afterAll(() => server.remove());

const signedIn = (browser, role) => demoAccount(browser, server, role);

test('it says that it is invented, and opens with a review waiting for votes', async ({ browser }) => {
  const page = await signedIn(browser, 'Member A');
  await expect(page.getByText('Its companies, prices and levels are invented.')).toBeVisible();
  await page.goto('/indices/demo-leaders');
  await expect(page.locator('[data-intraday]')).toContainText('Indicative');
  await openTask(page, 'Demo Leaders 40 Index', 'Vote');
  await expect(button(page, 'Approve')).toBeEnabled();
  await page.goto('/people');
  await expect(page.getByRole('heading', { name: 'This page is not for your role' })).toBeVisible();
  await button(page, 'Sign out').click();
  await page.waitForURL('/sign-in');
});

test('all five indices are public, with announcements', async ({ request }) => {
  const read = async (route) => (await (await request.get(`${server.url}/api/v1/${route}`)).json()).data;
  expect((await read('indices')).map(({ id }) => id)).toEqual(
    expect.arrayContaining(['3d-printing', 'nanotechnology', 'smart-cars', 'growth-prospects-vt', 'euro-premia']),
  );
  expect((await read('announcements')).map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['rebalance', 'action']),
  );
});

test('its past has the dates that it would have had, and it verifies', async () => {
  const today = await demoDay();
  const publications = await db().publication.findMany({ select: { at: true, effectiveDay: true } });
  const notice = publications.map(({ at, effectiveDay }) => daysBetween(toDay(at), toDay(effectiveDay)));
  expect([Math.min(...notice) >= 0, Math.max(...notice) < 60]).toEqual([true, true]);
  const last = await db().level.findFirst({ orderBy: { day: 'desc' } });
  expect([toDay(last.day) < today, toDay(last.publishedAt)]).toEqual([true, toDay(last.day)]);
  expect(await db().auditEntry.count({ where: { at: { gt: new Date() } } })).toBe(0);
  expect(await server.command('verify')).toMatchObject({ status: 0 });
});

test('all five indices have years of history, and the overlays show their workings', async ({ browser }) => {
  const page = await signedIn(browser, 'Oversight');
  const workings = {
    '3d-printing': ['Components'],
    nanotechnology: ['Components'],
    'smart-cars': ['Components'],
    'growth-prospects-vt': ['Exposure', 'Realised volatility'],
    'euro-premia': ['Euro Premia Long Basket', 'Euro Premia Short Basket', 'Cash and fees'],
  };
  for (const [id, cards] of Object.entries(workings)) {
    await page.goto(`/indices/${id}`);
    await expect(page.getByText('We are not affiliated with Solactive AG.')).toBeVisible();
    await expect(card(page, 'Returns and risk')).toContainText(/3 years, a year \*[+−]\d/);

    await expect(page.locator('.recharts-line-curve').first()).toHaveAttribute('d', /^M[\d.,]+(L[\d.,]+){500}/);
    await openIndexTab(page, /^(Composition|Workings)$/);
    for (const name of cards) await expect(card(page, name)).toBeVisible();
  }
});

test('its clock plays the next day, and the indices follow', async ({ browser }) => {
  const page = await signedIn(browser, 'Analyst');
  await page.goto('/indices/smart-cars?tab=levels');
  const clock = page.getByText(/^Its day is /);
  const before = await clock.innerText();
  await button(page, 'Play the next day').click();
  await expect(clock).not.toHaveText(before);
  const today = await demoDay();
  await expect(card(page, 'Levels').getByRole('row').nth(1)).toContainText(
    formatDay(new Calendars().get('WEEKDAYS').shift(today, -1)),
  );
});

test('a second server on the same port or the same home is told why not', async () => {
  expect(await server.command('serve', '--port', String(server.port))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is in use'),
  });
  const other = await quorum(['serve', '--host', '127.0.0.1', '--port', String(await freePort())], {
    QUORUM_HOME: server.home,
  });
  expect(other).toMatchObject({ status: 1, stderr: expect.stringContaining('already, as process') });
});

test('one-click sign-in is gone once the demo is reachable from elsewhere', async ({ browser }) => {
  const page = await visitor(browser, server);
  await page.goto('/sign-in');
  const account = await button(page, 'Demo Admin').getAttribute('value');
  const tryIt = async (headers) => {
    const { request } = await browser.newContext({ baseURL: server.url });
    const { csrfToken } = await (await request.get('/api/auth/csrf')).json();
    await request.post('/api/auth/callback/demo', {
      form: { csrfToken, account, json: 'true' },
      headers,
      maxRedirects: 0,
    });
    return 'userId' in (await (await request.get('/api/auth/session')).json());
  };
  expect([await tryIt(), await tryIt({ 'X-Forwarded-Host': 'indices.example.test' })]).toEqual([true, false]);

  await server.stop();
  await server.start('--demo', '--host', '0.0.0.0');
  expect(server.output).not.toContain('Inventing');
  await page.reload();
  await expect(button(page, 'Sign in')).toBeVisible();
  await expect(card(page, 'Try the demo')).toBeHidden();
  expect(await tryIt()).toBe(false);
});
