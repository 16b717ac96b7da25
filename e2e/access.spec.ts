import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { packageRoot } from '../lib/files/package-root';
import { chainHead } from '../lib/workbench/base/audit';
import { change, db } from '../lib/workbench/base/db';
import { writeNotice } from '../lib/workbench/decisions/announcement/write-announcement';
import { proposeListing } from '../lib/workbench/decisions/listing/propose-listing';
import { latestSubmission } from '../lib/workbench/record/proposals/proposal';
import { backTested, newCast, person, REVIEW, twoIndex } from '../lib/workbench/testing/cast';
import { ACTIONS, EVERYONE, ROUTES } from './access-rules';
import { builtActions, callAction, cookieOf } from './actions';
import { Server } from './server';
import { PASSWORD } from './steps';

const server = new Server();
const cookies = { stranger: '' };
let ids;

test.describe.configure({ mode: 'serial' });
test.afterAll(() => server.remove());
test.beforeAll(async () => {
  await server.start();
  await server.connect();
  const cast = await twoIndex(await newCast(), { upTo: '2021-03-12' });
  const actor = cast.analyst;
  const people = {
    analyst: actor,
    member: cast.members[0],
    outsider: await person('Otto', ['member'], ['Another Committee']),
    oversight: await person('Olga', ['oversight']),
    admin: await person('Admin', ['admin']),
  };
  for (const [who, each] of Object.entries(people)) cookies[who] = await cookieOf(each);
  const texts = { en: 'A notice', de: 'Eine Mitteilung' };
  const proposalId = await proposeListing({ actor, indexId: 'two', private: true, identifiers: [] });
  ids = {
    proposalId,
    hash: (await latestSubmission(proposalId)).hash,
    slug: await writeNotice({ actor, indexId: 'two', effectiveDay: '2021-03-15', subject: texts, texts }),
    backTestId: await backTested(actor, ['count: 2', 'count: 3']),
    correctionId: (
      await change(() =>
        db().proposal.create({
          data: { kind: 'correction', status: 'in_effect', indexId: 'two', title: 'A correction' },
        }),
      )
    ).id,
  };
});

const request = (who, address, options = {}) =>
  fetch(server.url + address, {
    ...options,
    redirect: 'manual',
    headers: { cookie: cookies[who], 'x-requested-with': 'quorum', ...options.headers },
  });

/** Those who are not refused, of whom the rule's own come last: they may change what the others are tried on. */
async function admitted(rule, isRefused) {
  const found = [];
  for (const who of EVERYONE.toSorted((a, b) => rule.includes(a) - rule.includes(b)))
    if (!(await isRefused(who, rule.includes(who)))) found.push(who);
  return found;
}

test('every page and route has a stated rule, and keeps it', async () => {
  const app = path.join(packageRoot(), 'app');
  const found = readdirSync(app, { recursive: true })
    .filter((file) => /(^|\/)(page\.tsx|route\.ts)$/.test(file) && !file.startsWith('api/v1'))
    .flatMap((file) => {
      const address = `/${file
        .split('/')
        .slice(0, -1)
        .filter((part) => part[0] !== '(')
        .join('/')}`;
      const methods = file.endsWith('route.ts')
        ? new Set(readFileSync(path.join(app, file), 'utf8').match(/\b(GET|POST|PUT|PATCH|DELETE)\b/g))
        : ['GET'];
      return [...methods].map((method) => [method, address]);
    });
  const { paths } = await (await request('stranger', '/api/v1/openapi.json')).json();
  for (const [address, methods] of Object.entries(paths))
    for (const method of Object.keys(methods)) found.push([method.toUpperCase(), `/api/v1${address}`]);
  const nameOf = ([method, address]) => (method === 'GET' ? address : `${method}:${address}`);
  expect(found.map(nameOf).sort()).toEqual(Object.keys(ROUTES).sort());

  const values = {
    ...ids,
    ...REVIEW,
    day: '2021-03-10',
    importId: '1',
    themeId: '3d-printing',
    file: 'levels.csv',
    kind: 'closing',
    '...nextauth': 'session',
  };
  for (const [method, pattern] of found) {
    const id = pattern.includes('back-tests') ? ids.backTestId : pattern.startsWith('/api') ? 'two' : '1';
    const address =
      pattern.replace(/[[{]([\w.]+)[\]}]/g, (_, name) => ({ ...values, id })[name] ?? 'none') +
      (/company|security$/.test(pattern) ? '?id=A' : '');
    const rule = ROUTES[nameOf([method, pattern])];
    const allowed = await admitted(rule, async (who) => {
      const response = await request(who, address, {
        method,
        body: method === 'GET' ? undefined : '{}',
        headers: { 'content-type': 'application/json' },
      });
      // A page that has begun to stream says so in its body, and no longer in its status.
      const body = await response.text();
      expect.soft(response.status, `${address} as ${who}`).toBeLessThan(500);
      const refused =
        [401, 403].includes(response.status) ||
        !!response.headers.get('location')?.includes('/sign-in') ||
        /NEXT_HTTP_ERROR_FALLBACK;403|NEXT_REDIRECT;\w+;\/sign-in/.test(body);
      if (refused) expect.soft(body, `${address} as ${who}`).not.toContain('Gamma');
      return refused;
    });
    expect.soft(allowed, `${method} ${pattern}`).toEqual(rule);
  }
});

test('every server action has a stated rule, keeps it, and changes nothing when it refuses', async () => {
  expect([...builtActions().keys()].sort()).toEqual(Object.keys(ACTIONS).sort());

  // Enough for every action's schema, so that each gets as far as asking who is there.
  const words =
    'draft draftId entry reason text title en de subjectEn subjectDe rationale conclusion name fingerprint key userId committeeId uploadId signature token id currency exchange country group countries new_ticker local zone';
  const fields = {
    ...Object.fromEntries(words.split(' ').map((name) => [name, 'x'])),
    ...Object.fromEntries(
      'day date from effectiveDay effectiveFrom liveDate'.split(' ').map((name) => [name, '2021-03-16']),
    ),
    ...Object.fromEntries(
      'revision position importId documentId close cap percent'.split(' ').map((name) => [name, '7']),
    ),
    ...ids,
    ...REVIEW,
    securityId: 'A',
    themeId: '3d-printing',
    ticked: '["x"]',
    yaml: 'x',
    email: 'x@example.test',
    password: PASSWORD,
    active: 'true',
    restate: 'no',
    choice: 'approve',
    kind: 'closed',
    verdict: 'no',
    change: 'include:B',
    changes: 'cap=60',
    entry: 'id=A&type=split&day=2021-03-30&given=2&held=1',
    request: 'event=disrupt&day=2021-03-30',
    file: new File(['A report.'], 'report.txt'),
  };
  const own = { submitCorrection: { ...fields, proposalId: ids.correctionId }, proposeListing: { indexId: 'two' } };

  for (const [name, rule] of Object.entries(ACTIONS)) {
    const allowed = await admitted(rule, async (who, expected) => {
      const before = await chainHead();
      const error = await callAction(server.url, cookies[who], name, own[name] ?? fields);
      expect.soft(error, `${name} as ${who}`).not.toMatch(/went wrong|server answered/);
      if (!expected) expect.soft(await chainHead(), `${name} as ${who}`).toEqual(before);
      return /^(Only .* (may|can vote)|You are signed out|You submitted this)/.test(error);
    });
    expect.soft(allowed, name).toEqual(rule);
  }
});
