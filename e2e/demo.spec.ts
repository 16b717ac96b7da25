import { expect, test } from '@playwright/test';
import { quorum } from '../lib/testing/command';
import { freePort } from '../lib/workbench/base/database/embedded-postgres';
import { Server } from './server';
import { button, card, expectAccessible, openTask, visitor } from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
test.beforeAll(async () => {
  test.setTimeout(300_000);
  await server.start('--demo');
});
test.afterAll(() => server.remove());

async function signedIn(browser, role, options) {
  const page = await visitor(browser, server, options);
  await page.goto('/');
  await button(page, `Demo ${role}`).click();
  await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  return page;
}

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
    for (const name of cards) await expect(card(page, name)).toBeVisible();
    await expect(page.locator('.recharts-line-curve').first()).toHaveAttribute('d', /^M[\d.,]+(L[\d.,]+){500}/);
  }
});

for (const [look, options] of Object.entries({
  'wide and light': {},
  'narrow and dark': { viewport: { width: 390, height: 844 }, colorScheme: 'dark' },
})) {
  test(`axe finds no serious violation on any screen, ${look}`, async ({ browser }) => {
    const analyst = await signedIn(browser, 'Analyst', options);
    const review = (await analyst.getByRole('link', { name: 'Assess relevance' }).getAttribute('href')).replace(
      /relevance$/,
      '',
    );
    await analyst.goto('/announcements');
    const announcement = await analyst
      .getByRole('link', { name: /^Ordinary rebalance/ })
      .first()
      .getAttribute('href');
    const screens = [
      [
        analyst,
        [
          '/',
          '/indices',
          '/indices/new',
          '/indices/new/write',
          '/indices/smart-cars/rules',
          '/indices/nanotechnology',
          '/indices/euro-premia',
          '/indices/growth-prospects-vt',
        ],
      ],
      [analyst, ['pool', 'relevance', 'weights', 'what-if?cap=1', 'decision'].map((screen) => review + screen)],
      [analyst, ['/data/upload', '/data/securities', '/data/coverage', '/data/checks', '/announcements/new']],
      [analyst, ['/actions', '/indices/smart-cars/contribution']],
      [analyst, ['/announcements', announcement, '/data', '/audit', '/people', '/indices/none']],
      [await signedIn(browser, 'Admin', options), ['/people?person=member-a@demo.invalid']],
      [
        await visitor(browser, server, options),
        [
          '/sign-in',
          '/join/none',
          '/public',
          '/public/indices/smart-cars',
          '/public/announcements',
          `/public${announcement}`,
        ],
      ],
    ];
    for (const [page, addresses] of screens) {
      for (const address of addresses) {
        await page.goto(address);
        await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
        await expectAccessible(page);
      }
    }
  });
}

test('its clock plays the next day, and the indices follow', async ({ browser }) => {
  const page = await signedIn(browser, 'Analyst');
  await page.goto('/indices/smart-cars');
  const clock = page.getByText(/^Its day is /);
  const before = await clock.innerText();
  await button(page, 'Play the next day').click();
  await expect(clock).not.toHaveText(before);
  await expect(card(page, 'Levels')).toContainText(/is (.*)\./.exec(await clock.innerText())[1]);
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
