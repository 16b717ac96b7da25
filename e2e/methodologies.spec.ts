import { expect, test } from '@playwright/test';
import { Calendars } from '../lib/engine/calendar/calendars';
import { groupBy } from '../lib/engine/collections';
import { dec, fixed, sum } from '../lib/engine/decimal';
import { documentText } from '../lib/files/document-text';
import { importing, newCast } from '../lib/workbench/testing/cast';
import { Server } from './server';
import {
  announce,
  button,
  card,
  downloaded,
  expectAccessible,
  expectStatus,
  goLive,
  openIndexTab,
  openStep,
  openTab,
  openTask,
  signedInAs,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });
const server = new Server();
let cast, analyst, ann, ben;

const IDS = Array.from({ length: 36 }, (_, i) => `C${i}`);
const issuerOf = (id) => (id === 'C1' ? 'C0' : id);
const csv = (header, rows) => [header, ...rows].join('\n');

function marketOver(from, to) {
  const days = new Calendars().get('XNYS').openDays(from, to);
  const turn = (day) => Number(day.slice(8));
  return {
    prices: csv(
      'date,id,close,volume',
      days.flatMap((day) => IDS.map((id, i) => `${day},${id},${100 + ((turn(day) + i) % 4) / 4},100000`)),
    ),
    fx: csv(
      'date,base,quote,rate',
      days.map((day) => `${day},EUR,USD,${(1.2 + turn(day) / 1000).toFixed(3)}`),
    ),
  };
}

// The first seven yield about 11% and the rest from 1.9% down, so that both parts of 5/10/40 bind. C0 and C1 are one company.
test.beforeAll(async ({ browser }) => {
  await server.start();
  await server.connect();
  cast = await newCast();
  await importing(cast.analyst, {
    securities: csv(
      'id,name,currency,exchange,country,issuer',
      IDS.map((id) => `${id},Company ${id},USD,XNYS,US,${issuerOf(id)}`),
    ),
    shares: csv(
      'date,id,shares',
      IDS.map((id) => `2021-01-04,${id},1000000`),
    ),
    actions: csv(
      'ex_date,id,type,amount',
      IDS.map((id, i) => `2021-01-12,${id},cash_dividend,${(i < 7 ? 11.5 - i / 10 : 2 - i / 50).toFixed(2)}`),
    ),
    ...marketOver('2021-01-04', '2021-03-12'),
  });
  [analyst, ann, ben] = await Promise.all(
    [cast.analyst, ...cast.members.slice(0, 2)].map((each) => signedInAs(browser, server, each)),
  );
});
test.afterAll(() => server.remove());

const field = (label) => analyst.getByLabel(label, { exact: true });

test('a 5/10/40 dividend index in two currencies is designed with no YAML, saved as it goes, and back-tested', async () => {
  await analyst.goto('/indices/new');
  await card(analyst, 'Design your own').getByRole('link', { name: 'Dividend' }).click();
  for (const [label, text] of Object.entries({
    Name: 'High Dividend Index',
    Id: 'High Dividend',
    'Also published in': 'eur',
    'Start date': '15.02.2021',
    'Start level': '1,000',
  }))
    await field(label).fill(text);
  await expect(analyst.getByRole('status', { name: 'Check' })).toContainText('Start on 2021-02-16');
  await field('Start date').fill('16 Feb 2021');
  await openStep(analyst, 'Weighting');
  await field('Capping scheme').selectOption('UCITS 5/10/40');
  const preview = card(analyst, 'What it would select');
  await expect(preview).toContainText(/30 components.*Issuers above 5%40.00% against 40.00%/);
  await openStep(analyst, 'Selection');
  await field('Number of components').fill('12');
  await expect(preview).toContainText(/Limit 2 \(large per issuer\) cannot hold/);
  await field('Number of components').fill('28');
  await expect(preview).toContainText('28 components');
  for (const step of ['Universe', 'Weighting', 'Schedule', 'Governance']) {
    await openStep(analyst, step);
    await expectAccessible(analyst);
  }

  await expect(analyst.getByText('Saved as a draft.')).toBeVisible();
  await analyst.goto('/indices/new');
  await card(analyst, 'Your drafts').getByRole('link', { name: 'High Dividend Index' }).click();
  await expect(field('Also published in')).toHaveValue('EUR');
  await button(analyst, 'Back-test').click();
  await expect(card(analyst, 'Reviews, turnover and capacity')).toContainText('12 Mar 2021');
  const bytes = await downloaded(analyst, analyst.getByRole('link', { name: 'Report' }));
  expect(await documentText({ name: 'report.pdf', bytes })).toMatch(/High Dividend Index[^]*What is hindsight/);
});

