// What else has to wait while the server does heavy work, on 500 securities with an index that has been live for a month.
import { setTimeout as sleep } from 'node:timers/promises';
import { cookieOf } from '../e2e/actions';
import { clearFlags, prepareAndSubmit, voteThrough, type Cast } from '../lib/demo/decide-review';
import { addDays, dayFromNumber, type Day } from '../lib/engine/day';
import { reviewPath } from '../lib/wording/paths';
import { db } from '../lib/workbench/base/db';
import { scheduleAnnouncement } from '../lib/workbench/decisions/announcement/schedule-announcement';
import { submitAnnouncement } from '../lib/workbench/decisions/announcement/write-announcement';
import { attachDocument } from '../lib/workbench/decisions/relevance/documents';
import { createApiKey } from '../lib/workbench/people/api-keys';
import { getIndex } from '../lib/workbench/record/indices/stored-index';
import { loadMarket } from '../lib/workbench/record/market/load-market';
import { textAt } from '../lib/workbench/record/market/new-rows';
import { getUpload, receiveFile, startUpload } from '../lib/workbench/running/imports/uploads';
import { importing, person } from '../lib/workbench/testing/cast';
import { viewAnnouncement } from '../lib/workbench/views/proposals/view-announcements';
import { viewDecision } from '../lib/workbench/views/reviews/view-decision';
import { LAST_DAY } from './markets';
import { milliseconds, report } from './measure';
import { addVariation, fetched, settled, withServer } from './workspace';

async function calculated(cast: Cast): Promise<void> {
  await settled();
  for (let index; (index = await getIndex('main')).run.status === 'held'; await settled())
    await clearFlags(cast, index);
}

/** Takes the open review up to an approved text, and gives its slug. */
async function approvedNotice(cast: Cast): Promise<string> {
  const [actor, review] = [cast.analyst, { indexId: 'main', scheduledDay: '2019-08-16' }];
  await voteThrough(cast, await prepareAndSubmit(cast, review));
  const { announcementSlug: slug = '' } = await viewDecision({ actor, ...review });
  const { texts } = await viewAnnouncement({ actor, slug });
  await voteThrough(cast, await submitAnnouncement({ actor, slug, texts }));
  return slug;
}

async function germanPrices(): Promise<Buffer> {
  const lines = [...(await loadMarket()).prices].flatMap(([id, { days, closes, volumes }]) =>
    Array.from(days, (day, i) => {
      const date = dayFromNumber(day).split('-').reverse().join('.');
      return `${date};${id};${textAt(closes, i).replace('.', ',')};${textAt(volumes, i)}`;
    }),
  );
  return Buffer.from(`date;id;close;volume\n${lines.join('\n')}`);
}

async function liveDays(cast: Cast, count: number): Promise<Day[]> {
  const { market } = await loadMarket();
  const days = Array.from({ length: count }, (_, n) => market.calendars.get('XNYS').shift(LAST_DAY, n + 1));
  for (const [n, day] of days.entries()) {
    const closes = market.listings.map(
      (listing) =>
        `${day},${listing.id},${listing
          .closeBefore(day)
          ?.plus(`${n + 1}e-2`)
          .toFixed(2)}`,
    );
    await importing(cast.analyst, { prices: `date,id,close\n${closes.join('\n')}` });
    await calculated(cast);
  }
  return days;
}

/** A theme index of 60 companies, each with a long report. */
async function withReports(cast: Cast, day: Day): Promise<void> {
  const ids = Array.from({ length: 60 }, (_, i) => `S${i}`);
  await importing(cast.analyst, {
    themes: ['date,theme,id,relevant', ...ids.map((id) => `2019-01-02,nanotechnology,${id},yes`)].join('\n'),
  });
  await addVariation(
    cast,
    'theme',
    '2019-09-03',
    day,
    'schedule: { months: [12] }\nselection: { screens: [{ type: theme, theme: nanotechnology }] }\nweighting: { by: equal, caps: [] }',
  );
  for (const securityId of ids) {
    const lines = Array.from(
      { length: 7000 },
      (_, n) =>
        `Plant ${n} of ${securityId} made more ${n % 50 ? 'coated steel' : 'graphene'} than in the year before, and sold it at home and in other markets.`,
    );
    await attachDocument({
      actor: cast.analyst,
      securityId,
      day,
      file: { name: 'report.txt', bytes: Buffer.from(lines.join(' ')) },
    });
  }
}

