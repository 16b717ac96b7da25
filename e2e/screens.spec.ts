import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { documentText } from '../lib/files/document-text';
import { packageRoot } from '../lib/files/package-root';
import { OPERATOR } from '../lib/workbench/base/access';
import { db, LOCKS } from '../lib/workbench/base/db';
import { verdictRecords } from '../lib/workbench/decisions/relevance/verdict-records';
import { startBackTest } from '../lib/workbench/decisions/rulebook/back-test';
import { viewDraft } from '../lib/workbench/decisions/rulebook/drafts';
import { findPerson } from '../lib/workbench/people/find-people';
import { invitePerson } from '../lib/workbench/people/invitations';
import { componentsOf } from '../lib/workbench/record/indices/levels';
import { findIndices, getIndex } from '../lib/workbench/record/indices/stored-index';
import { loadMarket } from '../lib/workbench/record/market/load-market';
import { reviewsOf } from '../lib/workbench/record/reviews/stored-review';
import { Server } from './server';
import {
  alert,
  button,
  card,
  demoAccount,
  downloaded,
  expectAccessible,
  expectNoSidewaysScroll,
  openTab,
  openTask,
  pick,
  visitor,
} from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
let analyst, leaders, additive, pages;

const reviewOf = async (indexId) =>
  `/indices/${indexId}/reviews/${(await reviewsOf(await getIndex(indexId))).at(-1).scheduledDay}`;

/** By who looks at them. */
async function addresses() {
  const actor = await findPerson((await db().user.findFirst({ where: { name: 'Demo Analyst' } })).id);
  const proposal = async (where) =>
    `/proposals/${(await db().proposal.findFirst({ where, orderBy: { createdAt: 'desc' } })).id}`;
  const { slug } = await db().publication.findFirst({ where: { kind: 'rebalance', indexId: 'demo-leaders' } });
  const notice = await db().announcement.findFirst({ where: { proposal: { status: 'submitted' } } });
  const [{ id }] = await componentsOf('demo-leaders');
  const { lastDay, workingDay } = await getIndex('demo-leaders');
  const backTestId = await startBackTest({
    actor,
    indexId: 'demo-leaders',
    yaml: (await viewDraft({ actor, indexId: 'demo-leaders' })).yaml.replace('count: 40', 'count: 38'),
  });
  await analyst.goto('/data/upload');
  await expect(analyst.getByLabel('Drop files here')).toBeEnabled();
  await analyst.getByLabel('Drop files here').setInputFiles({
    name: 'shares.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(`date,id,shares,free_float\n${lastDay},${id},1000000,0.5`),
  });
  await expect(button(analyst, 'Import 1 row')).toBeVisible();
  await expect.poll(async () => (await db().backTest.findFirst()).result, { timeout: 120_000 }).not.toBeNull();
  const invitation = await invitePerson({
    actor: OPERATOR,
    email: 'new@example.test',
    roles: ['oversight'],
    committeeIds: [],
  });
  const tabs = (base, names) => names.split(' ').map((tab) => `${base}?tab=${tab}`);
  return {
    Analyst: [
      ...'/ /indices /indices/new /indices/new/write /actions /announcements /announcements/new /announcements/documents /audit /indices/none'.split(
        ' ',
      ),
      ...['', '/checks', '/coverage', '/reference', '/securities', '/upload', '/imports/1', `/security?id=${id}`].map(
        (each) => `/data${each}`,
      ),
      new URL(analyst.url()).pathname,
      ...['', '/new', '/water-technology', '/water-technology/verdicts'].map((each) => `/themes${each}`),
      `/indices/new/back-tests/${backTestId}`,
      ...tabs(
        '/indices/demo-leaders',
        'overview composition returns&against=index:smart-cars:NTR levels decisions listing',
      ),
      ...[
        'contribution',
        'rules',
        'rules/edit',
        `days/${lastDay}`,
        `propose?event=remove&id=${id}&day=${workingDay}`,
      ].map((each) => `/indices/demo-leaders/${each}`),
      ...['euro-premia', 'growth-prospects-vt', 'demo-decrement'].map((each) => `/indices/${each}?tab=workings`),
      ...['relevance', 'weights', 'decision'].map((screen) => `${additive}/${screen}`),
      `${await reviewOf('euro-premia-long')}/pool`,
      `/actions/new?id=${id}&type=special_dividend&day=${workingDay}&amount=0.5`,
      `/announcements/${slug}`,
    ],
    'Member A': [
      ...['pool', 'what-if?cap=4', 'decision'].map((screen) => `${leaders}/${screen}`),
      await proposal({ kind: 'action', status: 'submitted' }),
      `/announcements/${notice.slug}`,
    ],
    Admin: ['/people?person=member-a@demo.invalid', '/committees', '/keys', '/settings', '/audit'],
    stranger: [
      ...'/sign-in /reset /reset/none /public /public/about /public/announcements'.split(' '),
      /\/join\/\S+/.exec(invitation)[0],
      ...tabs('/public/indices/demo-leaders', 'overview composition methodology files'),
      `/public/announcements/${slug}?lang=de`,
    ],
  };
}

