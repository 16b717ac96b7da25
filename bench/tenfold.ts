import { setTimeout as sleep } from 'node:timers/promises';
import { cookieOf } from '../e2e/actions';
import { loadRulebookText } from '../lib/files/rulebooks/load-rulebook';
import { indexPath, reviewPath } from '../lib/wording/paths';
import { OPERATOR } from '../lib/workbench/base/access';
import { addIndex } from '../lib/workbench/decisions/launch/add-index';
import { createApiKey } from '../lib/workbench/people/api-keys';
import { loadMarket } from '../lib/workbench/record/market/load-market';
import { importing } from '../lib/workbench/testing/cast';
import { viewWeights } from '../lib/workbench/views/reviews/view-weights';
import { viewWhatIf } from '../lib/workbench/views/reviews/what-if';
import { LAST_DAY } from './markets';
import { milliseconds, report } from './measure';
import { addVariation, fetched, ofList, settled, withServer } from './workspace';

const ROUNDS = 7;

await withServer(5000, async (server, cast) => {
  const actor = cast.analyst;
  const headers = { cookie: await cookieOf(actor) };

  // Previews on a pool of 5,000: selecting 100, selecting all, and all under three limits.
  const rules = {
    hundred:
      'selection: { screens: [{ type: adv, window: { months: 3 }, min: 1000000 }], rank: { by: market-cap }, pick: { count: 100 } }',
    all: '',
    limited:
      'weighting: { caps: [], limits: [{ type: cap, limit: 0.1% }, { type: largest, count: 200, limit: 15% }, { type: large, per: issuer, above: 0.06%, limit: 40%, method: cut }] }',
  };
  for (const [indexId, own] of Object.entries(rules)) {
    await addVariation(cast, indexId, '2019-07-01', LAST_DAY, own);
    const ref = { actor, indexId, scheduledDay: '2019-09-20' };
    const changeIn = (round: number) =>
      indexId === 'limited'
        ? { limits: { 0: `0.001${round}` } }
        : { cap: `0.0${indexId === 'all' ? '01' : '2'}${round}` };
    const times: Record<string, number[]> = {};
    const timed = async (what: string, work: () => Promise<unknown>): Promise<unknown> =>
      (times[what] ??= []).push(await milliseconds(work));
    for (let round = 0; round < ROUNDS; round++) {
      // New data each time, so that nothing of the last preview can be used again.
      await importing(actor, { series: `date,series,value\n2020-01-02,${indexId}${round},1` });
      await loadMarket();
      await sleep(1500);
      await timed('a preview', () => viewWeights(ref));
      await timed('a what-if', () =>
        viewWhatIf({
          ...ref,
          changes: { ...changeIn(round), thresholds: {}, without: [] },
        }),
      );
      await fetched(`${server.url}${indexPath(indexId)}`, { headers });
      await timed('the page of a preview', () =>
        fetched(server.url + reviewPath(indexId, ref.scheduledDay, 'weights'), { headers }),
      );
      await timed('the page of a what-if', () =>
        fetched(
          `${server.url}${reviewPath(indexId, ref.scheduledDay, 'what-if')}?${indexId === 'limited' ? 'limit-0' : 'cap'}=${indexId === 'hundred' ? '2.' : '0.1'}${round}`,
          { headers },
        ),
      );
    }
    for (const [what, all] of Object.entries(times)) report(`tenfold market, selecting ${indexId}: ${what}`, all);
  }

  // The first pages after a restart, when nothing is in memory.
  await server.stop();
  await server.start();
  await server.connect();
  for (const page of ['/', indexPath('hundred')])
    report(`tenfold market, after a restart: ${page}`, [
      await milliseconds(() => fetched(server.url + page, { headers })),
    ]);

  // Quotes: two feeds send whole sweeps of the market as fast as they are taken, while every index is asked for every tick.
  const [INDICES, TICK_SECONDS, TICKS] = [100, 15, 3];
  for (let i = 0; i < INDICES; i++)
    await addIndex({
      actor,
      startDate: '2019-08-12',
      liveDate: LAST_DAY,
      family: loadRulebookText(
        `extends: us-500\nid: live${i}\nname: Live ${i}\n${ofList(i % 50)}\nintraday: { from: '00:00', to: '23:59', zone: UTC, seconds: ${TICK_SECONDS} }`,
      ),
    });
  await settled();
  const authorization = `Bearer ${await createApiKey({ actor: OPERATOR, name: 'Feed', scopes: ['quotes:write'] })}`;
  const { listings } = (await loadMarket()).market;
  const batches = Array.from({ length: 50 }, (_, n) =>
    JSON.stringify({
      quotes: listings.map((listing) => ({
        id: listing.id,
        price: listing
          .closeBefore('2020-01-01')
          ?.times(1000 + n)
          .div(1000)
          .toFixed(3),
      })),
    }),
  );

  let [sent, feeding] = [0, true];
  const feed = async (): Promise<void> => {
    while (feeding)
      await fetched(`${server.url}/api/v1/quotes`, {
        method: 'POST',
        headers: { authorization },
        body: batches[sent++ % batches.length],
      });
  };
  const began = performance.now();
  const feeds = Promise.all([feed(), feed()]);
  const waits = [];
  for (let tick = 0; tick < TICKS; tick++) {
    await sleep(TICK_SECONDS * 1000 - (Date.now() % (TICK_SECONDS * 1000)));
    waits.push(
      ...(await Promise.all(
        Array.from({ length: INDICES }, (_, i) =>
          milliseconds(async () => {
            if (!(await fetched(`${server.url}/indices/live${i}/intraday`, { headers })).includes('level'))
              throw new Error('A tick has no level');
          }),
        ),
      )),
    );
  }
  feeding = false;
  await feeds;
  const late = waits.filter((wait) => wait > TICK_SECONDS * 1000).length;
  console.log(
    `live quotes in batches of ${listings.length}, feeding ${INDICES} indices: ${Math.round((sent * listings.length * 1000) / (performance.now() - began))} a second; ${late} of ${waits.length} ticks late, the slowest after ${Math.round(Math.max(...waits))} ms of ${TICK_SECONDS} s`,
  );
});
