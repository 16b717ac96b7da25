import { expect, test } from '@playwright/test';
import { Calendars } from '../lib/engine';
import { folderWith } from '../lib/testing/command';
import { Server } from './server';
import {
  announce,
  backTestOwn,
  button,
  card,
  expectAccessible,
  expectStatus,
  firstAdmin,
  goLive,
  invite,
  openIndexTab,
  openTask,
  pick,
  previewed,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });

// The basket holds A and B at 100 each, each half of its 100 points. The overlay holds twice the basket.
const BASKET = `
extends: us-500
id: pair
name: Pair Index
variants: [NTR, PR]
start: { date: 2021-03-01, level: 100 }
schedule: { months: [12] }
selection: { rank: { by: market-cap }, pick: { count: 2 } }
weighting: { by: equal }
checks: { unchanged: 100 }
committee: { discretion: [act-on-exits, name-successor] }
intraday: { from: '00:00', to: '23:59', seconds: 1 }`;

const OVERLAY = `
kind: long-short
id: double
name: Double Index
currency: USD
calendar: XNYS
start: { date: 2021-03-01, level: 100 }
decimals: { level: 2 }
legs: [{ underlying: { index: pair }, weight: 2 }]
reset: { months: [12], day: 1, roll: following, lag: 0 }
rate: { series: ZERO }
dayCount: calendar/360
intraday: { from: '00:00', to: '23:59', seconds: 1 }`;

const server = new Server();
let admin, analyst, ann, ben;

const prices = (...rows) => `date,A,B,C\n${rows.join('\n')}`;
const importing = async (files) => expect((await server.command('import', folderWith(files))).status).toBe(0);

async function nextDay(date, closes, status = 'Up to date') {
  await importing({ 'prices.csv': prices(`2021-03-${date},${closes}`) });
  await analyst.goto('/indices/pair?tab=levels');
  await expectStatus(analyst, status);
}

const expectLevel = (indexId, date, text) =>
  expect(async () => {
    await analyst.goto(`/indices/${indexId}?tab=levels`);
    await expect(
      card(analyst, 'Levels')
        .getByRole('row')
        .filter({ hasText: new RegExp(`^${date} Mar 2021`) }),
    ).toContainText(text, { timeout: 1000 });
  }).toPass({ timeout: 30_000 });

async function enterAction(company, type, date, terms) {
  await analyst.goto('/actions/new');
  await analyst.waitForLoadState('networkidle');
  await pick(analyst, 'Company', company);
  await analyst.getByLabel('Action', { exact: true }).selectOption({ label: type });
  await analyst.getByLabel('Ex-date').fill(`2021-03-${date}`);
  for (const [label, value] of Object.entries(terms)) await analyst.getByLabel(label, { exact: true }).fill(value);
  await previewed(analyst);
}

async function submitAndApprove(...members) {
  await analyst
    .getByRole('button', { name: /^(Submit what is previewed|Propose the override|Propose to restate)$/ })
    .click();
  await expectStatus(analyst, 'Waiting for approval');
  await expect(button(analyst, 'Approve')).toBeHidden();
  for (const member of members) {
    await member.goto(analyst.url());
    await vote(member, 'Approve');
  }
}

async function decide(event, title, fill = async () => {}) {
  await analyst.goto('/indices/pair/propose');
  await analyst.waitForLoadState('networkidle');
  await analyst.getByLabel('What is proposed').selectOption(event);
  await fill();
  await previewed(analyst);
  await analyst.getByLabel('Reason for the change').fill('The exchange has confirmed it.');
  await expectAccessible(analyst);
  await submitAndApprove(ann, ben);
  await announce(analyst, ann, title);
}

