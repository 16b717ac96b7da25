import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { encode } from 'next-auth/jwt';
import { db } from '../lib/workbench/base/db';

export const PASSWORD = 'correct horse battery';

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const alert = (page) => page.getByRole('main').getByRole('alert');
export const openTab = (page, name) =>
  page.getByRole('navigation', { name: 'Review' }).getByRole('link', { name }).click();
export const expectStatus = (page, status) =>
  expect(page.locator('h1 + span')).toHaveText(status, { timeout: 120_000 });

/** A browser of one person's own, in which any script error fails the test. */
export async function visitor(browser, server, options = {}) {
  const page = await (await browser.newContext({ baseURL: server.url, ...options })).newPage();
  server.visitors.push(page);
  page.on(
    'console',
    (message) => message.text().includes('Content Security Policy') && expect.soft(message.text(), page.url()).toBe(''),
  );
  page.on('pageerror', (error) => expect.soft(error, `a script error on ${page.url()}`).toBeUndefined());
  return page;
}

/** A browser that holds a person's session already, for tests that are not about signing in. */
export async function signedInAs(browser, server, person, options) {
  const page = await visitor(browser, server, options);
  await page.context().addCookies([{ ...(await sessionCookie(person)), url: server.url }]);
  return page;
}

export async function demoAccount(browser, server, role, options) {
  const page = await visitor(browser, server, options);
  await page.goto('/');
  await button(page, `Demo ${role}`).click();
  await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  return page;
}

async function join(page, link, name, email) {
  await page.goto(link);
  await page.getByLabel('Your name').fill(name);
  if (email) await page.getByLabel('E-mail address').fill(email);
  await page.getByLabel('Password').fill(PASSWORD);
  await button(page, 'Create the account').click();
  await expect(page.getByRole('heading', { name: 'Home' })).toBeVisible();
  return page;
}

export const firstAdmin = async (browser, server) =>
  join(await visitor(browser, server), /http\S+\/join\/\S+/.exec(server.output)[0], 'Admin', 'admin@example.test');

/** The admin invites someone with these roles and seats, who joins in a browser of their own. */
export async function invite(browser, server, admin, name, boxes, options) {
  await admin.goto('/people');
  const form = card(admin, 'Invite someone');
  await form.getByLabel('E-mail address').fill(`${name.toLowerCase()}@example.test`);
  for (const box of boxes) await form.getByLabel(box, { exact: true }).check();
  await button(form, 'Create the link').click();
  const link = /http\S+/.exec(await form.getByRole('status').innerText())[0];
  return join(await visitor(browser, server, options), link, name);
}

/** From the filled-in form that adds an index, through a second person's approval, to the index. */
export async function goLive(page, approver) {
  await button(page, 'Add and back-test').click();
  await expectStatus(page, 'Waiting for approval');
  await approver.goto(page.url());
  await vote(approver, 'Approve');
  await page.reload();
  await page.getByRole('link', { name: 'Open the index' }).click();
  await page.waitForURL(/\/indices\//);
}

export async function addIndex(page, approver, rulebook, liveDate, startDate = '') {
  await page.goto('/indices/new');
  await page.getByLabel('Rulebook', { exact: true }).selectOption(rulebook);
  await page.getByLabel('Live date').fill(liveDate);
  await page.getByLabel('Start date').fill(startDate);
  await goLive(page, approver);
}

/** Follows what Home says is waiting for this person. */
export async function openTask(page, title, verb) {
  await page.goto('/');
  await card(page, 'Waiting for you')
    .getByRole('listitem')
    .filter({ hasText: title })
    .getByRole('link', { name: verb, exact: true })
    .click();
}

export async function vote(page, choice, reason = '') {
  await page.getByLabel('Reason', { exact: true }).fill(reason);
  await button(page, choice).click();
  await expect(button(page, choice)).toBeHidden();
}

/** Types into a picker, and takes its first match. */
export async function pick(page, label, typed) {
  const input = page.getByRole('combobox', { name: label, exact: true });
  // Its scripts must have taken it over.
  await expect(async () => {
    await input.click();
    await expect(page.getByRole('listbox')).toBeVisible({ timeout: 1000 });
  }).toPass();
  await input.fill(typed);
  await page.getByRole('listbox').getByRole('option').first().click();
}

/** Waits until a preview has caught up with its form. */
export const previewed = (page) => expect(page.locator('div[aria-busy=true]')).toHaveCount(0);

export const openIndexTab = (page, name) =>
  page.getByRole('navigation', { name: 'Index', exact: true }).getByRole('link', { name }).click();

export const openStep = (page, name) => page.getByRole('tab', { name }).click();

export async function publishNow(page) {
  await button(page, 'Publish now').click();
  await button(page.getByRole('alertdialog'), 'Publish it').click();
}

export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path());
}

