import { expect, test } from '@playwright/test';
import { folderWith } from '../lib/testing/command';
import { newCast, pricesUpTo, twoIndex } from '../lib/workbench/testing/cast';
import { Server } from './server';
import {
  announce,
  button,
  card,
  expectAccessible,
  expectStatus,
  openIndexTab,
  openTask,
  pick,
  previewed,
  signedInAs,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });

// The index holds A and B, 50 points each, and its review puts C in the place of B. A is quoted in euros, at par.
const server = new Server();
let analyst, ann, ben;

const importing = async (files) => expect((await server.command('import', folderWith(files))).status).toBe(0);
const rates = (days, rate = '1') => `date,base,quote,rate\n${days.map((day) => `${day},EUR,USD,${rate}`).join('\n')}`;
const daysUpTo = (last) => pricesUpTo(last).match(/^2021\S{6}/gm);
const upTo = (last) => ({ 'prices.csv': pricesUpTo(last), 'fx.csv': rates(daysUpTo(last)) });

async function expectLevel(date, level) {
  await analyst.goto('/indices/two?tab=levels');
  await expect(card(analyst, 'Levels').getByRole('row').nth(1)).toContainText(`${date} Mar 2021${level}`);
}

test.beforeAll(async ({ browser }) => {
  test.setTimeout(300_000);
  await server.start();
  await server.connect();
  const cast = await twoIndex(await newCast(), {
    upTo: '2021-03-12',
    tables: {
      securities: 'id,name,currency,exchange,country\nA,Alpha,EUR,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
      fx: rates(daysUpTo('2021-03-12')),
    },
  });
  [analyst, ann, ben] = await Promise.all(
    [cast.analyst, ...cast.members.slice(0, 2)].map((person) => signedInAs(browser, server, person)),
  );
});
test.afterAll(() => server.remove());

test('a rebalance whose day is closed moves, and the public is told', async ({ browser }) => {
  await analyst.goto('/indices/two/reviews/2021-03-19/decision');
  await analyst.getByRole('button', { name: /^Submit/ }).click();
  await expectStatus(analyst, 'Waiting for approval');
  for (const member of [ann, ben]) {
    await openTask(member, 'Two Index', 'Vote');
    await vote(member, 'Approve');
  }
  await announce(analyst, ann, 'Two Index');

  await importing({ 'holidays.csv': 'exchange,date,kind\nXNYS,2021-03-19,closed' });
  await expect(async () => {
    await analyst.goto('/');
    await expect(card(analyst, 'Waiting for you')).toContainText('Change of date', { timeout: 1000 });
  }).toPass({ timeout: 60_000 });
  await announce(analyst, ann, 'Change of date');
  const stranger = await visitor(browser, server);
  await stranger.goto('/public');
  await stranger.getByRole('link', { name: /^Change of date/ }).click();
  await expect(stranger.getByText('from the close of 19 Mar 2021 to the close of 22 Mar 2021')).toBeVisible();

  // B doubles on the 22nd, and is still held at that close.
  await importing(upTo('2021-03-23'));
  await expectLevel('23', '150.00');
  await openIndexTab(analyst, 'Composition');
  await expect(card(analyst, 'Components').getByRole('rowheader')).toHaveText(['Alpha', 'Gamma']);
});

test('a day waits for its rate, and is calculated when that comes', async () => {
  await importing({ 'prices.csv': pricesUpTo('2021-03-24') });
  await analyst.goto('/indices/two');
  await expect(analyst.getByText(/^Waiting for .*EUR.*24 Mar 2021/)).toBeVisible();
  await openTask(analyst, 'the level of 24 Mar 2021', 'See what is missing');
  await expect(card(analyst, 'What is missing')).toContainText('Going on uses the rate of 23 Mar 2021.');
  await expect(button(analyst, 'Go on and publish')).toBeVisible();
  await expectAccessible(analyst);

  await importing({ 'fx.csv': rates(['2021-03-24'], '1.02') });
  await expectLevel('24', '151.50');
  await expectStatus(analyst, 'Up to date');
  await card(analyst, 'Levels').getByRole('link', { name: '24 Mar 2021' }).click();
  await expect(card(analyst, 'The move, accounted for')).toContainText('1.50');
  await expectAccessible(analyst);
});

test('a mistyped price is shown in its preview, and holds its day although it was approved', async () => {
  await analyst.goto('/actions/new');
  await analyst.waitForLoadState('networkidle');
  await pick(analyst, 'Company', 'Gamma');
  await analyst.getByLabel('Action', { exact: true }).selectOption({ label: 'Takeover' });
  await analyst.getByLabel('Ex-date').fill('2021-03-25');
  await analyst.getByLabel('Amount', { exact: true }).fill('1000');
  await previewed(analyst);
  await expect(
    analyst.getByText('Gamma is valued at USD 1,000.00, where its market price is USD 100.00.'),
  ).toBeVisible();
  await expect(card(analyst, 'Effect on each index')).toContainText(/151\.50\s*826\.50/);
  await button(analyst, 'Submit what is previewed').click();
  await expectStatus(analyst, 'Waiting for approval');
  await ann.goto(analyst.url());
  await vote(ann, 'Approve');

  await importing({ 'prices.csv': pricesUpTo('2021-03-25'), 'fx.csv': rates(['2021-03-25'], '1.02') });
  await analyst.goto('/indices/two');
  await expectStatus(analyst, 'Held back');
  await expectLevel('24', '151.50');
  await openTask(analyst, 'the level of 25 Mar 2021', 'Look at the flags');
  await expect(card(analyst, 'Flags')).toContainText(/valued at USD 1,000\.00.*moves the level by \+445\.54%/);
});