test.beforeAll(async ({ browser }) => {
  test.setTimeout(300_000);
  await server.start();
  const days = new Calendars().get('XNYS').openDays('2021-02-22', '2021-03-08');
  await importing({
    'securities.csv': 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
    'shares.csv': 'date,id,shares\n2021-01-01,A,300\n2021-01-01,B,200\n2021-01-01,C,100',
    'withholding.csv': 'date,country,percent\n2021-01-01,US,0',
    'series.csv': `date,series,value\n${new Calendars()
      .get('XNYS')
      .openDays('2021-02-22', '2021-03-31')
      .map((day) => `${day},ZERO,0`)
      .join('\n')}`,
    'prices.csv': prices(...days.map((day, i) => `${day},${i === 8 ? '101,99' : '100,100'},50`)),
  });
  admin = await firstAdmin(browser, server);
  analyst = await invite(browser, server, admin, 'Analyst', ['Analyst']);
  ann = await invite(browser, server, admin, 'Ann', ['Committee member', 'Index Committee']);
  ben = await invite(browser, server, admin, 'Ben', ['Committee member', 'Index Committee']);
  for (const yaml of [BASKET, OVERLAY]) {
    await analyst.goto('/indices/new');
    await backTestOwn(analyst, yaml);
    await analyst.getByLabel('Live date').fill('2021-03-08');
    await goLive(analyst, ann);
    await expectStatus(analyst, 'Up to date');
  }
});
test.afterAll(() => server.remove());

test('a rights issue is entered, previewed, approved, and applied exactly as previewed', async () => {
  await enterAction('Alpha', 'Rights issue', '09', {
    'Number of shares': '1',
    'For every so many held': '4',
    Price: '50,00',
  });
  await expect(analyst.getByText('1 new share for every 4 held, at USD 50.00')).toBeVisible();
  await expect(analyst.getByText("less than two trading days' notice")).toBeVisible();
  const effects = card(analyst, 'Effect on each index');
  await expect(effects.getByRole('rowheader')).toHaveText([/^Pair Index, NTR/, /^Pair Index, PR/]);
  const formula = 'Price: (100 + 12.5) / 1.25 = 90. Shares: 500,000 × 1.25 = 625,000.';
  await expect(effects.getByRole('row').nth(1).getByRole('cell')).toHaveText([
    '100.00',
    '100.00',
    '50.000%',
    '52.941%',
    '',
  ]);
  await button(effects, 'Details').first().click();
  await expect(effects.getByRole('definition')).toHaveText([
    '100',
    '90',
    '500,000',
    '625,000',
    '1,000,000',
    '1,062,500',
    `${formula} Divisor: 1,000,000 × (100,000,000.00 + 6,250,000.00) / 100,000,000.00.`,
  ]);
  await expectAccessible(analyst);
  await submitAndApprove(ann);
  await expectAccessible(ann);

  await nextDay('09', '90,100,50');
  await card(analyst, 'Levels').getByRole('link', { name: '9 Mar 2021' }).click();
  await expect(analyst.getByText('1,062,500.000000')).toBeVisible();
  await expect(card(analyst, 'Adjustments and rates')).toContainText(formula);
  await expect(card(analyst, 'Components').getByRole('row').nth(1)).toContainText(
    /625,000\.000000.*52\.94%prices.csv, row 2/,
  );
  await expectAccessible(analyst);
  await analyst.getByRole('link', { name: /^Decided: Rights issue/ }).click();
  await expectStatus(analyst, 'In effect');
  await expectLevel('pair', '9', '100.00');
});

test('a bad price is held back, and overridden', async () => {
  await nextDay('10', '9,100,50', 'Held back');
  await openTask(analyst, 'Pair Index: the level of 10 Mar 2021', 'Look at the flags');
  await expect(card(analyst, 'Flags')).toContainText('Alpha moved −90.0%, from 90 to 9, with no action to explain it.');
  await expectAccessible(analyst);
  await analyst.getByLabel('Right close').fill('90');
  await analyst.getByLabel('Reason and source').fill("The exchange's own file says 90.");
  await submitAndApprove(ann);
  await expectLevel('pair', '10', '100.00');
  await analyst.goto('/indices/pair/days/2021-03-10');
  await expect(analyst.getByText('Alpha counts at USD 90.00, by decision')).toBeInViewport();
});

