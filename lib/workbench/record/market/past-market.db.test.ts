import fc from 'fast-check';
import { expect, test } from 'vitest';
import { disconnect } from '../../base/db';
import { withdrawImport } from '../../running/imports/withdraw-import';
import { importing } from '../../testing/cast';
import { newWorkspace } from '../../testing/workspace';
import { loadMarket } from './load-market';

const ids = fc.constantFrom('A', 'B', 'C');
const days = fc.constantFrom('2021-03-01', '2021-03-02', '2021-03-03', '2021-03-04', '2021-03-05', '2021-03-08');
const table = (header, values) =>
  fc
    .uniqueArray(fc.tuple(days, ids, fc.constantFrom(...values)), {
      minLength: 1,
      maxLength: 4,
      selector: ([day, id]) => day + id,
    })
    .map((rows) => [header, ...rows.map((row) => row.join())].join('\n'));
const prices = table('date,id,close,volume', ['100,5', '101.5,5', '99.25,0.5', '100.125,70']);
const shares = table('date,id,shares', [1000, 1100, 1200]);
const step = fc.oneof(fc.record({ prices }), fc.record({ prices, shares }), fc.record({ shares }), fc.nat());

const contentOf = ({ version, rows, tables, prices }) => ({ version, rows, tables, prices });

test.each([1, 2, 3])(
  'a past version is what a load of it gave then, to the scale of a column (history %i)',
  async (seed) => {
    const { analyst: actor } = await newWorkspace();
    await importing(actor, {
      securities: 'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
    });
    const [asLoaded, standing] = [[], []];
    for (const each of fc.sample(step, { seed, numRuns: 16 })) {
      if (typeof each === 'object') await importing(actor, each);
      else if (standing.length > 0)
        await withdrawImport({ actor, importId: standing.splice(each % standing.length, 1)[0], reason: 'Wrong.' });
      await disconnect();
      const whole = contentOf(await loadMarket());
      if (typeof each === 'object' && whole.version !== asLoaded.at(-1)?.version) standing.push(whole.version);
      asLoaded.push(whole);
    }
    const present = await loadMarket();
    for (const whole of asLoaded) expect(contentOf(await loadMarket(whole.version))).toEqual(whole);
    expect(await loadMarket(), 'the past has not pushed the present out of the cache').toBe(present);
  },
);