test('it goes live, and through a review to its public files in both currencies', async ({ browser }) => {
  await field('Live date').fill('2021-03-08');
  await goLive(analyst, ann);
  await expect(card(analyst, 'March 2021 review').getByRole('link', { name: 'Open it' })).toBeVisible();
  await openIndexTab(analyst, 'Composition');
  await expect(card(analyst, 'Against its limits')).toContainText('Issuers above 5%');

  await analyst.goto('/indices/high-dividend/reviews/2021-03-19/weights');
  await expect(card(analyst, 'Limit by limit').getByRole('row', { name: /Issuers above 5%/ })).toContainText(
    /40.00%.*Company C5/,
  );
  await expectAccessible(analyst);
  await openTab(analyst, 'What-if');
  await analyst.waitForLoadState('networkidle');
  await field('Cap per issuer, in percent').fill('8');
  await expect(card(analyst, 'Side by side').getByRole('row', { name: /Company C2 / })).toContainText('10.000%8.000%');
  await openTab(analyst, 'Decision');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  for (const member of [ann, ben]) {
    await openTask(member, 'March 2021 review', 'Vote');
    await vote(member, 'Approve');
  }
  await announce(analyst, ann, 'High Dividend Index');
  await importing(cast.analyst, marketOver('2021-03-15', '2021-03-22'));

  const reader = await visitor(browser, server);
  await expect(async () => {
    await reader.goto('/public/indices/high-dividend?variant=GTR-EUR');
    await expect(reader.getByText('EUR, close of 22 Mar 2021')).toBeVisible({ timeout: 1000 });
  }).toPass();
  const fileOf = async (query) => {
    const [header, ...lines] = (await (await reader.request.get(`/api/v1/indices/high-dividend/files?${query}`)).text())
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    return lines.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
  };
  const levels = [];
  for (const variant of ['GTR', 'GTR-EUR']) {
    const rows = await fileOf(`file=closing&variant=${variant}`);
    levels.push(
      sum(rows.map(({ shares, price, fx_rate }) => dec(shares).times(price).times(fx_rate))).div(rows[0].divisor),
    );
    expect(fixed(levels.at(-1), 2)).toBe(rows[0].level);
  }
  expect(fixed(levels[1], 8)).toBe(fixed(levels[0].times('1.216').div('1.222'), 8));
  const issuers = [...groupBy(await fileOf('file=opening&date=2021-03-19'), ({ id }) => issuerOf(id)).values()].map(
    (lines) => sum(lines.map(({ weight }) => dec(weight))),
  );
  expect(issuers.filter((weight) => weight.gt('0.0451')).map((weight) => fixed(weight, 6))).toEqual(
    Array(4).fill('0.100000'),
  );
  const sheet = await (await reader.request.get('/public/indices/high-dividend/factsheet.pdf?variant=GTR-EUR')).body();
  expect(await documentText({ name: 'factsheet.pdf', bytes: sheet })).toContain('Level, EUR');
  await analyst.goto('/indices/new');
  await expect(card(analyst, 'Your drafts')).toBeHidden();
});
