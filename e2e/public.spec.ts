import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@playwright/test';
import Ajv from 'ajv/dist/2020.js';
import { approve } from '../lib/demo/decide-review';
import { db } from '../lib/workbench/base/db';
import { proposeListing } from '../lib/workbench/decisions/listing/propose-listing';
import { castVote } from '../lib/workbench/kinds/any-kind';
import { createApiKey, revokeApiKey } from '../lib/workbench/people/api-keys';
import { newCast, person, pricesUpTo, submit, twoIndex } from '../lib/workbench/testing/cast';
import { csvRows, pdfText, sheetCells } from '../lib/workbench/testing/files';
import { Server } from './server';
import { button, card, downloaded, expectAccessible, expectStatus, openTask, signedInAs, visitor, vote } from './steps';

test.describe.configure({ mode: 'serial' });

const NAMES = ['<script>alert(1)</script>', '=HYPERLINK("http://a.test")', 'Société Générale', '東京エレクトロン'];
const SLUG = 'two-rebalance-2021-03-19';
const PAGE = `/public/announcements/${SLUG}`;
const FILES = '/api/v1/indices/two/files';
const SECRET = /Embargoed words|two-rebalance|HYPERLINK|エレクトロン/;

const server = new Server();
let cast, analyst, stranger;
test.afterAll(() => server.remove());

// The index holds the first two names. The review drops the second, and adds the other two.
test.beforeAll(async ({ browser }) => {
  await server.start();
  await server.connect();
  const names = [NAMES[0], NAMES[2], NAMES[1], NAMES[3]];
  cast = await twoIndex(await newCast(), {
    rules: 'selection: { screens: [{ type: market-cap, min: 15000 }] }',
    tables: {
      securities: `id,name,currency,exchange,country\n${names.map((name, i) => `${'ABCD'[i]},"${name.replaceAll('"', '""')}",USD,XNYS,US`).join('\n')}`,
      shares: 'date,id,shares\n2021-01-01,A,300\n2021-01-01,B,200\n2021-03-10,B,20\n2021-03-10,C,250\n2021-03-10,D,250',
      prices: pricesUpTo('2021-03-12').replace('C', 'C,D').replaceAll(/100$/gm, '100,100'),
    },
  });
  const hash = await submit(cast.analyst);
  for (const actor of cast.members.slice(0, 2)) await castVote({ actor, hash, choice: 'approve' });
  [analyst, stranger] = [await signedInAs(browser, server, cast.analyst), await visitor(browser, server)];
});

const get = (address, headers) => stranger.request.get(address, { headers });
const bytesOf = async (address) => (await get(address)).body();

test('nothing embargoed can be had before its time, and it is there at its time, across a restart', async ({
  browser,
}) => {
  await openTask(analyst, 'Ordinary rebalance', 'Announce');
  await analyst.getByLabel('Text in English').fill('Embargoed words');
  await expect(card(analyst, 'Preview')).toContainText('Embargoed words');
  await button(analyst, 'Submit for approval').click();
  await expectStatus(analyst, 'Waiting for approval');
  const member = await signedInAs(browser, server, cast.members[0]);
  await openTask(member, 'Ordinary rebalance', 'Approve the text');
  await vote(member, 'Approve');

  const schedule = async (seconds) => {
    const at = new Date(Math.ceil(Date.now() / 1000 + seconds) * 1000);
    await analyst.reload();
    await analyst.getByText(/Publish at a set time|Move it to another time/).click();
    const local = at.toLocaleString('sv-SE', { timeZone: 'Asia/Tokyo' }).replace(' ', 'T').replace(/:00$/, '');
    await analyst.getByLabel('Date and time').fill(local);
    await analyst.getByLabel('Time zone').selectOption('Asia/Tokyo');
    const shown = () => analyst.getByText('It will be published on').allTextContents();
    const before = await shown();
    await button(analyst, 'Schedule').click();
    await expect.poll(shown).not.toEqual(before);
    await expect.poll(async () => (await db().schedule.findFirst())?.at).toEqual(at);
    return at;
  };
  await schedule(3600);

  const absent = [
    PAGE,
    `${PAGE}/announcement.pdf`,
    `/api/v1/announcements/${SLUG}`,
    `${FILES}?file=pro-forma`,
    `${FILES}?file=pro-forma&format=xlsx`,
    '/api/v1/indices/two/compositions/pro-forma',
  ];
  const lists = [
    '/public',
    '/public/indices/two?tab=announcements',
    '/public/announcements',
    '/public/announcements?q=embargoed',
    '/announcements/feed.xml',
    '/api/v1/announcements',
    '/api/v1/announcements?q=embargoed',
  ];
  const others = [
    ...['overview', 'composition'].map((tab) => `/public/indices/two?tab=${tab}`),
    '/public/reviews.ics',
    `/announcements/${SLUG}`,
    ...['closing', 'opening', 'actions'].map((file) => `${FILES}?file=${file}`),
  ];
  const tags = new Map();
  for (const address of [...absent, ...lists, ...others]) {
    // Someone who is signed in asks first, so that a shared cache would have their answer.
    await analyst.request.get(address);
    const response = await get(address);
    tags.set(address, response.headers().etag ?? '');
    expect(response.status(), address).toBe(absent.includes(address) ? 404 : 200);
    expect(response.headers()['cache-control'], address).toMatch(/no-store|no-cache/);
    for (const body of [await response.text(), await (await get(address, { RSC: '1' })).text()])
      expect(body.replaceAll(address.includes(SLUG) ? SLUG : '\0', ''), address).not.toMatch(SECRET);
  }
  expect(await pdfText(await bytesOf('/public/indices/two/factsheet.pdf'))).not.toMatch(SECRET);

  const at = await schedule(8);
  await server.stop();
  await server.start();
  await server.connect();
  await expect.poll(async () => (await get(PAGE)).status(), { intervals: [200] }).toBe(200);
  for (const address of [...absent, ...lists]) {
    const response = await get(address, { 'If-None-Match': tags.get(address) });
    expect(response.status(), address).toBe(200);
    if (lists.includes(address)) expect(await response.text(), address).toContain(SLUG);
  }
  const { data } = await (await get('/api/v1/announcements')).json();
  expect(data).toHaveLength(1);
  expect(Date.parse(data[0].publishedAt)).toBeGreaterThanOrEqual(at.getTime());
});

