import { expect, test } from '@playwright/test';
import { Calendars } from '../lib/engine/calendar/calendars';
import { workbook } from '../lib/testing/reading';
import { OPERATOR } from '../lib/workbench/base/access';
import { createApiKey } from '../lib/workbench/people/api-keys';
import { Server } from './server';
import {
  alert,
  backTestOwn,
  button,
  card,
  downloaded,
  expectAccessible,
  expectStatus,
  firstAdmin,
  goLive,
  invite,
  openIndexTab,
} from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
test.afterAll(() => server.remove());

const DAYS = new Calendars().get('XNYS').openDays('2021-02-01', '2021-03-10');
const german = (day) => day.split('-').reverse().join('.');
let page;

async function drop(files) {
  await page.goto('/data/upload');
  await expect(page.getByLabel('Drop files here')).toBeEnabled();
  await page
    .getByLabel('Drop files here')
    .setInputFiles(
      Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) })),
    );
}

async function confirm() {
  await page.getByRole('button', { name: /^Import [\d,]+ rows?$/ }).click();
  await expect(page.getByText(/^Imported /)).toBeVisible();
}

test('the first user goes from no data to a back-test, wholly in the browser', async ({ browser }) => {
  await server.start();
  page = await firstAdmin(browser, server);
  const next = () => page.goto('/').then(() => page.getByRole('link', { name: 'Do this next' }).click());
  await next();
  await page.getByRole('link', { name: 'Admin', exact: true }).click();
  await card(page, 'Admin').getByLabel('Analyst').check();
  await button(card(page, 'Admin'), 'Save').click();
  await expect(page.getByText('Saved.')).toBeVisible();
  await next();
  expect(String(await downloaded(page, page.getByRole('link', { name: 'securities.csv' })))).toMatch(
    /^id,name,currency/,
  );

  const inDollars = [...'BCDEFG'].map((id) => `\n${id},Company ${id},Dollar,XNYS,US`).join('');
  await drop({ 'list.csv': `Ticker,Company,Currency,MIC,Country\nA,Alpha,USD,XNYS,US${inDollars}` });
  await expect(card(page, '6 problems')).toContainText('Is not a known currency');
  expect(String(await downloaded(page, button(page, 'Export problems as CSV')))).toContain(
    'list.csv,3,Currency,Dollar',
  );

  await drop({
    'list.csv': 'Ticker,Company,Currency,MIC,Country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US',
    'kurse.csv': `Datum;Papier;Mitte\n${DAYS.map((day, i) => `${german(day)};A;${100 + i},5`).join('\n')}`,
    'history.csv': `Date,Open,High,Low,Close,Adj Close,Volume\n${DAYS.map((day, i) => `${day},1,1,1,${(i < 24 ? 50 : 25) + (i % 2)},1,1000`).join('\n')}`,
    'counts.csv': 'date,id,shares\n2021-01-01,A,100\n2021-01-01,B,100',
  });
  const again = async (name, fill) => {
    await fill(card(page, name));
    await button(card(page, name), 'Read it again').click();
  };
  await expect(card(page, 'history.csv')).toContainText('Price history');
  await expectAccessible(page);
  await again('history.csv', (form) => form.getByLabel('Security', { exact: true }).fill('B'));
  await expect(card(page, 'history.csv')).toContainText('27 new');
  await again('kurse.csv', (form) => form.getByLabel('Table').selectOption('prices'));
  await again('kurse.csv', async (form) => {
    await form.getByLabel('id', { exact: true }).selectOption('Papier');
    await form.getByLabel('close', { exact: true }).selectOption('Mitte');
  });
  await expect(card(page, 'kurse.csv')).toContainText(/decimal comma.*27 new/);

  await confirm();

  await next();
  await backTestOwn(page, 'extends: us-500\nid: first\nname: First Index\nweighting: { by: equal }');
  await expect(page.getByText('Going live needs a second person')).toBeVisible();
  const backTest = page.url();
  const colleague = await invite(browser, server, page, 'Colleague', ['Analyst']);
  await page.goto(backTest);
  await page.getByLabel('Start date').fill('16.02.2021');
  await page.getByLabel('Live date').fill('03/04/2021');
  await button(page, 'Add and back-test').click();
  await expect(alert(page)).toContainText('could be 3 Apr 2021 or 4 Mar 2021');
  await page.getByLabel('Live date').fill('31-Mar-2021');
  await goLive(page, colleague);
  await openIndexTab(page, 'Levels');
  await expect(card(page, 'Levels')).toContainText('10 Mar 2021');
});

