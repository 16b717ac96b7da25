import { approveAndAnnounce, clearFlags, prepareAndSubmit } from '../../demo/decide-review';
import { Calendars } from '../../engine';
import { loadRulebookText } from '../../files/rulebooks/load-rulebook';
import { db } from '../base/db';
import { DEFAULT_COMMITTEE, ensureWorkspace } from '../base/workspace';
import { addIndex } from '../decisions/launch/add-index';
import { submitReview } from '../decisions/review/submit-review';
import { runBackTest, startBackTest } from '../decisions/rulebook/back-test';
import { viewDraft } from '../decisions/rulebook/drafts';
import { findPerson } from '../people/find-people';
import { levelsOf } from '../record/indices/levels';
import { getIndex } from '../record/indices/stored-index';
import { reviewsOf } from '../record/reviews/stored-review';
import { runIndex } from '../running/daily/run-index';
import { importMarket } from '../running/imports/import-market';
import { viewDecision } from '../views/reviews/view-decision';

export async function person(name, roles, committees = []) {
  const connectOrCreate = committees.map((each) => ({ where: { name: each }, create: { name: each } }));
  const email = `${name.toLowerCase()}@example.test`;
  return findPerson((await db().user.create({ data: { name, email, roles, committees: { connectOrCreate } } })).id);
}

/** An analyst and three members, in the workspace that this process is connected to. */
export async function newCast() {
  await ensureWorkspace({ demo: false });
  const members = [];
  for (const name of ['Ann', 'Ben', 'Cem'])
    members.push(await person(name, ['member'], [DEFAULT_COMMITTEE, 'Smart Cars Committee']));
  return { analyst: await person('Analyst', ['analyst']), members };
}

export const importing = (actor, tables) =>
  importMarket({
    actor,
    source: 'a test',
    files: Object.entries(tables).map(([table, text]) => ({ name: `${table}.csv`, bytes: Buffer.from(text) })),
  });

/** Everything is at 100, but that B is at 200 from 22 March on. */
export const pricesUpTo = (last) =>
  `date,A,B,C\n${new Calendars()
    .get('WEEKDAYS')
    .openDays('2021-02-22', last)
    .map((day) => `${day},100,${day < '2021-03-22' ? 100 : 200},100`)
    .join('\n')}`;

export const REVIEW = { indexId: 'two', scheduledDay: '2021-03-19' };

/**
 * The two largest of three companies, equally weighted, live from 8 March 2021. It starts with A and B. By the review
 * (selected on 12 March for the 19th) C has overtaken B, so the level stays at 100 with it and goes to 150 without.
 */
export async function twoIndex(cast, { upTo = '2021-03-31', rules = '', tables = {} } = {}) {
  await importing(cast.analyst, {
    securities: 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
    shares: 'date,id,shares\n2021-01-01,A,300\n2021-01-01,B,200\n2021-01-01,C,100\n2021-03-10,C,250',
    prices: pricesUpTo(upTo),
    ...tables,
  });
  const base = {
    checks: '{ move: 200%, unchanged: 1000 }',
    selection: '{ rank: { by: market-cap }, pick: { count: 2 } }',
    weighting: '{ by: equal }',
  };
  const lines = Object.entries(base).flatMap(([field, value]) =>
    rules.includes(`${field}:`) ? [] : `${field}: ${value}`,
  );
  const family = loadRulebookText(
    ['extends: us-500', 'id: two', 'name: Two Index', 'start: { date: 2021-03-01, level: 100 }', ...lines, rules].join(
      '\n',
    ),
  );
  await addIndex({ actor: cast.analyst, family, liveDate: '2021-03-08' });
  await runIndex({ indexId: 'two' });
  return cast;
}

export async function submit(actor, options = {}) {
  const view = await viewDecision({ actor, ...REVIEW, ...options });
  return submitReview({ actor, ...REVIEW, fingerprint: view.submit?.fingerprint ?? '', ...options });
}

export async function runAndRead(indexId = 'two') {
  await runIndex({ indexId });
  const index = await getIndex(indexId);
  return { ...index, level: (await levelsOf(index, index.rulebook.variants?.[0] ?? 'ER')).at(-1)?.level };
}

export const audited = (action) => db().auditEntry.count({ where: { action } });

/** Runs an index, approving each review and action and accepting each flagged day on the way. */
export async function runApprovingAll(cast, indexId, until) {
  for (;;) {
    await runIndex({ indexId, until });
    const index = await getIndex(indexId);
    const review = (await reviewsOf(index)).find(({ state }) => state === 'draft');
    const ref = { indexId, scheduledDay: review?.scheduledDay };
    if (review) await approveAndAnnounce(cast, ref, await prepareAndSubmit(cast, ref));
    else if (index.run.flags.length > 0) await clearFlags(cast, index);
    else return index;
  }
}

/** Back-tests a draft of the index's rules, with one piece of its YAML replaced. */
export async function backTested(actor, [was, now], indexId = 'two') {
  const { yaml } = await viewDraft({ actor, indexId });
  const id = await startBackTest({ actor, indexId, yaml: yaml.replace(was, now) });
  await runBackTest({ id });
  return id;
}
