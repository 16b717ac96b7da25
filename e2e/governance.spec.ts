import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import Provider from 'oidc-provider';
import { approveAndAnnounce } from '../lib/demo/decide-review';
import { packageRoot } from '../lib/files/package-root';
import { folderWith, quorum } from '../lib/testing/command';
import { OPERATOR } from '../lib/workbench/base/access';
import { freePort } from '../lib/workbench/base/database/embedded-postgres';
import { db } from '../lib/workbench/base/db';
import { invitePerson } from '../lib/workbench/people/invitations';
import { countAttempt } from '../lib/workbench/people/throttle';
import {
  importing,
  newCast,
  person,
  pricesUpTo,
  REVIEW,
  runAndRead,
  submit,
  twoIndex,
} from '../lib/workbench/testing/cast';
import { viewPublication } from '../lib/workbench/views/public/publications';
import { Server } from './server';
import {
  alert,
  announce,
  button,
  card,
  downloaded,
  expectAccessible,
  expectStatus,
  goLive,
  openIndexTab,
  openStep,
  openTask,
  PASSWORD,
  sessionCookie,
  signedInAs,
  visitor,
  vote,
} from './steps';

test.describe.configure({ mode: 'serial' });

const server = new Server();
const CLIENT = { client_id: 'quorum', client_secret: 'a-secret-of-the-test-provider' };
let cast, analyst, member, overseer, admin, provider;

const field = (page, name) => page.locator(`[data-field="${name}"]`);

/** A real provider, with an ES256 key and no names, which signs in whoever the test has named last. */
async function startProvider(redirect) {
  const port = await freePort();
  const issuer = `http://127.0.0.1:${port}`;
  const oidc = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [redirect], id_token_signed_response_alg: 'ES256' }],
    jwks: { keys: [generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' })] },
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_context, sub) => ({
      accountId: sub,
      claims: () => ({ sub, name: null, email: `${sub.toLowerCase()}@example.test`, email_verified: true }),
    }),
  });
  const listening = createServer(async (request, response) => {
    if (!request.url.startsWith('/interaction')) return oidc.callback()(request, response);
    const grant = new oidc.Grant({ accountId: provider.next, clientId: CLIENT.client_id });
    grant.addOIDCScope('openid email profile');
    await oidc.interactionFinished(request, response, {
      login: { accountId: provider.next },
      consent: { grantId: await grant.save() },
    });
  }).listen(port, '127.0.0.1');
  return { issuer, close: () => listening.close() };
}

test.beforeAll(async ({ browser }) => {
  server.port = await freePort();
  provider = await startProvider(`http://localhost:${server.port}/api/auth/callback/oidc`);
  server.env = {
    OIDC_ISSUER: provider.issuer,
    OIDC_CLIENT_ID: CLIENT.client_id,
    OIDC_CLIENT_SECRET: CLIENT.client_secret,
    OIDC_NAME: 'Example ID',
  };
  await server.start();
  await server.connect();
  cast = await twoIndex(await newCast(), {
    upTo: '2021-03-09',
    rules: 'weighting: { by: market-cap, caps: [{ limit: 70% }] }',
  });
  const people = [cast.analyst, cast.members[0], await person('Olga', ['oversight']), await person('Admin', ['admin'])];
  [analyst, member, overseer, admin] = await Promise.all(people.map((each) => signedInAs(browser, server, each)));
});
test.afterAll(async () => {
  provider.close();
  await server.remove();
});

