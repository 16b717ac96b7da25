import { expect, test } from '@playwright/test';
import { loadRulebookText } from '../lib/files/rulebooks/load-rulebook';
import { addIndex } from '../lib/workbench/decisions/launch/add-index';
import { getIndex } from '../lib/workbench/record/indices/stored-index';
import { importing, newCast, runAndRead, runApprovingAll, twoIndex } from '../lib/workbench/testing/cast';
import { Server } from './server';
import {
  announce,
  button,
  card,
  expectAccessible,
  expectStatus,
  openStep,
  openTask,
  pick,
  previewed,
  signedInAs,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });
const server = new Server();
let cast, analyst, ann, ben, cem;

// The index holds Alpha and Beta, 50 points each, and everything is at 100.
test.beforeAll(async ({ browser }) => {
  await server.start();
  await server.connect();
  cast = await twoIndex(await newCast(), {
    upTo: '2021-03-09',
    rules:
      'checks: { move: 25%, unchanged: 1000 }\nschedule: { months: [12] }\nhalts: { reviewEvery: 2, removeAfter: 3 }',
    tables: { withholding: 'date,country,percent\n2021-01-01,US,15' },
  });
  [analyst, ann, ben, cem] = await Promise.all(
    [cast.analyst, ...cast.members].map((each) => signedInAs(browser, server, each)),
  );
});
test.afterAll(() => server.remove());

const closes = (...rows) =>
  importing(cast.analyst, { prices: `date,A,B,C\n${rows.map((row) => `2021-03-${row}`).join('\n')}` });

const expectLevel = (date, level) =>
  expect(async () => {
    await analyst.goto('/indices/two?tab=levels');
    await expect(card(analyst, 'Levels').getByRole('row', { name: `${date} Mar 2021` })).toContainText(level, {
      timeout: 1000,
    });
  }).toPass();

test('an offer of cash plus shares goes from the form to the level', async ({ browser }) => {
  await analyst.goto('/actions/new');
  await analyst.waitForLoadState('networkidle');
  await pick(analyst, 'Company', 'Beta');
  await analyst.getByLabel('Action', { exact: true }).selectOption({ label: 'Takeover' });
  await analyst.getByLabel('Ex-date').fill('2021-03-11');
  // 70 in cash and half a Gamma at 100 are 120, which makes Beta's 50 points 60.
  await analyst.getByLabel('Amount', { exact: true }).fill('70');
  await analyst.getByLabel('Number of shares').fill('1');
  await pick(analyst, 'Other company', 'Gamma');
  await analyst.getByLabel('For every so many held').fill('2');
  await previewed(analyst);
  await expect(card(analyst, 'Effect on each index')).toContainText(/100\.00\s*110\.00/);
  await expectAccessible(analyst);
  await button(analyst, 'Submit what is previewed').click();
  await expectStatus(analyst, 'Waiting for approval');
  await ann.goto(analyst.url());
  await vote(ann, 'Approve');
  await announce(analyst, ann, '11 Mar');

  const stranger = await visitor(browser, server);
  await stranger.goto('/public/announcements');
  await stranger.getByRole('link', { name: /11 Mar/ }).click();
  await expect(stranger.getByRole('main')).toContainText(/USD 70\.00.*Gamma/);

  await closes('10,100,100,100', '11,100,,100');
  await expectLevel('11', '110.00');
});

test('a long halt comes to the committee, and the level waits for its decision', async () => {
  await closes('12,,100,100', '15,,100,100', '16,,100,100');
  await runApprovingAll(cast, 'two');
  await analyst.goto('/indices/two');
  await expect(analyst.getByRole('main')).toContainText('the committee to remove or keep Alpha');
  expect((await getIndex('two')).lastDay).toBe('2021-03-15');

  await openTask(analyst, 'Alpha has had no close for 3 open days', 'Remove or keep it');
  await expect(analyst.getByLabel('Stated price')).toHaveValue('0');
  await expect(card(analyst, 'Effect on the level')).toContainText(/110\.00\s*60\.00/);
  await analyst.getByLabel('Reason for the change').fill('The exchange expects no more trading.');
  await analyst.getByLabel('This price is meant').check();
  await expectAccessible(analyst);
  await button(analyst, 'Submit what is previewed').click();
  await expectStatus(analyst, 'Waiting for approval');
  for (const member of [ann, ben]) {
    await openTask(member, 'Alpha', 'Vote');
    await vote(member, 'Approve');
  }
  await announce(analyst, ann, '17 Mar');
  await expectLevel('16', '60.00');
});

test("one dissent stops a change of Smart Cars' rules", async () => {
  const yaml = `extends: smart-cars
id: cars
name: Cars Index
currency: USD
start: { date: 2021-03-01, level: 100 }
schedule: { selection: { daysBefore: 1 } }
selection: { screens: [], pick: { count: 3, perCategory: null } }`;
  await addIndex({ actor: cast.analyst, family: loadRulebookText(yaml), liveDate: '2021-03-08' });
  await runAndRead('cars');

  await analyst.goto('/indices/cars/rules/edit');
  await openStep(analyst, 'Selection');
  await analyst.getByLabel('Number of components').fill('2');
  await expect(analyst.getByText('The rulebook is valid')).toBeVisible();
  await button(analyst, 'Back-test').click();
  await analyst.getByLabel('Rationale').fill('Two are enough.');
  await analyst.getByLabel('Effective date').fill('6 Apr 2021');
  await button(analyst, 'Submit to the committee').click();
  await expectStatus(analyst, 'Waiting for approval');

  for (const member of [ann, ben]) {
    await openTask(member, 'version 2 of the rules', 'Decide');
    await vote(member, 'Approve');
    await expectStatus(member, 'Waiting for approval');
  }
  await openTask(cem, 'version 2 of the rules', 'Decide');
  await vote(cem, 'Reject', 'Two are too few.');
  await expectStatus(cem, 'Rejected');
  expect((await getIndex('cars')).versions).toHaveLength(1);
});