test('a late dividend is restated, through to the overlay', async ({ browser }) => {
  await nextDay('11', '90,89.375,50');
  await expectLevel('double', '11', '90.00');
  await enterAction('Beta', 'Cash dividend', '11', { Amount: '10.625' });
  await expect(analyst.getByText('becomes a correction')).toBeVisible();
  await submitAndApprove(ann);

  await expect(async () => {
    await analyst.goto('/');
    await analyst.getByRole('link', { name: 'Look at the correction' }).click({ timeout: 1000 });
  }).toPass({ timeout: 30_000 });
  await expect(card(analyst, 'Pair Index').getByRole('row').nth(1).getByRole('cell')).toHaveText([
    'NTR',
    '95.00',
    '100.00',
    '526.32',
  ]);
  await expect(card(analyst, 'Double Index').getByRole('row').nth(1).getByRole('cell')).toHaveText([
    'ER',
    '90.00',
    '100.00',
    '1,111.11',
  ]);
  await analyst.getByLabel('Reason for your proposal').fill('The notice came late.');
  await submitAndApprove(ann, ben);
  await expectLevel('pair', '11', '95.00Live');

  await announce(analyst, ann, 'Correction | Pair Index');
  await expectLevel('pair', '11', '100.00Restated');
  await expectLevel('double', '11', '100.00Restated');
  await analyst.goto('/indices/double/days/2021-03-11');
  await expect(analyst.getByText('It was published as 90.00')).toBeVisible();
  const stranger = await visitor(browser, server);
  await stranger.goto('/public');
  await stranger.getByRole('link', { name: /^Correction/ }).click();
  await expect(card(stranger, 'Double Index')).toContainText('1,111.11');
});

test('a takeover, with a successor', async () => {
  await enterAction('Beta', 'Takeover', '12', { Amount: '89.375' });
  await submitAndApprove(ann);
  await decide('succeed', 'Extraordinary change', async () => {
    await pick(analyst, 'Component', 'Beta');
    await pick(analyst, 'Successor', 'Gamma');
  });
  await nextDay('12', '90,,50');
  await nextDay('15', '90,,50');
  await openIndexTab(analyst, 'Composition');
  await expect(card(analyst, 'Components').getByRole('rowheader')).toHaveText(['Alpha', 'Gamma']);
  await expectLevel('pair', '15', '100.00');
});

test('a disruption suspends the levels until the committee resumes them', async () => {
  await decide('disrupt', 'Market disruption');
  await nextDay('16', '95,,52', 'Suspended');
  await importing({ 'prices.csv': prices('2021-03-17,99,,55') });
  await decide('resume', 'Resumption', () => analyst.getByLabel('First day with a level again').fill('2021-03-17'));
  await expectLevel('pair', '17', '110.00');
  await expect(card(analyst, 'Levels')).not.toContainText('16 Mar 2021');
});

test('an intraday tick reaches the page without a reload, and leaves the close alone', async () => {
  await admin.goto('/keys');
  await admin.getByLabel('Name of a new key').fill('Feed');
  await admin.getByLabel('Send live quotes').check();
  await button(admin, 'Create the key').click();
  const key = /qk_\S+/.exec(await card(admin, 'A new key').getByRole('status').innerText())[0];
  const send = async (token, quotes) =>
    (
      await admin.request.post('/api/v1/quotes', { headers: { Authorization: `Bearer ${token}` }, data: { quotes } })
    ).status();

  await analyst.goto('/indices/pair');
  await ann.goto('/indices/double');
  await expect(analyst.locator('[data-intraday]')).toContainText('No indicative level now');
  const quotes = [
    { id: 'A', price: '108' },
    { id: 'C', price: '60' },
  ];
  expect([
    await send('wrong', quotes),
    await send(key, [{ id: 'A', price: 108 }]),
    await send(key, [{ id: 'X', price: '1' }]),
    await send(key, quotes),
  ]).toEqual([401, 400, 400, 200]);
  await expect(analyst.locator('[data-intraday]')).toContainText(/Indicative\s*120\.00/);
  await expect(ann.locator('[data-intraday]')).toContainText(/Indicative\s*140\.00/);
  await expectLevel('pair', '17', '110.00');

  await button(admin, 'Revoke Feed').click();
  await expect(button(admin, 'Revoke Feed')).toBeHidden();
  expect(await send(key, quotes)).toBe(401);
});
