import { describe, expect, onTestFinished, test } from 'vitest';
import { approve } from '../../../demo/decide-review';
import { Calendars } from '../../../engine/calendar/calendars';
import { addDays } from '../../../engine/day';
import { db, disconnect, toDate, toDay } from '../../base/db';
import { proposePriceOverride } from '../../decisions/price-override/propose-override';
import { openJobs } from '../../jobs/worker';
import { flagsFingerprint } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';
import { marketVersion } from '../../record/market/load-market';
import { importing, runAndRead } from '../../testing/cast';
import {
  addOwn,
  closeExchange,
  closes,
  decide,
  levels,
  LIST_INDEX,
  live,
  NO_REVIEWS,
  OVERLAY,
  verbs,
} from '../../testing/live';
import { newWorkspace } from '../../testing/workspace';
import { listIndices, viewIndex } from '../../views/indices/view-index';
import { viewProposal } from '../../views/proposals/view-proposal';
import { importMarket } from '../imports/import-market';
import { acceptDay } from './accept-day';

const rates = (...rows) =>
  `date,base,quote,rate\n${rows.map(([date, rate]) => `2021-${date},EUR,USD,${rate}`).join('\n')}`;

/** B trades in Frankfurt, in euros that are worth a dollar so far. */
const abroad = () =>
  live(NO_REVIEWS, {
    securities: 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,EUR,XETR,DE\nC,Gamma,USD,XNYS,US',
    fx: rates(['02-01', 1], ['03-08', 1], ['03-09', 1]),
  });

const status = async (actor) => (await listIndices({ actor }))[0].run.status;
const goOn = async (actor) => {
  const index = await getIndex('two');
  return acceptDay({
    actor,
    indexId: 'two',
    day: index.workingDay,
    fingerprint: flagsFingerprint(index),
    reason: 'It will not come.',
  });
};

describe('a day waits', () => {
  test('for its exchange rate, says so, and is calculated on arrival', async () => {
    const { analyst } = await abroad();
    await closes(analyst, '10,100,100,100');
    expect(await status(analyst)).toBe('queued');
    expect((await runAndRead()).run).toMatchObject({
      status: 'waiting',
      message: 'Waiting for the exchange rate EUR/USD for 10 Mar 2021.',
    });
    expect(await verbs(analyst)).toEqual(['See what is missing']);

    const jobs = await openJobs();
    onTestFinished(() => jobs.stop());
    await jobs.work();
    await importing(analyst, { fx: rates(['03-10', 1.1]) });
    await expect.poll(() => status(analyst), { timeout: 60_000 }).toBe('idle');
    expect((await levels()).at(-1)).toBe('10 105.00');
  });

  test("for an open exchange's closes; going on without them is for that day alone", async () => {
    const { analyst } = await abroad();
    await importing(analyst, { fx: rates(['03-10', 1], ['03-11', 1]) });
    await closes(analyst, '10,102,,100', '11,104,,100');
    expect((await runAndRead()).run.flags).toMatchObject([{ awaited: 'the closes from XETR for 10 Mar 2021' }]);
    await goOn(analyst);
    expect(await runAndRead()).toMatchObject({
      level: '101.00',
      run: { message: 'Waiting for the closes from XETR for 11 Mar 2021.' },
    });
  });

  test('for good where it has no data at all', async () => {
    const { analyst } = await live(NO_REVIEWS);
    await closes(analyst, '25,,,100');
    await runAndRead();
    await expect(goOn(analyst)).rejects.toThrow('No component has a close for 10 Mar 2021');
    await closeExchange(analyst, '2021-03-10');
    expect((await runAndRead()).run.message).toContain('11 Mar 2021');
  });

  test('for the decision on an override', async () => {
    const cast = await live();
    await closes(cast.analyst, '10,1000,100,100');
    await runAndRead();
    const proposalId = await proposePriceOverride({
      actor: cast.analyst,
      securityId: 'A',
      day: '2021-03-10',
      close: '102',
      reason: 'A typo',
    });
    await expect(goOn(cast.members[0])).rejects.toThrow();
    await runAndRead();
    await expect(goOn(cast.members[0])).rejects.toThrow('override for this day must be decided');
    const { sheet } = await viewProposal({ actor: cast.analyst, proposalId });
    expect(sheet.tables[0].rows).toMatchObject([{ before: '550.00', after: '101.00' }]);
    await approve(cast, proposalId);
    expect((await runAndRead()).level).toBe('101.00');
  });
});