test.beforeAll(async ({ browser }) => {
  test.setTimeout(400_000);
  await server.start('--demo');
  await server.connect();
  analyst = await demoAccount(browser, server, 'Analyst', { timezoneId: 'Europe/Berlin' });
  [leaders, additive] = [await reviewOf('demo-leaders'), await reviewOf('demo-additive')];
  pages = await addresses();
});
test.afterAll(() => server.remove());

test('every page is among those that are visited', () => {
  const visited = Object.values(pages)
    .flat()
    .map((address) => address.split('?')[0]);
  const patterns = readdirSync(path.join(packageRoot(), 'app'), { recursive: true })
    .filter((file) => file.endsWith('page.tsx'))
    .map(
      (file) =>
        `/${file
          .split('/')
          .slice(0, -1)
          .filter((part) => part[0] !== '(')
          .join('/')}`,
    );
  expect(
    patterns.filter(
      (pattern) => !visited.some((address) => new RegExp(`^${pattern.replace(/\[\w+\]/g, '[^/]+')}$`).test(address)),
    ),
  ).toEqual([]);
});

/** The headers that lie beyond their table's box. */
const cutOff = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('main table')].flatMap((table) =>
      [...table.querySelectorAll('thead th')]
        .filter(
          (header) => header.getBoundingClientRect().right > table.parentElement.getBoundingClientRect().right + 1,
        )
        .map((header) => header.textContent),
    ),
  );