test('a name stays text in the page, the feed, the CSV, the workbook and the PDF', async () => {
  stranger.on('dialog', (dialog) => expect.soft(dialog.message(), 'a script ran').toBeUndefined());
  await stranger.goto(`${PAGE}?lang=de`);
  for (const name of NAMES) await expect(stranger.getByRole('rowheader', { name, exact: true }).first()).toBeVisible();
  await expectAccessible(stranger);

  const cells = await stranger.evaluate(
    (xml) => {
      const content = new DOMParser()
        .parseFromString(xml, 'application/xml')
        .querySelector('entry content').textContent;
      return [...new DOMParser().parseFromString(content, 'text/html').querySelectorAll('td')].map(
        (cell) => cell.textContent,
      );
    },
    String(await bytesOf('/announcements/feed.xml')),
  );
  expect(cells).toEqual(expect.arrayContaining(NAMES));

  const both = (format, read) =>
    Promise.all(
      ['closing', 'pro-forma'].map(async (file) => read(await bytesOf(`${FILES}?file=${file}&format=${format}`))),
    );
  // In a CSV file only the apostrophe keeps a spreadsheet from running it.
  expect(new Set((await both('csv', csvRows)).flat().map(({ name }) => name))).toEqual(
    new Set(NAMES.with(1, `'${NAMES[1]}`)),
  );
  expect((await both('xlsx', sheetCells)).flat()).toEqual(expect.arrayContaining(NAMES));
  const paper = await pdfText(await bytesOf(`${PAGE}/announcement.pdf`));
  for (const name of NAMES) expect(paper).toContain(name);

  await stranger.goto('/public/indices/two?tab=files');
  expect(String(await downloaded(stranger, button(stranger, 'Download')))).toContain('Société Générale');
  await stranger.goto('/public/announcements?q=societe');
  await expect(stranger.getByRole('link', { name: /^Ordinary rebalance/ })).toBeVisible();
});

