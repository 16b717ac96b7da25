import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { hasShared, shared, sharedRows } from '../lib/testing/shared';
import { inventedFolder, Server } from './server';
import {
  acceptFlagsUntil,
  addIndex,
  alert,
  approveImportedActions,
  button,
  card,
  downloaded,
  expectStatus,
  firstAdmin,
  invite,
  openTab,
  openTask,
  PASSWORD,
  publishNow,
  visitor,
  vote,
} from './steps';

const REVIEW = 'US 500 Capped Index: September 2019 review';
const ANNOUNCEMENT = 'Ordinary rebalance | US 500 Capped Index | Effective 23 Sep 2019';
const PUBLIC_ADDRESS = '/public/announcements/us-500-rebalance-2019-09-20';

const server = new Server();
test.afterAll(() => server.remove());

async function expectedLevels(folder) {
  if (hasShared) return sharedRows('expected/us-large-caps/us-500.levels.csv');
  const { stdout } = await server.command('calc', 'examples/us-500.yaml', '--data', folder);
  return stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
}

async function storedLevels(page, address) {
  await page.goto(`${address}?tab=levels&levels.sort=day`);
  await page.waitForLoadState('networkidle');
  const csv = String(await downloaded(page, button(page, 'Export levels as CSV')));
  return csv
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
}