test('a cap is changed from a future date, through back-test, approval and announcement', async ({ browser }) => {
  await analyst.goto('/indices/two');
  await analyst.getByRole('link', { name: 'Rulebook' }).click();
  await analyst.getByRole('link', { name: 'Change the rules' }).click();
  await openStep(analyst, 'Weighting');
  const cap = field(analyst, 'weighting.caps[0].limit');
  await cap.fill('52');
  await expect(cap).toHaveAccessibleDescription(/at most 100%/);
  await cap.fill('52%');
  await openStep(analyst, 'YAML');
  await expect(analyst.getByLabel('The rules as YAML')).toContainText('limit: 52%');
  await expect(analyst.getByText('The rulebook is valid')).toBeVisible();
  await expectAccessible(analyst);
  await button(analyst, 'Back-test').click();

  await expect(card(analyst, 'Selections that differ')).toContainText('8.00%');
  await expect(card(analyst, 'Back-tested returns and risk')).toContainText('Largest drawdown');
  await expectAccessible(analyst);
  await analyst.getByLabel('Rationale').fill('Less weight in one name.');
  await analyst.getByLabel('Effective date').fill('12 Mar 2021');
  await button(analyst, 'Submit to oversight').click();
  await expectStatus(analyst, 'Waiting for approval');

  await openTask(overseer, 'version 2 of the rules', 'Decide');
  await expect(overseer.getByRole('row', { name: /cap on a component's weight 70% 52%/ })).toBeVisible();
  await vote(overseer, 'Approve');
  await announce(analyst, member, '12 Mar');

  const stranger = await visitor(browser, server);
  await stranger.goto('/public/announcements/two-rulebook-2021-03-12');
  await expect(stranger.getByRole('main')).toContainText('Less weight in one name.');
  await expect(stranger.getByRole('main')).toContainText(
    (await viewPublication({ slug: 'two-rulebook-2021-03-12' })).chain.head,
  );
  await stranger.goto('/public/indices/two?version=2');
  await expect(card(stranger, 'The rules in plain words')).toContainText('52%');

  await importing(cast.analyst, { prices: pricesUpTo('2021-03-12') });
  await runAndRead();
  await analyst.goto('/indices/two/reviews/2021-03-19/weights');
  await expect(analyst.getByRole('row', { name: /Alpha/ }).first()).toContainText('52.0');
  await analyst.goto('/indices/two/days/2021-03-11');
  await expect(analyst.getByText('Under version 1 of the rules')).toBeVisible();
});

test('an evidence pack is downloaded, and replays', async () => {
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  await importing(cast.analyst, { prices: pricesUpTo('2021-03-24') });
  await runAndRead();
  const replayed = async (control, ...flags) =>
    (await quorum(['replay', path.join(folderWith({ pack: await downloaded(overseer, control) }), 'pack'), ...flags]))
      .stdout;
  await overseer.goto('/indices/two/reviews/2021-03-19/decision');
  expect(await replayed(overseer.getByRole('link', { name: 'Evidence pack' }), '--report', 'rebalances')).toContain(
    '2021-03-19,A,0.52000000\n2021-03-12,2021-03-19,C,0.48000000',
  );
  await overseer.goto('/indices/two?tab=listing');
  await overseer.getByLabel('First day').fill('2021-03-24');
  expect(await replayed(button(overseer, 'Export the evidence'))).toMatch(
    /^date,variant,level,divisor\n2021-03-24,NTR,100.00,\S+\n$/,
  );
  expect(await server.command('verify')).toMatchObject({ status: 0 });

  await overseer.goto('/audit');
  await overseer.getByLabel('Kind').selectOption('Evidence packs');
  await button(overseer, 'Filter').click();
  await expect(overseer.getByRole('row', { name: /Exported the evidence/ })).toHaveCount(2);
  await overseer.getByRole('link', { name: 'Discretion' }).click();
  await expect(overseer.getByRole('row', { name: /Less weight in one name.*Olga/ })).toBeVisible();
  await expectAccessible(overseer);
});

test('a new index is designed in the steps, and what is written in the YAML between them stays', async () => {
  await analyst.goto('/indices/new');
  await analyst.getByRole('link', { name: 'Equal weight' }).click();
  await field(analyst, 'id').fill('two');
  await expect(field(analyst, 'id')).toHaveAccessibleDescription(/that of the Two Index/);
  for (const [name, text] of Object.entries({ id: 'all', name: '3000', 'start.date': '2021-03-01' }))
    await field(analyst, name).fill(text);
  await analyst.getByLabel('Gross total return').uncheck();
  await openStep(analyst, 'YAML');
  await analyst.getByLabel('The rules as YAML').click();
  await analyst.keyboard.press('Control+Home');
  await analyst.keyboard.type('# For a client\n');
  await openStep(analyst, 'Selection');
  await analyst.getByLabel('Rank the pool').uncheck();
  await openStep(analyst, 'Schedule');
  for (const month of ['Mar', 'Sep']) await field(analyst, 'schedule.months').getByLabel(month).uncheck();
  await openStep(analyst, 'Universe');
  await button(analyst, 'Add a screen').click();
  await field(analyst, 'selection.screens[0].min').fill('15k');
  await expect(analyst.getByText('Saved as a draft.')).toBeVisible();
  await analyst.reload();
  await openStep(analyst, 'YAML');
  await expect(analyst.getByLabel('The rules as YAML')).toContainText(/^# For a client.*min: 15000/);
  await expect(analyst.getByText('The rulebook is valid')).toBeVisible();
  await analyst.getByLabel('Compare with').selectOption('Two Index');
  await button(analyst, 'Back-test').click();
  await expect(card(analyst, 'Back-tested returns and risk').getByRole('row', { name: /whole period/ })).toContainText(
    '50.00%0.00%',
  );
  await analyst.getByLabel('Live date').fill('2021-03-23');
  await goLive(analyst, member);
  await expectStatus(analyst, 'Up to date');
  await openIndexTab(analyst, 'Levels');
  await expect(card(analyst, 'Levels')).toContainText('1,500.00');
});

test('someone who is invited signs in by OpenID Connect, and nobody else does', async ({ browser }) => {
  const signIn = async (name) => {
    provider.next = name;
    const page = await visitor(browser, server);
    await page.goto('/audit');
    await button(page, 'Sign in with Example ID').click();
    return page;
  };
  await expect(alert(await signIn('Mallory'))).toContainText('no active account or invitation');
  await invitePerson({ actor: OPERATOR, email: 'sam@example.test', roles: ['oversight'], committeeIds: [] });
  const sam = await signIn('Sam');
  await expect(sam.getByRole('heading', { name: 'Audit' })).toBeVisible();

  await admin.goto('/people?person=sam%40example.test');
  await button(admin, 'Deactivate').click();
  await expect(button(admin, 'Reactivate')).toBeVisible();
  await sam.reload();
  await expect(sam.getByRole('heading', { name: 'Sign in' })).toBeVisible();
  await expect(alert(await signIn('Sam'))).toContainText('no active account');
});

test('a session ends after twelve hours, however often it is renewed', async ({ browser }) => {
  for (const [hours, heading] of [
    [11.9, 'Home'],
    [12.1, 'Sign in'],
  ]) {
    const page = await visitor(browser, server);
    await page
      .context()
      .addCookies([{ ...(await sessionCookie(cast.analyst, Date.now() - hours * 3_600_000)), url: server.url }]);
    await page.request.get('/api/auth/session');
    await page.goto('/');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(heading);
  }
});

test('a password is reset by link, guessing is throttled, a seat goes at once, and no secret gets out', async ({
  browser,
}) => {
  await admin.goto('/people?person=ben%40example.test');
  await button(admin, 'Link for a new password').click();
  const [link] = /http\S+/.exec(await admin.getByText('Give them this link').innerText());
  const ben = await visitor(browser, server);
  const headers = (await ben.goto(link)).headers();
  expect(headers).toMatchObject({
    'x-content-type-options': 'nosniff',
    'content-security-policy': expect.stringMatching(/default-src 'none'; script-src 'nonce-\S+ 'strict-dynamic';/),
  });
  await ben.getByLabel('Password').fill(PASSWORD);
  await button(ben, 'Set the password').click();
  await expect(ben.getByRole('heading', { name: 'Home' })).toBeVisible();

  await admin.goto('/committees');
  await card(admin, 'Index Committee').getByLabel('Ben').uncheck();
  await button(card(admin, 'Index Committee'), 'Save').click();
  await expect(admin.getByText('Saved.')).toBeVisible();
  await expectAccessible(admin);
  await ben.goto('/indices/two/reviews/2021-03-19/weights');
  await expect(ben.getByText('not for your role')).toBeVisible();

  const cookies = await ben.context().cookies();
  await button(ben, 'Sign out').click();
  await ben.waitForURL('/sign-in');
  await ben.context().addCookies(cookies);
  await ben.goto(link);
  await expect(ben.getByText('This link no longer works')).toBeVisible();
  await ben.goto('/');
  for (let i = 0; i < 10; i++) await countAttempt({ purpose: 'sign-in', email: 'ben@example.test' });
  await ben.getByLabel('E-mail address').fill('ben@example.test');
  await ben.getByLabel('Password').fill(PASSWORD);
  await button(ben, 'Sign in').click();
  await expect(alert(ben)).toContainText('too many tries');

  const folder = path.join(packageRoot(), '.next', 'static');
  const bundle = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(path.join(folder, name), 'utf8'))
    .join();
  const secrets = [
    PASSWORD,
    CLIENT.client_secret,
    link.split('/').at(-1),
    new URL(process.env.DATABASE_URL).password,
    (await db().workspace.findFirst()).secret,
    ...cookies.filter(({ name }) => name.includes('session')).map(({ value }) => value),
  ];
  expect(secrets.filter((secret) => server.output.includes(secret) || bundle.includes(secret))).toEqual([]);
  expect(bundle).not.toMatch(/OIDC_CLIENT_SECRET|DATABASE_URL|NEXTAUTH_SECRET|SMTP_URL/);
});