test('the API pages, tags and describes its answers, and refuses as problem+json', async () => {
  const levels = '/api/v1/indices/two/levels';
  expect(String(await bytesOf(`${levels}?format=csv&from=2021-03-11&variant=NTR`))).toBe(
    'date,level\n2021-03-11,100.00\n2021-03-12,100.00\n',
  );
  const days = [];
  for (let next = `${levels}?limit=4`; next;) {
    const page = await (await get(next)).json();
    days.push(...page.data.map(({ date }) => date));
    next = page.next;
  }
  expect([days.length, new Set(days).size]).toEqual([10, 10]);
  const { etag } = (await get(levels)).headers();
  expect(etag).toMatch(/^W\/"/);
  for (const tag of [etag, etag.slice(2)]) expect((await get(levels, { 'If-None-Match': tag })).status()).toBe(304);

  for (const [address, status] of [
    [`${levels}?from=soon`, 400],
    [`${levels}?variant=PR`, 404],
    ['/api/v1/nothing', 404],
  ]) {
    const response = await get(address);
    expect([(await response.json()).status, response.headers()['content-type']]).toEqual([
      status,
      'application/problem+json',
    ]);
  }

  const plain = await get('/api/v1/openapi.json', { 'Accept-Encoding': 'identity' });
  for (const [accepted, encoding] of [
    ['br, gzip', 'gzip'],
    ['br', 'br'],
    ['gzip;q=0.5', 'gzip'],
    ['gzip;q=0', undefined],
  ]) {
    const response = await get('/api/v1/openapi.json', { 'Accept-Encoding': accepted });
    expect([response.headers()['content-encoding'], await response.text()]).toEqual([encoding, await plain.text()]);
  }

  const { paths } = await plain.json();
  const ajv = new Ajv({ strict: false, validateFormats: false });
  for (const route of [
    '/indices',
    '/indices/{id}',
    '/indices/{id}/levels',
    '/indices/{id}/compositions/{kind}',
    '/announcements',
  ]) {
    const answer = await (await get(`/api/v1${route.replace('{id}', 'two').replace('{kind}', 'opening')}`)).json();
    expect(ajv.validate(paths[route].get.responses[200].content['application/json'].schema, answer), route).toBe(true);
  }
  expect(String(await bytesOf('/public/reviews.ics'))).toMatch(
    /DTSTART;VALUE=DATE:20210319\r\n(.*\r\n)*?SUMMARY:Rebalance: Two Index/,
  );
});

test('an answer that is kept equals the first, headers and all, and is not given for a false key', async () => {
  const address = '/api/v1/indices/two/levels?limit=7';
  const seen = async (response) => {
    const headers = response.headers();
    const named = ['etag', 'content-type', 'cache-control', 'x-content-type-options'].map((name) => headers[name]);
    return [response.status(), await response.text(), ...named, headers.vary.includes('Authorization, Cookie')];
  };
  const first = await seen(await get(address));
  expect(first).not.toContain(undefined);
  expect(await seen(await get(address))).toEqual(first);
  expect((await get(address, { Authorization: 'Bearer false' })).status()).toBe(401);
});

test('a private index opens only to a key with the scope, until that is revoked', async () => {
  await approve(cast, await proposeListing({ actor: cast.analyst, indexId: 'two', private: true, identifiers: [] }));
  const actor = await person('Admin', ['admin']);
  const [reads, writes] = [
    await createApiKey({ actor, name: 'Reads', scopes: ['indices:read'] }),
    await createApiKey({ actor, name: 'Writes', scopes: ['data:write'] }),
  ];
  const status = async (address, key) => (await get(address, key && { Authorization: `Bearer ${key}` })).status();
  for (const address of ['/api/v1/indices/two/levels', `${FILES}?file=closing`])
    expect([await status(address, reads), await status(address, writes), await status(address)]).toEqual([
      200, 404, 404,
    ]);
  for (const address of ['/public/indices/two', '/public/indices/two/factsheet.pdf', '/public/reviews.ics?index=two'])
    expect(await status(address), address).toBe(404);
  expect([(await (await get('/api/v1/indices')).json()).data, await status(PAGE)]).toEqual([[], 200]);

  const keys = await db().apiKey.findMany({ orderBy: { name: 'asc' } });
  expect(JSON.stringify(keys)).not.toContain(reads);
  await revokeApiKey({ actor, id: keys[0].id });
  expect(await status('/api/v1/indices/two/levels', reads)).toBe(401);
});

test('a page whose answer breaks off says so, within the content security policy', async ({ browser }) => {
  const page = await (await browser.newContext({ storageState: await analyst.context().storageState() })).newPage();
  const messages = [];
  page.on('console', (message) => messages.push(message.text()));
  await page.route(`${server.url}/`, async (route) => {
    const response = await route.fetch();
    // The root layout's body becomes a part that is still to come, and never does.
    await route.fulfill({ response, body: (await response.text()).replace('\\"body\\"', () => '\\"$Lffff\\"') });
  });
  await page.goto(`${server.url}/`);
  await expect(page.getByRole('heading', { name: 'This page could not be shown' })).toBeVisible({ timeout: 15_000 });
  expect(messages.join()).not.toContain('Content Security Policy');
});

test('a stranger who floods the server is told when to come back, and still gets what is cached', async () => {
  const ask = (path) => fetch(server.url + path);
  const factsheet = '/public/indices/two/factsheet.pdf';
  const kept = ['/public/reviews.ics', '/api/v1/indices'];
  for (const path of kept) await ask(path);
  let refused;
  for (let i = 0; !refused && i < 60; i++)
    refused = (await Promise.all(Array.from({ length: 50 }, (_, n) => ask(`/api/v1/indices/none-${n}`)))).find(
      ({ status }) => status === 429,
    );
  expect(refused.headers.get('retry-after')).toBe('60');
  const statuses = [`${factsheet}?variant=GTR`, `${kept[0]}?x=1`, `${kept[1]}?x=`].map(
    async (path) => (await ask(path)).status,
  );
  expect(await Promise.all(statuses)).toEqual([429, 200, 200]);
  expect((await analyst.request.get('/api/v1/indices/none')).status()).toBe(404);
  // The next test starts with a whole allowance.
  await server.stop();
  await server.start();
  await server.connect();
});

test('a request that is under way when the server is stopped gets its answer', async () => {
  let answer, stopped;
  await db().$transaction(async (locking) => {
    await locking.$executeRaw`LOCK TABLE "AuditEntry"`;
    answer = fetch(`${server.url}/api/v1/indices`).then(({ status }) => status, String);
    await expect.poll(() => locking.$executeRaw`SELECT FROM pg_locks WHERE NOT granted`).toBeGreaterThan(0);
    stopped = server.stop();
    await sleep(500);
  });
  expect([await answer, await stopped]).toEqual([200, 0]);
});