test(`a committee approves and publishes a rebalance, on ${hasShared ? 'real data' : 'a generated market (there is no ../shared)'}`, async ({
  browser,
}) => {
  const folder = hasShared ? shared('data/us-large-caps') : inventedFolder({ from: '2009-01-02', to: '2019-11-13' });
  await server.start();
  const stranger = await visitor(browser, server);
  let analyst, ann, ben;

  await test.step('the first start has no account, and its link makes the admin', async () => {
    expect((await stranger.request.get('/healthz')).status()).toBe(200);
    expect((await stranger.request.get('/', { maxRedirects: 0 })).headers().location).toBe('/sign-in');
    await stranger.goto('/');
    await expect(card(stranger, 'Try the demo')).toBeHidden();

    const admin = await firstAdmin(browser, server);
    await stranger.goto(/http\S+\/join\/\S+/.exec(server.output)[0]);
    await expect(stranger.getByRole('heading', { name: 'This link no longer works' })).toBeVisible();
    // The analyst has a seat too, so that only being the author keeps them from voting.
    analyst = await invite(browser, server, admin, 'Analyst', ['Analyst', 'Committee member', 'Index Committee']);
    ann = await invite(browser, server, admin, 'Ann', ['Committee member', 'Index Committee']);
    ben = await invite(browser, server, admin, 'Ben', ['Committee member', 'Index Committee']);
  });

  await test.step('the index goes live on 2019-09-03, and runs up to its September review', async () => {
    expect(await server.command('import', folder)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/prices: [\d,]+ rows/),
    });
    await analyst.goto('/indices/new');
    await analyst.getByLabel('Rulebook', { exact: true }).selectOption('us-500');
    await analyst.getByLabel('Live date').fill('2001-01-02');
    await button(analyst, 'Add and back-test').click();
    await expect(alert(analyst)).toContainText('must be after the start date');
    await expect(analyst.getByLabel('Rulebook', { exact: true })).toHaveValue('us-500');

    await addIndex(analyst, ann, 'us-500', '2019-09-03');
    await expect(analyst.getByRole('progressbar')).toBeVisible();
    await approveImportedActions(analyst, ann);
    await acceptFlagsUntil(analyst, 'us-500', 'Waiting');
    await expect(analyst.getByText('Waiting for the decision on the September 2019 review.')).toBeVisible();
    await expect(analyst.getByText('close of 13 Sep 2019').first()).toBeVisible();
  });

  await test.step('the analyst previews the pool and the capped weights, and submits', async () => {
    await openTask(analyst, REVIEW, 'Prepare and submit');
    await openTab(analyst, 'Pool');
    await expect(analyst.getByRole('list', { name: 'Funnel' })).toContainText(
      hasShared ? 'All securities 502' : 'All securities 220',
    );
    await openTab(analyst, 'Weights');
    await expect(card(analyst, 'Where the excess went')).toContainText(/give up .* It goes to/);
    await expect(card(analyst, 'Held at their cap').getByRole('row').nth(1)).toContainText(/3\.00%.*1$/);
    await expect(card(analyst, 'Weights').getByRole('row').nth(1)).toContainText(/Capped.*3\.000%/);
    await openTab(analyst, 'Decision');
    await button(analyst, 'Submit for approval').click();
    await expectStatus(analyst, 'Waiting for approval');
  });

  await test.step('the author cannot approve; two members do', async () => {
    await expect(analyst.getByText('You submitted this, so you cannot approve it.')).toBeVisible();
    await expect(button(analyst, 'Approve')).toBeHidden();
    await openTask(ann, REVIEW, 'Vote');
    await vote(ann, 'Approve');
    await expectStatus(ann, 'Waiting for approval');
    await openTask(ben, REVIEW, 'Vote');
    await button(ben, 'Approve').dblclick();
    await expectStatus(ben, 'Approved');
  });

  await test.step('the public sees nothing until the announcement is published', async () => {
    await openTask(analyst, ANNOUNCEMENT, 'Announce');
    await analyst.getByLabel('Text in English').fill('Approved <b>as proposed</b>.');
    await button(analyst, 'Submit for approval').click();
    await expectStatus(analyst, 'Waiting for approval');
    await openTask(ann, ANNOUNCEMENT, 'Approve the text');
    await vote(ann, 'Approve');

    expect((await stranger.request.get(PUBLIC_ADDRESS)).status()).toBe(404);
    const review = '/indices/us-500/reviews/2019-09-20';
    for (const address of [
      '/public',
      '/public/indices/us-500',
      '/public/indices/us-500?tab=announcements',
      PUBLIC_ADDRESS,
      `${review}/weights`,
      `${review}/review.xlsx`,
      new URL(analyst.url()).pathname,
    ]) {
      for (const headers of [{}, { RSC: '1' }]) {
        const body = await (await stranger.request.get(address, { headers, maxRedirects: 0 })).text();
        expect(body, address).not.toMatch(/Ordinary rebalance|as proposed|September 2019 review|Uncapped|^PK/);
      }
    }

    await openTask(analyst, ANNOUNCEMENT, 'Publish');
    await publishNow(analyst);
    await expectStatus(analyst, 'Published');
    await stranger.goto('/public');
    await stranger.getByRole('link', { name: ANNOUNCEMENT }).click();
    await expect(stranger.getByText('Approved <b>as proposed</b>.')).toBeVisible();
    await expect(stranger.getByText('effective at the open of 23 Sep 2019')).toBeVisible();
    await expect(card(stranger, 'New composition').getByRole('row').nth(1)).toContainText('3.0000%');
  });

  const expected = (await expectedLevels(folder)).map(([day, level]) => [
    day,
    String(Number(level)),
    day < '2019-09-03' ? 'Back-tested' : 'Live',
  ]);
  await test.step('the run goes on, and gives the expected levels', async () => {
    await acceptFlagsUntil(analyst, 'us-500', 'Up to date');
    expect(expected.at(-1)[0]).toBe('2019-11-13');
    expect(await storedLevels(analyst, '/indices/us-500')).toEqual(expected);
  });

  await test.step('all of it is still there after a restart', async () => {
    expect(await server.stop()).toBe(0);
    expect(existsSync(path.join(server.home, 'postgres', 'data', 'postmaster.pid'))).toBe(false);
    await server.start();
    expect(server.output).not.toContain('/join/');

    expect(await storedLevels(stranger, '/public/indices/us-500')).toEqual(expected);
    await stranger.goto(PUBLIC_ADDRESS);
    await expect(stranger.getByRole('heading', { name: ANNOUNCEMENT })).toBeVisible();

    await stranger.goto('/indices/us-500/reviews/2019-09-20/decision');
    await stranger.getByLabel('E-mail address').fill('ann@example.test');
    await stranger.getByLabel('Password').fill('not the password');
    await button(stranger, 'Sign in').click();
    await expect(alert(stranger)).toContainText('do not match');
    await stranger.getByLabel('Password').fill(PASSWORD);
    await button(stranger, 'Sign in').click();
    await expectStatus(stranger, 'In effect');
    await expect(stranger.getByRole('list', { name: 'Votes' })).toContainText(/Ann\s+Approved.*Ben\s+Approved/);
  });
});