const SLIPS = /\badv\b|committee-list|free-float-cap|[a-z]\.\.(?!\.)|\/\^|\bundefined\b|\bNaN\b|\[object|\d\d UTC/;

for (const who of ['Analyst', 'Member A', 'Admin', 'stranger'])
  test(`each page of ${who} fits a phone, a laptop and a wide screen, in plain words and with no serious violation`, async ({
    browser,
  }) => {
    const options = { timezoneId: 'Europe/Berlin' };
    const page =
      who === 'stranger' ? await visitor(browser, server, options) : await demoAccount(browser, server, who, options);
    for (const address of pages[who]) {
      await page.goto(address);
      await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
      for (const [width, colorScheme] of [
        [1920, 'light'],
        [1280, 'light'],
        [390, 'dark'],
      ]) {
        await page.setViewportSize({ width, height: 900 });
        await page.emulateMedia({ colorScheme });
        if (width > 390)
          await expect.soft
            .poll(() => cutOff(page), { message: `${address} at ${width}`, timeout: 10_000 })
            .toEqual([]);
        // A wide screen has the laptop's layout, so axe looks at it only in a long run.
        await (width === 1920 && !process.env.QUORUM_LONG ? expectNoSidewaysScroll : expectAccessible)(page);
      }
      // The editor shows a rulebook as it is written.
      if (!/write$|edit$|indices\/new$/.test(address))
        expect.soft(SLIPS.exec(await page.locator('body').innerText())?.[0], address).toBeUndefined();
    }
  });

test('on a laptop the figures that matter keep their columns, the head stays in view, and the reader chooses the rest', async () => {
  await analyst.setViewportSize({ width: 1280, height: 700 });
  const header = (name) => analyst.getByRole('columnheader', { name }).last();
  for (const [address, names] of [
    ['/actions', ['Ex-date', 'Terms', 'Status']],
    [
      pages.Analyst.find((each) => each.startsWith('/actions/new')),
      ['Level before', 'Level after', 'Weight before', 'Weight after'],
    ],
    [`${leaders}/weights`, ['Uncapped', 'Its cap', 'New weight', 'Change']],
  ]) {
    await analyst.goto(address);
    await analyst.waitForLoadState('networkidle');
    for (const name of names) await expect(header(name)).toBeVisible();
  }
  const weights = card(analyst, 'Weights');
  await weights.getByRole('row').nth(35).scrollIntoViewIfNeeded();
  await expect(header('New weight')).toBeInViewport();
  await button(analyst, 'Columns of weights').click();
  for (const name of ['Index shares', 'Now']) await analyst.getByRole('menuitemcheckbox', { name }).click();
  await analyst.reload();
  await expect(header('Index shares')).toBeVisible();
  await expect(weights.getByRole('columnheader', { name: 'Now' })).toBeHidden();
  const [{ name }] = await componentsOf('3d-printing');
  await analyst.goto('/data/securities');
  await analyst.waitForLoadState('networkidle');
  await analyst.getByRole('searchbox').fill(name.toLowerCase());
  await expect(analyst.getByRole('status').filter({ hasText: 'rows' })).toHaveText(/^\d of \d{3} rows$/);
  await expect(analyst.getByRole('rowheader').first()).toContainText(name);
});

test('a printed page has every row in dark ink, and no menu or button', async () => {
  await analyst.emulateMedia({ colorScheme: 'dark' });
  await analyst.goto('/data/securities');
  await analyst.waitForLoadState('networkidle');
  const text = await documentText({ name: 'page.pdf', bytes: await analyst.pdf({ format: 'A4' }) });
  expect((await loadMarket()).market.listings.filter(({ id }) => !text.includes(id))).toEqual([]);
  // The head is on each page.
  expect(text.match(/Currency/g).length).toBeGreaterThan(3);
  expect(text).not.toMatch(/Sign out|Corporate actions|CSV|Play the next day/);
  await analyst.emulateMedia({ media: 'print' });
  await expect(analyst.locator('body')).toHaveCSS('color', 'rgb(23, 32, 46)');
  await analyst.emulateMedia({ media: null, colorScheme: 'light' });
});

test('the search is worked by keys alone, and leads to a company with its holders and its history', async () => {
  const [{ id, name }] = await componentsOf('3d-printing');
  await analyst.goto('/');
  await analyst.waitForLoadState('networkidle');
  await analyst.keyboard.press('/');
  await expect(analyst.getByRole('combobox', { name: 'Search' })).toBeFocused();
  await analyst.keyboard.type('leaders');
  await expect(analyst.getByRole('listbox').getByRole('group')).toHaveText([
    /^Indices/,
    /^Decisions/,
    /^Announcements/,
  ]);
  await expectAccessible(analyst);
  await analyst.keyboard.press('Control+A');
  await analyst.keyboard.type(`${id}\n`);
  await expect(analyst.getByRole('heading', { level: 1 })).toHaveText(name);
  await expect(card(analyst, 'Held by')).toContainText(/3D Printing Index\d+\.\d\d%/);
  await expect(card(analyst, 'Verdicts and decisions')).toContainText('Verdict: relevant');
});

test('on a phone Back closes the drawer, times are local, and a question is asked and answered', async ({
  browser,
}) => {
  const member = await demoAccount(browser, server, 'Member B', { ...PHONE, timezoneId: 'America/New_York' });
  await openTask(member, 'Demo Leaders 40 Index: ', 'Vote');
  await expect(button(member, 'Approve')).toBeInViewport();
  await expect(card(member, 'The vote')).toContainText(/\d\d:\d\d E[SD]T/);
  await member.goto(`${leaders}/pool`);
  await member.waitForLoadState('networkidle');
  await member.getByRole('rowheader').getByRole('button').first().tap();
  await expect(member.getByRole('dialog')).toContainText('Figures and their sources');
  await member.goBack();
  await expect(member.getByRole('dialog')).toBeHidden();
  await expect(member).toHaveURL(`${leaders}/pool`);

  await openTask(analyst, 'Is its share count up to date?', 'Answer');
  await analyst.getByLabel('Your answer').fill('Yes, from its last report.');
  await button(analyst, 'Send the answer').click();
  await expect(analyst.getByText('Your answer is added.')).toBeVisible();
  await expect(card(analyst, 'Comments')).toContainText(/Answered.*Yes, from its last report/);
});

/** The server stands still at whatever needs a lock, for as long as some steps take. */
const whileLocked = (lock, steps) =>
  db().$transaction(
    async (holding) => {
      await holding.$executeRawUnsafe(lock);
      await steps(() =>
        expect.poll(() => holding.$executeRaw`SELECT FROM pg_locks WHERE NOT granted`).toBeGreaterThan(0),
      );
    },
    { timeout: 120_000 },
  );
const CHANGES = `SELECT pg_advisory_xact_lock(${LOCKS.change})`;
const PAGES = 'LOCK TABLE "Index"';

test('with a slow server, each verdict stays with its company, and one that is half typed stays too', async () => {
  await analyst.goto(`${additive}/relevance`);
  const current = analyst.getByRole('list', { name: 'Queue' }).locator('[aria-current]');
  const reason = analyst.getByLabel('Reason for the verdict');
  await expect(current).toBeFocused();
  const names = [];
  await whileLocked(CHANGES, async (waits) => {
    for (const [i, end] of ['\n', '\n', ''].entries()) {
      names.push(await current.locator('span').nth(1).innerText());
      await analyst.keyboard.type(`yReason ${i + 1}${end}`);
    }
    await waits();
    await expect(analyst.getByText('Saving', { exact: true })).toHaveCount(2);
  });
  await expect(analyst.getByText('Saving', { exact: true })).toHaveCount(0);
  await analyst.keyboard.type(', and more');
  await expect(card(analyst, names[2]).getByLabel('Reason for the verdict')).toHaveValue('Reason 3, and more');

  await openTab(analyst, 'Pool');
  await expect(analyst.getByRole('list', { name: 'Funnel' })).toBeVisible();
  await openTab(analyst, 'Relevance');
  await expect(reason).toHaveValue('Reason 3, and more');
  await reason.press('Enter');
  await expect
    .poll(async () =>
      (await verdictRecords({ reason: { startsWith: 'Reason ' } })).map((each) => [each.name, each.reason]),
    )
    .toEqual(names.map((name, i) => [name, ['Reason 1', 'Reason 2', 'Reason 3, and more'][i]]));
});

test('with a slow server, a comment box keeps what was typed since, and a what-if follows the last key', async () => {
  await analyst.goto(`${leaders}/decision`);
  const comment = analyst.getByLabel('Add a comment');
  await comment.fill('The first.');
  await whileLocked(CHANGES, async (waits) => {
    await button(analyst, 'Comment').click();
    await waits();
    await comment.fill('The second, half');
  });
  await expect(card(analyst, 'Comments').getByRole('listitem').last()).toContainText('The first.');
  await expect(button(analyst, 'Comment')).toBeEnabled();
  await expect(comment).toHaveValue('The second, half');

  await analyst.goto(`${leaders}/what-if`);
  await analyst.waitForLoadState('networkidle');
  await whileLocked(PAGES, async (waits) => {
    await analyst.getByLabel('Cap, in percent').pressSequentially('4');
    await waits();
    await analyst.keyboard.type('.2');
  });
  await analyst.keyboard.type('5');
  await expect(card(analyst, 'In the scenario')).toContainText('Largest weight4.25%');
  await expect(analyst.getByLabel('Cap, in percent')).toHaveValue('4.25');
});

test('with a slow server, an action cannot be submitted on other terms than its form has', async () => {
  await analyst.goto(pages.Analyst.find((each) => each.startsWith('/actions/new')));
  const submit = button(analyst, 'Submit what is previewed');
  await expect(submit).toBeEnabled();
  await analyst.getByLabel('Note').fill('From its notice.');
  await analyst
    .getByLabel("The issuer's notice")
    .setInputFiles({ name: 'notice.txt', mimeType: 'text/plain', buffer: Buffer.from('0.75 a share') });
  await analyst.getByLabel('Amount').fill('');
  await expect(alert(analyst)).toContainText('The amount is empty');
  await whileLocked(PAGES, async (waits) => {
    await analyst.getByLabel('Amount').fill('0.75');
    await waits();
    await expect(submit).toBeDisabled();
  });
  await submit.click();
  await expect(card(analyst, 'What is decided')).toContainText('0.75 a share');
  await expect(card(analyst, 'The vote')).toContainText('From its notice.');
  expect(String(await downloaded(analyst, analyst.getByRole('link', { name: 'notice.txt' })))).toBe('0.75 a share');
});

test('typing over a chosen company never leaves another in the form, and unsent prose survives a reload', async () => {
  const [, , { id, name }] = await componentsOf('demo-leaders');
  await analyst.goto(pages.Analyst.find((each) => each.startsWith('/actions/new')));
  const [company, submit] = [
    analyst.getByRole('combobox', { name: 'Company' }),
    button(analyst, 'Submit what is previewed'),
  ];
  await expect(submit).toBeEnabled();
  await analyst.getByLabel('Note').fill('Half a note');
  await company.fill(name.slice(0, -2));
  await analyst.waitForURL((url) => !url.searchParams.has('id'));
  await expect(company).toHaveValue(name.slice(0, -2));
  await analyst.keyboard.press('Tab');
  await analyst.waitForURL((url) => url.searchParams.get('id') === id);
  await expect(card(analyst, 'Effect on each index')).toContainText(name);

  await analyst.reload();
  await expect(analyst.getByLabel('Note')).toHaveValue('Half a note');
  await button(analyst, 'Discard it').click();
  await expect(analyst.getByLabel('Note')).toHaveValue('');
});

test('a spin-off names a company that is added from its form, and only ticked imports are submitted', async () => {
  const [, { name }] = await componentsOf('demo-leaders');
  await analyst.goto('/actions/new');
  await pick(analyst, 'Company', name);
  await analyst.getByLabel('Action', { exact: true }).selectOption({ label: 'Spin-off' });
  await analyst.getByLabel('Ex-date').fill((await getIndex('demo-leaders')).workingDay);
  for (const [label, value] of Object.entries({ 'Number of shares': '1', 'For every so many held': '4', Price: '0.4' }))
    await analyst.getByLabel(label, { exact: true }).fill(value);
  await button(analyst, 'Add a company that is not listed yet').click();
  for (const [label, value] of Object.entries({
    Ticker: 'NEWCO',
    Name: 'Newco AG',
    Currency: 'EUR',
    Exchange: 'XETR',
    'Country of listing': 'DE',
  }))
    await analyst.getByRole('dialog').getByLabel(label, { exact: true }).fill(value);
  await button(analyst, 'Add the security').click();
  await expect(card(analyst, 'Effect on each index')).toContainText('Newco AG, which is spun off');

  await analyst.goto('/actions');
  await analyst.waitForLoadState('networkidle');
  await analyst
    .getByRole('checkbox', { name: /Cash dividend$/ })
    .first()
    .check();
  await button(analyst, 'Submit 1 imported action').click();
  await expect(analyst.getByRole('heading', { level: 1 })).toHaveText('1 imported corporate action');
});

test('an admin gives the site a contact and a legal notice, with no logo', async ({ browser }) => {
  const admin = await demoAccount(browser, server, 'Admin');
  await admin.goto('/settings');
  await admin.waitForLoadState('networkidle');
  await admin.getByLabel('Contact').fill('desk@example.test');
  await admin.getByLabel('Legal notice').fill('Our <own> terms.');
  await button(admin, 'Save').click();
  await expect(admin.getByText('Saved.')).toBeVisible();
  await admin.goto('/public/about');
  await expect(admin.getByRole('main')).toContainText(/desk@example.test.*Our <own> terms/);
  expect(
    await documentText({
      name: 'it.pdf',
      bytes: await downloaded(admin, admin.getByRole('link', { name: 'Index guideline' })),
    }),
  ).toContain('capped at 6%');
});

test('every factsheet has two pages, and the public site speaks of Solactive only beside its rulebooks', async ({
  request,
}) => {
  const read = async (address) => (await request.get(server.url + address)).body();
  for (const { id } of await findIndices())
    expect(
      (await documentText({ name: 'it.pdf', bytes: await read(`/public/indices/${id}/factsheet.pdf`) })).match(
        /Page \d of \d/g,
      ),
      id,
    ).toEqual(['Page 1 of 2', 'Page 2 of 2']);
  const speaks = async (address) => /Solactive/.test(await read(address));
  expect([
    await speaks('/public/about'),
    await speaks('/public/indices/demo-leaders'),
    await speaks('/public/indices/smart-cars?tab=levels'),
  ]).toEqual([false, false, true]);
});