/** No serious violation of WCAG 2.2 AA, and nothing that makes the page scroll sideways. */
export async function expectAccessible(page) {
  await expect(page.getByText('Loading', { exact: true })).toHaveCount(0);
  await previewed(page);
  await expect(page).toHaveTitle(/\S/);
  // No page has frames, so axe can finish in the page itself; and what passes needs no description.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'])
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      page.url(),
    )
    .toEqual([]);
  await expectNoSidewaysScroll(page);
}

export async function expectNoSidewaysScroll(page) {
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth), page.url())
    .toBeLessThanOrEqual(0);
}

/** An analyst submits the imported actions, and a second person approves them in bulk. */
export async function approveImportedActions(analyst, member) {
  await analyst.goto('/actions?actions.show=unapproved');
  await expect(async () => {
    await analyst.getByLabel(/^Tick all/).setChecked(false);
    await analyst.getByLabel(/^Tick all/).check();
    await expect(analyst.getByRole('button', { name: /^Submit [\d,]+ imported action/ })).toBeEnabled({
      timeout: 1000,
    });
  }).toPass();
  await analyst.getByRole('button', { name: /^Submit [\d,]+ imported action/ }).click();
  await expectStatus(analyst, 'Waiting for approval');
  await member.goto(analyst.url());
  await vote(member, 'Approve');
  await expectStatus(member, 'In effect');
}

/** Accepts each flagged day, until the index has the wanted status. */
export async function acceptFlagsUntil(page, indexId, status) {
  await page.goto(`/indices/${indexId}`);
  for (;;) {
    // The page refreshes as the index runs, so the status and the link are read in one look.
    const [flags, done] = [
      page.getByRole('link', { name: 'Look at the flags' }),
      page.locator('h1 + span', { hasText: new RegExp(`^${status}$`) }),
    ];
    let found = [];
    await expect
      .poll(async () => (found = await flags.or(done).allInnerTexts()).length, { timeout: 120_000 })
      .toBeGreaterThan(0);
    if (!found.includes('Look at the flags')) return;
    // The link goes while the index is run again.
    if (await flags.click({ timeout: 5000 }).catch(() => 'gone')) continue;
    await page.getByLabel('Why the data is right').fill('It agrees with the exchange.');
    await button(page, 'Accept and publish').click();
    await page.waitForURL(`/indices/${indexId}`);
  }
}

export async function announce(analyst, member, title) {
  await openTask(analyst, title, 'Announce');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  await openTask(member, title, 'Approve the text');
  await vote(member, 'Approve');
  await publishNow(member);
  await expectStatus(member, 'Published');
}

export async function sessionCookie({ id }, signedInAt = Date.now()) {
  const { secret } = await db().workspace.findFirstOrThrow();
  return {
    name: 'next-auth.session-token',
    value: await encode({ token: { sub: id, signedInAt }, secret }),
  };
}

/** From the page that adds an index, through the editor and the back-test, to the form that asks for the dates. */
export async function backTestOwn(page, yaml) {
  await button(page, 'Open the designer').click();
  await openStep(page, 'YAML');
  await page.getByLabel('The rules as YAML').fill(yaml);
  await expect(page.getByText('Saved as a draft.')).toBeVisible();
  await button(page, 'Back-test').click();
  await expect(card(page, 'Add it as an index')).toBeVisible();
}