await withServer(500, async ({ url }, cast) => {
  const actor = cast.analyst;
  await addVariation(cast, 'main', '2009-08-14', '2019-08-12', 'schedule: { months: [2, 5, 8, 11] }');
  await calculated(cast);
  const signedIn = { headers: { cookie: await cookieOf(actor) } };
  const admin = await person('Admin', ['admin']);
  const key = await createApiKey({ actor: admin, name: 'Bench', scopes: ['data:write', 'metrics:read'] });
  const headers = { Authorization: `Bearer ${key}` };
  const megabytes = async (): Promise<number> =>
    Number(/^process_resident_memory_bytes (\d+)/m.exec(await fetched(`${url}/metrics`, { headers }))?.[1]) / 2 ** 20;
  const post = (body: string): Promise<string> => fetched(`${url}/api/v1/imports`, { method: 'POST', headers, body });

  /** Asks for /healthz and Home again and again meanwhile, and prints the longest wait for each. */
  async function during(what: string, work: () => Promise<unknown>): Promise<void> {
    await fetched(url, signedIn);
    const before = await megabytes();
    let [isDone, most] = [false, before];
    const longest = async (ask: () => Promise<unknown>): Promise<number> => {
      let wait = 0;
      for (; !isDone; await sleep(200)) wait = Math.max(wait, await milliseconds(ask));
      return Math.round(wait);
    };
    const [time, health, home] = await Promise.all([
      milliseconds(work).finally(() => (isDone = true)),
      longest(() => fetched(`${url}/healthz`)),
      longest(() => fetched(url, signedIn)),
      longest(async () => (most = Math.max(most, await megabytes()))),
    ]);
    report(
      what,
      [time],
      `/healthz ${health} ms, Home ${home} ms, ${Math.round(most - before)} MB more in the web process`,
    );
  }

  const slug = await approvedNotice(cast);
  const bytes = await germanPrices();
  const files = [{ name: 'Kurse.csv', sha256: await receiveFile({ actor, bytes: async () => bytes }) }];
  const due = new Date(Math.ceil(Date.now() / 1000 + 8) * 1000);
  await scheduleAnnouncement({ actor, slug, local: due.toISOString().slice(0, 19), zone: 'UTC' });
  await during(`the preview of a German CSV of ${Math.round(bytes.length / 2 ** 20)} MB`, async () => {
    const uploadId = await startUpload({ actor, files });
    while ((await getUpload(uploadId)).status === 'reading') await sleep(200);
    if (Date.now() < due.getTime()) throw new Error('The preview was over before the notice was due');
  });
  while ((await db().publication.count({ where: { slug } })) === 0) await sleep(100);
  const { at } = await db().publication.findUniqueOrThrow({ where: { slug } });
  report('a notice that was due meanwhile, late by', [at.getTime() - due.getTime()]);

  const paper = `${url}/public/announcements/${slug}/announcement.pdf`;
  await during("that notice's PDF", () => fetched(paper));
  report('the same with a parameter that is not read', [await milliseconds(() => fetched(`${paper}?x=1`))]);

  const days = await liveDays(cast, 24);
  const closing = (day: Day): Promise<string> => fetched(`${url}/api/v1/indices/main/files?file=closing&date=${day}`);
  await closing(days[23]);
  const times = [];
  for (const day of days.slice(0, 7)) times.push(await milliseconds(() => closing(day)));
  report('the closing file of a past day', times);
  await during('the closing files of 16 days at once', () => Promise.all(days.slice(7, 23).map(closing)));
  await during('contribution over ten years', () =>
    fetched(`${url}/indices/main/contribution?from=2009-08-14`, signedIn),
  );
  await during('evidence for three days', () =>
    fetched(`${url}/indices/main/evidence.zip?from=${days[20]}&to=${days[22]}`, signedIn),
  );

  await withReports(cast, days[23]);
  await during('the relevance queue with 60 reports of 700 KB', () =>
    fetched(url + reviewPath('theme', '2019-12-20', 'relevance'), signedIn),
  );

  const oneRow = async (what: string, year: number): Promise<void> => {
    const each = [];
    for (let i = 0; i < 3; i++)
      each.push(await milliseconds(() => post(`date,id,shares\n${year}-01-0${i + 1},S0,1000`)));
    report(what, each);
  };
  await oneRow('a one-row import', 1980);
  const counts = Array.from({ length: 4000 }, (_, n) => addDays('1990-01-01', n))
    .map((day, n) => Array.from({ length: 500 }, (_, i) => `${day},S${i},${1e7 + n}`).join('\n'))
    .join('\n');
  await during('two million share counts through the API', () => post(`date,id,shares\n${counts}`));
  await oneRow('a one-row import beside them', 1981);
});