test('a close or a rate that is dated after today is refused', async () => {
  const { analyst } = await abroad();
  const tomorrow = addDays(toDay(new Date()), 1);
  await expect(importing(analyst, { prices: 'date,id,close\n2021-03-10,A,1\n2091-07-10,A,70' })).rejects.toThrow(
    /row 3.*2091-07-10.*after today/,
  );
  await expect(importing(analyst, { fx: `date,base,quote,rate\n${tomorrow},EUR,USD,1` })).rejects.toThrow(
    'after today',
  );
  expect(await marketVersion()).toBe(1);
});

test('one that is stored already stays, and no index catches up with it', async () => {
  const { analyst: actor } = await live();
  const files = [{ name: 'prices.csv', bytes: Buffer.from('date,id,close\n2091-07-10,A,70') }];
  await importMarket({ actor, source: 'an earlier release', files, today: '2100-01-01' });
  await importMarket({ actor, source: 'again', files });
  expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-09', run: { status: 'idle' } });
});

test('an overlay has no level on the days that its underlying is suspended', async () => {
  const cast = await live(NO_REVIEWS, {
    series:
      'date,series,value\n2021-03-01,RATE,0\n2021-03-09,RATE,0\n2021-03-10,RATE,0\n2021-03-11,RATE,0\n2021-02-26,RATE,0\n2021-03-05,RATE,0\n2021-03-08,RATE,0',
  });
  await addOwn(cast, OVERLAY);
  await decide(cast, { event: 'disrupt', day: '2021-03-10' });
  await closes(cast.analyst, '10,102,100,100', '11,104,100,100', '12,106,100,100');
  await decide(cast, { event: 'resume', day: '2021-03-12' });
  await runAndRead();
  await runAndRead('over');
  expect(await levels('over', 'ER')).toEqual(['08 100.00', '09 100.00', '12 103.00']);
});

describe('an index is not up to date', () => {
  test('while a correction is open', async () => {
    const { analyst } = await live();
    await closes(analyst, '09,102,100,100');
    await runAndRead();
    expect([await status(analyst), await verbs(analyst)]).toEqual(['waiting', ['Look at the correction']]);
  });

  test("once a day has passed without any data, by the workspace's clock", async () => {
    const { analyst } = await live();
    const on = async (today) => {
      await db().workspace.updateMany({ data: { today: toDate(today) } });
      await disconnect();
      return [await status(analyst), await verbs(analyst)];
    };
    expect(await on('2021-03-10')).toEqual(['idle', []]);
    expect(await on('2021-03-11')).toEqual(['waiting', ['Upload the data']]);
  });

  test('by the calendar, where its levels go out on their days', async () => {
    const { analyst } = await newWorkspace();
    const days = new Calendars().get('XNYS').openDays(addDays(toDay(new Date()), -25), addDays(toDay(new Date()), -8));
    await importing(analyst, {
      securities: 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US',
      prices: `date,A\n${days.map((day, i) => `${day},${100 + i}`).join('\n')}`,
      compositions: `date,index,id,weight\n${days[0]},list,A,1`,
    });
    expect((await addOwn({ analyst }, LIST_INDEX.replace('2021-03-01', days[0]), days[2])).lastDay).toBe(days.at(-1));
    expect((await viewIndex({ actor: analyst, indexId: 'list' })).run.message).toContain('None of it has arrived');
  });
});