test('securities, reference data, checks and coverage', async () => {
  await page.goto('/data/checks');
  await button(page, 'Jump with no action').first().click();
  await page.getByLabel('Why it can stay').fill('The exchange confirms it.');
  await button(page, 'Acknowledge').click();
  await expect(page.getByText('Acknowledged by Admin')).toBeVisible();

  await page.goto('/data/securities');
  await page.getByRole('link', { name: 'Beta' }).click();
  await page.getByLabel('ISIN').fill('US0378331006');
  await button(page, 'Save').click();
  await expect(alert(page)).toContainText('check digit');
  await page.getByLabel('ISIN').fill('us0378331005');
  await button(page, 'Save').click();
  await expect(page.getByText('Saved.')).toBeVisible();
  await page.getByLabel('New ticker').fill('BX');
  await page.getByLabel('First day').fill('20210310');
  await button(page, 'Change the ticker').click();
  await expect(page.getByText('BX · US0378331005')).toBeVisible();
  await expectAccessible(page);

  await page.goto('/data/reference');
  const taxes = card(page, 'Tax rates');
  for (const [label, value] of Object.entries({ Country: 'de', From: '1.1.2021', Percent: '26,375' }))
    await taxes.getByLabel(label, { exact: true }).fill(value);
  await button(page, 'Set the rate').click();
  await expect(taxes).toContainText(/Germany.*1 Jan 2021.*26\.375/);
  await expectAccessible(page);

  await page.goto('/data/coverage');
  await expect(card(page, 'First Index')).toContainText('The closes from XNYS for 11 Mar 2021.');
});

test('a workbook is shown as it will be stored, and its mapping is saved and deleted', async () => {
  await drop({
    'book.xlsx': await workbook({
      Taxes: [
        ['date', 'country', 'percent'],
        ['2021-01-01', 'UK', { value: 0.3, format: '0%' }],
      ],
      Old: {
        hidden: true,
        rows: [
          ['date', 'country', 'percent'],
          ['2021-01-01', 'US', 99],
        ],
      },
      Counts: [
        ['date', 'id', 'shares'],
        ['2021-03-11', 'BX', '1.2K'],
        ['2021-03-11', 'ZZ', 5],
      ],
    }),
  });
  await expect(card(page, '1 problem')).toContainText('If a security has a new ticker');
  await page.getByLabel('Pass over securities that are not on record').check();
  await page.getByLabel('Save this for the next file').check();
  await button(page, 'Read it again').click();
  await expect(page.getByRole('region', { name: /sheet Taxes/ })).toContainText(/2021-01-01\s*GB\s*30/);
  await expect(page.getByRole('region', { name: /sheet Counts/ })).toContainText(/2021-03-11\s*B\s*1200/);
  await expect(card(page, 'book.xlsx')).toContainText(/hidden sheet Old is passed over.*in row 3 \(ZZ\)/);
  await expectAccessible(page);

  await page.goto('/data/upload');
  await expect(card(page, 'Saved mappings')).toContainText('unknown securities passed over');
  await button(page, 'Delete').click();
  await expect(card(page, 'Saved mappings')).toBeHidden();
});

test('a key uploads through the same reader, and the import can be withdrawn', async () => {
  await server.connect();
  const key = await createApiKey({ actor: OPERATOR, name: 'Vendor', scopes: ['data:write'] });
  const post = async (query) =>
    (
      await page.request.post(`/api/v1/imports?${query}`, {
        headers: { Authorization: `Bearer ${key}` },
        data: Buffer.from('date;id;close\n11/03/2021;BX;25,5'),
      })
    ).json();
  expect((await post('name=day.csv')).detail).toContain('dateOrder=dmy');
  expect((await post('name=day.csv&dateOrder=dmy')).tables).toEqual([
    { table: 'prices', read: 1, added: 1, changed: 0 },
  ]);
  expect((await post('dateOrder=dmy')).tables[0].added).toBe(0);

  await page.goto('/data');
  await page
    .getByRole('link', { name: /^Import \d/ })
    .first()
    .click();
  expect(String(await downloaded(page, page.getByRole('link', { name: 'day.csv' })))).toContain('11/03/2021');
  await page.getByRole('link', { name: 'Preview its withdrawal' }).click();
  await expect(card(page, 'What a withdrawal does, file by file')).toContainText('day.csv');
  await expectAccessible(page);
  await page.getByLabel('Why it is withdrawn').fill('The wrong day.');
  await button(page, 'Withdraw the import').click();
  await button(page.getByRole('alertdialog'), 'Withdraw it').click();
  await expectStatus(page, 'Withdrawn');
});
