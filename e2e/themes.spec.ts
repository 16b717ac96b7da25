import { expect, test } from '@playwright/test';
import { Calendars } from '../lib/engine/calendar/calendars';
import { importing, newCast } from '../lib/workbench/testing/cast';
import { Server } from './server';
import { button, card, expectAccessible, openTask, signedInAs, vote } from './steps';

const server = new Server();
let analyst, member;

const BUSINESS = {
  Aquaris: 'builds desalination plants with membranes',
  Brookline: 'makes membranes for desalination',
  Clearwell: 'runs desalination plants and sells membranes',
  Deltapure: 'designs pumps for desalination',
  Eversole: 'makes membranes for shoes',
  Fairlend: 'lends to households',
  Granite: 'builds houses',
  Harbour: 'runs container terminals',
};

test.beforeAll(async ({ browser }) => {
  await server.start();
  await server.connect();
  const cast = await newCast();
  const names = Object.keys(BUSINESS);
  const days = new Calendars().get('XNYS').openDays('2021-01-04', '2021-04-30');
  await importing(cast.analyst, {
    securities: [
      'id,name,currency,exchange,country,description',
      ...names.map((name) => `${name[0]},${name},USD,XNYS,US,${name} ${BUSINESS[name]}.`),
      'Z,Zestwater,,,,Zestwater is a start-up in desalination.',
    ].join('\n'),
    shares: ['date,id,shares', ...names.map((name) => `2021-01-04,${name[0]},1000000`)].join('\n'),
    prices: [
      `date,${names.map((name) => name[0])}`,
      ...days.map((day, n) => `${day},${names.map((_, i) => 100 + ((n + i) % 3))}`),
    ].join('\n'),
  });
  [analyst, member] = await Promise.all(
    [cast.analyst, cast.members[0]].map((each) => signedInAs(browser, server, each)),
  );
});
test.afterAll(() => server.remove());

test('a new theme is made from three examples, judged and signed off, and an index on it is back-tested', async () => {
  const field = (label) => analyst.getByLabel(label, { exact: true });
  await analyst.goto('/');
  await analyst.getByRole('link', { name: 'Themes' }).click();
  await analyst.getByRole('link', { name: 'New theme' }).click();
  await field('Name').fill('Water technology');
  for (const name of ['Aquaris', 'Brookline', 'Clearwell']) {
    await field('Find a company').fill(name.slice(0, 5));
    await analyst.getByRole('list', { name: 'Found' }).getByRole('button', { name }).click();
  }
  const suggested = analyst.getByRole('group', { name: 'Suggested phrases' });
  const changes = analyst.getByRole('status', { name: 'Changes' });
  await suggested.getByRole('button', { name: 'desalination', exact: true }).click();
  await expect(changes).toContainText('5 enter');
  await expect(analyst.getByRole('list', { name: 'Ranking' }).locator('mark').first()).toHaveText('desalination');
  await suggested.getByRole('button', { name: 'membranes', exact: true }).click();
  await expect(changes).toContainText('1 enters: Eversole');
  await field('Exclusions').fill('membranes for shoes');
  await expect(changes).toContainText('1 leaves: Eversole');
  await analyst.reload();
  await expect(field('Phrase 2')).toHaveValue('membranes');
  await expect(analyst.getByText('5 of 9 companies reach the threshold')).toBeVisible();
  await expectAccessible(analyst);
  await button(analyst, 'Submit for approval').click();
  await expect(analyst.getByText('puts 5 companies before an analyst')).toBeVisible();

  await openTask(member, 'Water technology', 'Approve');
  await vote(member, 'Approve');
  await expect(member.getByRole('link', { name: 'Its verdicts' })).toBeVisible();
  await analyst.reload();
  await analyst.getByRole('link', { name: 'Its verdicts' }).click();
  for (let left = 5; left > 0; left--) {
    await expect(analyst.getByText(`${left} to assess`)).toBeVisible();
    const isPumps = await analyst.getByRole('heading', { name: 'Deltapure' }).isVisible();
    await analyst.getByRole('radio', { name: isPumps ? 'Not relevant' : 'Relevant', exact: true }).check();
    if (left === 5) {
      await analyst.getByText('Tier and revenue share').click();
      await field('Revenue share, in percent').fill('80');
      await field('Fiscal year').fill('2020');
    }
    await field('Reason for the verdict').fill('I read its description');
    await button(analyst, 'Save and go on').click();
  }
  await expect(analyst.getByText('None to assess')).toBeVisible();
  await button(analyst, 'Request sign-off').click();
  await expect(analyst.getByText('Of 5 companies, 4 are judged relevant')).toBeVisible();

  await openTask(member, 'Water technology', 'Sign off');
  await expect(card(member, 'Verdicts')).toContainText('80% of revenue in 2020');
  await vote(member, 'Approve');

  await analyst.getByRole('link', { name: 'Each verdict with its passages' }).click();
  await analyst.getByRole('link', { name: 'Design an index on it' }).click();
  await expect(card(analyst, 'What it would select')).toContainText('3 components');
  await button(analyst, 'Back-test').click();
  await expect(card(analyst, 'What is hindsight')).toContainText(
    'rest on a verdict that was given after that selection day',
  );
  await expect(analyst.getByRole('row', { name: /33\.333%/ })).toHaveText([/Aquaris/, /Brookline/, /Clearwell/]);
});
