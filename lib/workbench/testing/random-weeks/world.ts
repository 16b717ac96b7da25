// A basket, a committee list and an overlay on the basket, live from 8 March 2021, and a model of what they were told.
import { Calendars, Market } from '../../../engine';
import { dayNumber } from '../../../engine/day';
import { readMarket } from '../../../files/market-folder';
import { db, toDate } from '../../base/db';
import { marketVersion } from '../../record/market/load-market';
import { findCorrections } from '../../running/daily/find-corrections';
import { runIndices } from '../../running/daily/run-index';
import { importing, twoIndex } from '../cast';
import { addOwn, LIST_INDEX, OVERLAY } from '../live';
import { newWorkspace } from '../workspace';

export const trace = (...words) => process.env.QUORUM_TRACE && console.log(...words);

export const COMPANIES = ['A', 'B', 'C', 'D'];

const HEADERS = {
  prices: 'date,id,close',
  fx: 'date,base,quote,rate',
  series: 'date,series,value',
  compositions: 'date,index,id,weight',
};
const STANDING = {
  securities:
    'id,name,currency,exchange,country\nA,Alpha,EUR,XETR,DE\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US\nD,Delta,USD,XNYS,US',
  shares: 'date,id,shares\n2021-01-01,A,300\n2021-01-01,B,200\n2021-01-01,C,100\n2021-03-10,C,250\n2021-01-01,D,50',
  withholding: 'date,country,percent\n2021-01-01,US,15\n2021-01-01,DE,25',
};

const BUILT_IN = new Calendars();
export const WEEKDAYS = BUILT_IN.get('WEEKDAYS');

/** Between −1 and 1, and the same every time. */
const wobble = (day, n) => Math.sin(dayNumber(day) * (n + 1.7));

const textsOf = (tables) =>
  Object.fromEntries(Object.entries(tables).map(([table, rows]) => [table, [HEADERS[table], ...rows].join('\n')]));

/** What has been sent and approved, kept apart from the database. */
export class Model {
  /** The last day whose markets have closed. */
  day = '2021-03-09';
  /** Those that are not withdrawn, oldest first. */
  files = [];
  closures = [];
  /** The approved ones, by key. */
  actions = new Map();
  /** By proposal: what its approval does to `actions`. */
  proposed = new Map();
  recusals = [];

  calendar(exchange) {
    const isOpen = (day) => BUILT_IN.get(exchange).isOpen(day) && !this.closures.includes(`${exchange},${day}`);
    return { isOpen, next: (day) => WEEKDAYS.openDays(day, '2021-12-31').find(isOpen) };
  }

  /** A day's rows as they should be. */
  truth(day) {
    const trading = COMPANIES.filter((id) => this.calendar(id === 'A' ? 'XETR' : 'XNYS').isOpen(day));
    return {
      prices: trading.map((id) => `${day},${id},${(100 + 4 * wobble(day, COMPANIES.indexOf(id))).toFixed(2)}`),
      fx: [`${day},EUR,USD,${(1.2 + 0.02 * wobble(day, 4)).toFixed(4)}`],
      series: [`${day},RATE,${(1 + 0.5 * wobble(day, 5)).toFixed(3)}`],
    };
  }

  /** The market that `calc` would read from these files. Of two rows with one key, the later holds. */
  async market() {
    const tables = {};
    for (const table of Object.keys(HEADERS)) {
      const rows = this.files.flatMap((file) => file.tables[table] ?? []);
      tables[table] = [...new Map(rows.map((row) => [row.replace(/,[^,]*$/, ''), row])).values()];
    }
    const data = await readMarket(
      Object.entries({ ...STANDING, ...textsOf(tables) }).map(([table, text]) => ({
        name: `${table}.csv`,
        bytes: Buffer.from(text),
      })),
    );
    const holidays = ['XNYS', 'XETR'].flatMap((exchange) => [
      ...BUILT_IN.get(exchange)
        .closures('2021-01-01', '2021-12-31')
        .map(({ day, kind }) => ({ exchange, date: day, kind })),
      ...this.closures
        .filter((each) => each.startsWith(exchange))
        .map((each) => ({ exchange, date: each.slice(5), kind: 'closed' })),
    ]);
    return new Market({ ...data, holidays, actions: [...this.actions.values()] });
  }
}

export const joined = (days) =>
  Object.fromEntries(['prices', 'fx', 'series'].map((table) => [table, days.flatMap((day) => day[table])]));

export async function send(model, { analyst }, tables) {
  const filled = Object.fromEntries(Object.entries(tables).filter(([, rows]) => rows.length > 0));
  if (Object.keys(filled).length === 0) return;
  const before = await marketVersion();
  await importing(analyst, textsOf(filled));
  const importId = await marketVersion();
  if (importId > before) model.files.push({ importId, tables: filled });
}

/** The workspace's clock shows the morning after. */
export async function closeDay(model, day) {
  model.day = day;
  await db().workspace.updateMany({ data: { today: toDate(WEEKDAYS.shift(day, 1)) } });
}

export const takeJobs = () =>
  db().$queryRaw`
    WITH taken AS (DELETE FROM pgboss.job WHERE name IN ('run-indices', 'find-corrections') RETURNING *)
    SELECT name, data FROM taken WHERE state <> 'completed' ORDER BY created_on, name`;

/** As a worker does: only what was queued, so a run that nobody asks for is missed here too. */
export async function doJobs() {
  for (let jobs; (jobs = await takeJobs()).length > 0;)
    for (const { name, data } of jobs) await (name === 'run-indices' ? runIndices(data) : findCorrections());
}

export async function newWorld() {
  const [model, cast] = [new Model(), await newWorkspace({ tampering: true })];
  const tables = {
    ...joined(WEEKDAYS.openDays('2021-02-22', model.day).map((day) => model.truth(day))),
    compositions: ['2021-03-01,list,A,0.5', '2021-03-01,list,D,0.5'],
  };
  model.files.push({ tables });
  await twoIndex(cast, {
    rules: 'checks: { move: 25%, unchanged: 1000 }\ncommittee: { discretion: [act-on-exits] }',
    tables: { ...STANDING, ...textsOf(tables) },
  });
  for (const yaml of [LIST_INDEX, OVERLAY]) await addOwn(cast, yaml);
  await closeDay(model, model.day);
  await doJobs();
  return { model, real: cast };
}
