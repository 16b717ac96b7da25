import { expect, test } from '@playwright/test';
import { documentText } from '../lib/files/document-text';
import { inventedFolder, Server } from './server';
import {
  acceptFlagsUntil,
  addIndex,
  alert,
  approveImportedActions,
  button,
  card,
  downloaded,
  expectAccessible,
  expectStatus,
  firstAdmin,
  invite,
  openTab,
  openTask,
  pick,
  previewed,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
let analyst, ann, ben, cem;

test.beforeAll(async ({ browser }) => {
  test.setTimeout(300_000);
  expect((await server.command('import', inventedFolder({ from: '2020-01-02', to: '2021-12-31' }))).status).toBe(0);
  await server.start();
  const admin = await firstAdmin(browser, server);
  analyst = await invite(browser, server, admin, 'Analyst', ['Analyst']);
  const colleague = await invite(browser, server, admin, 'Colleague', ['Analyst']);
  const rulebooks = ['3d-printing', 'nanotechnology', 'smart-cars', 'euro-premia-long'];
  for (const rulebook of rulebooks) await addIndex(analyst, colleague, rulebook, '2021-09-01', '2021-01-04');
  const seats = ['Committee member', 'Index Committee', 'Smart Cars Committee'];
  ann = await invite(browser, server, admin, 'Ann', seats);
  ben = await invite(browser, server, admin, 'Ben', seats);
  cem = await invite(browser, server, admin, 'Cem', seats, { viewport: { width: 390, height: 844 }, hasTouch: true });
  await approveImportedActions(analyst, ann);
  for (const rulebook of rulebooks) await acceptFlagsUntil(analyst, rulebook, 'Waiting');
});
test.afterAll(() => server.remove());

const queue = (page) => page.getByRole('list', { name: 'Queue' });
const pool = (page) => page.getByRole('table', { name: 'the pool' });

async function carryOver(index) {
  await openTask(analyst, index, 'Assess relevance');
  await expect(button(analyst, 'Request sign-off')).toBeDisabled();
  await analyst.getByRole('button', { name: /^Carry over/ }).click();
  await expect(analyst.getByRole('button', { name: /^Carry over/ })).toBeHidden();
}

/** By keyboard alone: a key for the verdict, the reason, and Enter, which also goes on to the next. */
async function assessByKeys(key, reason) {
  await expect(queue(analyst).locator('[aria-current]')).toBeFocused();
  await analyst.keyboard.press(key);
  await analyst.keyboard.type(reason);
  const saved = analyst.waitForResponse((response) => response.request().method() === 'POST');
  await analyst.keyboard.press('Enter');
  await saved;
  await expect(queue(analyst).locator('[aria-current]')).toBeFocused();
}

async function assessTheRest(key) {
  await analyst.goto(analyst.url().split('?')[0]);
  const open = queue(analyst).getByText('Open', { exact: true });
  await expect(open.first()).toBeVisible();
  for (let left = await open.count(); left > 0; left--) {
    await assessByKeys(key, 'I read its description.');
    await expect(open).toHaveCount(left - 1);
  }
}

async function signOffAndSubmit(index) {
  await button(analyst, 'Request sign-off').click();
  await expect(analyst.getByText('Waiting for sign-off')).toBeVisible();
  await openTask(ann, index, 'Sign off');
  await expect(ann.getByText(/carried over unchanged/)).toBeVisible();
  await vote(ann, 'Sign off');
  await submit(index);
}

async function submit(index, verb = 'Prepare and submit') {
  await openTask(analyst, index, verb);
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
}

async function approve(index, ...members) {
  for (const member of members) {
    await openTask(member, index, 'Vote');
    await vote(member, 'Approve');
  }
}

test('Nanotechnology: a company marked irrelevant drops out, and the next moves up', async () => {
  await analyst.goto('/indices/nanotechnology/reviews/2021-11-12/decision');
  await expect(card(analyst, 'Submit it')).toContainText('that could enter the index are not assessed');
  await expect(button(analyst, 'Submit for approval')).toBeDisabled();

  await openTab(analyst, 'Pool');
  const nameOf = (row) => row.getByRole('rowheader').getByRole('button').innerText();
  const best = await nameOf(pool(analyst).getByRole('row').nth(1));
  const next = await nameOf(pool(analyst).getByRole('row').filter({ hasText: 'Ranked too low' }).first());

  await carryOver('Nanotechnology');
  await assessTheRest('n');
  await queue(analyst).getByRole('button', { name: best }).click();
  await expect(card(analyst, best).locator('mark').first()).toBeVisible();
  await expect(card(analyst, best)).toContainText('Last time: relevant');
  await expectAccessible(analyst);
  await assessByKeys('n', 'It has sold that business.');

  await openTab(analyst, 'Pool');
  await analyst.getByRole('button', { name: /^Added/ }).click();
  await expect(pool(analyst)).toContainText(next);
  await analyst.getByRole('button', { name: /^Dropped/ }).click();
  await expect(pool(analyst).getByRole('row').filter({ hasText: best })).toContainText(
    'Judged not relevant to the theme',
  );
  await analyst.getByRole('button', { name: 'Selected 30' }).click();
  await analyst.reload();
  await expect(pool(analyst).getByRole('row')).toHaveCount(31);

  await openTab(analyst, 'Relevance');
  await signOffAndSubmit('Nanotechnology');
});

test('Nanotechnology: the server refuses a manual change, whatever the page sends', async () => {
  await ann.goto('/indices/nanotechnology/reviews/2021-11-12/weights');
  await expect(card(ann, 'Exceptions')).toContainText('allows no manual change');
  const ticker = await card(ann, 'Weights').getByRole('rowheader').first().locator('span').first().innerText();

  // The form of an index that does allow one, pointed at this review.
  await ann.goto('/indices/3d-printing/reviews/2021-09-17/weights');
  await ann.getByText('Propose a manual change', { exact: true }).click();
  await pick(ann, 'Manual change', 'Leave out');
  await ann.getByLabel('Reason for the exception').fill('I would rather not hold it.');
  await expect(button(ann, 'Propose the exception')).toBeEnabled();
  await button(ann, 'Propose the exception').evaluate(({ form }, id) => {
    form.elements.indexId.value = 'nanotechnology';
    form.elements.scheduledDay.value = '2021-11-12';
    form.elements.change.value = `exclude:${id}`;
    form.requestSubmit();
  }, ticker);
  await expect(alert(ann)).toHaveText(
    'The rulebook of the Nanotechnology Index allows no manual change to a selection.',
  );
  await expect(ann.getByLabel('Reason for the exception')).toHaveValue('I would rather not hold it.');
});

test('Nanotechnology: a member votes at 390 pixels wide', async () => {
  await approve('Nanotechnology', ann);
  await openTask(cem, 'Nanotechnology', 'Vote');
  await expect(card(cem, 'Changes')).toContainText(/Dropped.*Judged not relevant.* It passed that at the selection on/);
  await expect(button(cem, 'Approve')).toBeInViewport();
  await expect(cem.getByRole('list', { name: 'Votes' })).toContainText(/Ann\s+Approved.*Ben\s+Awaited/);
  await expectAccessible(cem);
  await cem.getByLabel('Add a comment').fill('Agreed, from the train.');
  await button(cem, 'Comment').tap();
  await expect(card(cem, 'Comments').getByRole('paragraph').filter({ hasText: 'from the train' })).toBeVisible();
  await button(cem, 'Approve').tap();
  await expectStatus(cem, 'Approved');

  const bytes = await downloaded(cem, cem.getByRole('link', { name: 'Minutes' }));
  expect(await documentText({ name: 'minutes.pdf', bytes })).toMatch(
    /approved the review.*Cem Approved.*Agreed, from the train/s,
  );
});

test('Smart Cars: one dissent stops it, and only all three pass it', async () => {
  await carryOver('Smart Cars');
  await assessTheRest('2');
  await expect(analyst.getByText('This review: relevant, as technology')).toBeVisible();
  await signOffAndSubmit('Smart Cars');
  await approve('Smart Cars', ann, ben);
  await expectStatus(ben, 'Waiting for approval');

  await openTask(cem, 'Smart Cars', 'Vote');
  await button(cem, 'Reject').click();
  await expect(alert(cem)).toHaveText('Give your reason for rejecting it.');
  await vote(cem, 'Reject', 'I need to see the new names first.');
  await expectStatus(cem, 'Rejected');

  // The levels go on without it, so it needs a new day.
  await acceptFlagsUntil(analyst, 'smart-cars', 'Up to date');
  await openTask(analyst, 'Smart Cars', 'Submit again');
  await analyst.getByLabel('New rebalance day').fill('2022-01-14');
  await analyst.getByLabel('Note to the committee').fill('The new names have been seen.');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  await approve('Smart Cars', ann, ben, cem);
  await expectStatus(cem, 'Approved');
});

test('3D Printing: a document, a what-if, and an exception that the others approve', async () => {
  await carryOver('3D Printing');
  await pick(analyst, 'Company', '');
  await button(analyst, 'Assess it').click();
  await expect(analyst.getByText('Nothing in its description or documents matches the theme.')).toBeVisible();
  await analyst.getByText('Attach a report or news').click();
  await analyst.getByLabel('File').setInputFiles({
    name: 'news.txt',
    mimeType: 'text/plain',
    buffer: Buffer.from('It now builds 3D printers for <additive manufacturing>.'),
  });
  await analyst.getByLabel('Date of the document').fill('2021-08-02');
  await button(analyst, 'Attach').click();
  await expect(analyst.getByRole('blockquote')).toContainText('<additive manufacturing>.news.txt, 2 Aug 2021');
  await assessTheRest('y');
  await signOffAndSubmit('3D Printing');

  await openTab(analyst, 'What-if');
  await analyst.getByLabel('Cap, in percent').fill('two');
  await previewed(analyst);
  await expect(alert(analyst)).toContainText('Give the cap as a number');
  await analyst.getByLabel('Cap, in percent').fill('1,5');
  await pick(analyst, 'Leave out', '');
  await previewed(analyst);
  await expect(card(analyst, 'Side by side')).toContainText('Goes out');
  await expect(card(analyst, 'Side by side')).toContainText('1.500%');
  await analyst.getByLabel('Name this scenario').fill('A lower cap');
  await button(analyst, 'Save').click();
  await analyst.waitForURL(/scenario=/);
  await ben.goto(analyst.url());
  await expect(card(ben, 'Side by side')).toContainText('1.500%');
  await expectAccessible(ben);

  await openTab(ben, 'Weights');
  await expect(card(ben, 'Phase-in path')).toContainText('Step 10');
  await ben.getByText('Propose a manual change', { exact: true }).click();
  await pick(ben, 'Manual change', 'Leave out');
  await ben.getByLabel('Reason for the exception').fill('Its accounts are late.');
  await button(ben, 'Propose the exception').click();
  await expectStatus(ben, 'Outdated');
  await openTab(ben, 'Decision');
  await expect(card(ben, 'Outdated')).toContainText('Left out: Its accounts are late.');
  await expectAccessible(ben);

  await submit('3D Printing', 'Submit again');
  await approve('3D Printing', ann, cem);
  await expectStatus(cem, 'Approved');
  await expect(card(cem, 'Exceptions and data warnings')).toContainText('Ben: Its accounts are late.');
});

test("Euro Premia's long basket shows its workings, and is approved", async () => {
  await analyst.goto('/indices/euro-premia-long/reviews/2021-09-17/pool');
  await expect(analyst.getByText(/^Tilt: quality \d+% and value \d+%/)).toBeVisible();
  // What does not fit opens from the row.
  await expect(async () => {
    await button(pool(analyst), 'Details').first().click();
    await expect(pool(analyst).getByRole('term').first()).toBeVisible({ timeout: 2000 });
  }).toPass();
  for (const name of [
    '20-day decile',
    '60-day decile',
    'EBITDA / EV',
    'Piotroski',
    'Distance to default',
    'Quality place',
    'Value place',
  ])
    await expect(pool(analyst).locator('th, dt').filter({ hasText: name })).toBeVisible();
  await expect(async () => {
    await pool(analyst).getByRole('rowheader').first().getByRole('button').click();
    await expect(analyst.getByRole('dialog')).toBeVisible({ timeout: 2000 });
  }).toPass();
  const drawer = analyst.getByRole('dialog');
  await expect(drawer.locator('dd').filter({ hasText: ' against ' })).toHaveCount(9);
  await expect(drawer).toContainText(/prices.csv, row \d+/);
  await expectAccessible(analyst);
  await analyst.keyboard.press('Escape');
  await expect(drawer).toBeHidden();

  await submit('Euro Premia Long');
  const pack = await downloaded(analyst, analyst.getByRole('link', { name: 'Committee pack' }));
  expect(await documentText({ name: 'pack.pdf', bytes: pack })).toMatch(/30 components.*Not official/s);
  expect(String((await downloaded(analyst, analyst.getByRole('link', { name: 'Workbook' }))).subarray(0, 2))).toBe(
    'PK',
  );
  await approve('Euro Premia Long', ann, ben);
  await expectStatus(ben, 'Approved');
});
