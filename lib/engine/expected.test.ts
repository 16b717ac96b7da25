import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readMarketFolder } from '../files/market-folder';
import { loadEarlierRulebook, loadRulebook, loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { hasShared, needingShared, shared, sharedRows } from '../testing/shared';
import { calculate, fixed, Market, startingOn } from '.';
import { cached } from './collections';

const markets = new Map();
const marketIn = (folder) =>
  cached(markets, folder, async () => new Market(await readMarketFolder(shared('data', folder))));

async function results(id, folder, { start, load = loadShippedRulebook, ...options } = {}) {
  return Array.from(calculate(startingOn(load(id), start), await marketIn(folder), options), ({ result }) => result);
}

const filesIn = (folder) => (hasShared ? readdirSync(shared('expected', folder)) : []);

describe.skipIf(!hasShared)(needingShared('levels that others published'), () => {
  test('the exercise: all 262', async () => {
    const published = sharedRows('expected/published/solactive-exercise.csv', ';');
    const levels = await results('solactive-exercise', 'solactive-exercise');
    expect(levels).toHaveLength(262);
    expect(
      levels.map(({ day, level }) => [day.split('-').reverse().join('/'), level.toFixed().replace('.', ',')]),
    ).toEqual(published);
  });

  test('the Dow: 543 of 553 closes within 0.01, and 552 within 0.10', async () => {
    const published = sharedRows('expected/published/dow-jones.csv');
    const levels = await results('dow-jones', 'us-large-caps', { to: '2019-11-12' });
    expect(levels.map(({ day }) => day)).toEqual(published.map(([day]) => day));
    const within = (limit) => levels.filter(({ level }, i) => level.minus(published[i][1]).abs().lte(limit)).length;
    expect(within('0.01')).toBeGreaterThanOrEqual(543);
    expect(within('0.10')).toBeGreaterThanOrEqual(552);
  });
});

describe.skipIf(!hasShared)(needingShared("a separate implementation's results"), () => {
  const corrected = (folder, name) =>
    filesIn('corrected/invented-world').includes(name) && folder === 'invented-world' ? `corrected/${folder}` : folder;
  const cases = [
    ...['invented-world', 'us-large-caps'].flatMap((folder) =>
      filesIn(folder).map((name) => ({
        rules: 'shipped',
        folder,
        name,
        file: `${corrected(folder, name)}/${name}`,
        load: loadShippedRulebook,
      })),
    ),
    // The first file of 3D Printing rounds an exact half down. Its correction holds for the first rulebook too.
    ...filesIn('invented-world').map((name) => ({
      rules: 'first',
      folder: 'invented-world',
      name,
      file: `${name.startsWith('3d-printing') ? corrected('invented-world', name) : 'invented-world'}/${name}`,
      load: loadEarlierRulebook,
    })),
  ];

  test.each(cases)('the $rules rulebook gives $file', async ({ folder, name, file, load }) => {
    const [, id, variant, report] = /^(.*?)(?:-(PR|NTR|GTR))?\.(levels|rebalances)\.csv$/.exec(name);
    const levelsFile = filesIn(folder).find((each) => new RegExp(`^${id}(-NTR)?\\.levels`).test(each));
    const span = sharedRows(`expected/${folder}/${levelsFile}`);
    const days = await results(id, folder, { variant, load, start: span[0][0], to: span.at(-1)[0] });
    const { decimals } = load(id).rulebook;
    const rows =
      report === 'rebalances'
        ? days.flatMap(({ selections }) =>
            selections.flatMap(({ plan }) =>
              plan.targets.map((target) => [plan.selectionDay, plan.rebalanceDay, target.id, fixed(target.weight, 8)]),
            ),
          )
        : days.map(({ day, level, divisor }) => [
            day,
            fixed(level, decimals.level),
            ...(divisor ? [fixed(divisor, decimals.divisor)] : []),
          ]);
    expect(rows).toEqual(sharedRows(`expected/${file}`));
  });
});

describe.skipIf(!hasShared)(needingShared('deals as they come'), () => {
  async function runCase(name, change = (action) => action) {
    const folder = shared('cases', 'data', name);
    const data = await readMarketFolder(`${folder}/market`);
    const warnings = [];
    const market = new Market({ ...data, actions: data.actions.map(change) });
    const steps = [
      ...calculate(loadRulebook(`${folder}/rulebook.yaml`), market, { onWarning: (text) => warnings.push(text) }),
    ];
    return {
      level: steps.at(-1).result.level.toNumber(),
      lowest: Math.min(...steps.map(({ result }) => result.level.toNumber())),
      warnings,
    };
  }

  test.each([
    ['takeover-amount-ignored', 1150],
    ['rights-after-split-in-halt', 1000],
    ['rights-worthless-after-dividend', 1000],
    ['spin-off-price-currency', 1000],
  ])('%s gives %i', async (name, level) => {
    expect(await runCase(name)).toEqual({
      level,
      lowest: 1000,
      warnings: name.includes('worthless') ? [expect.stringContaining('is ignored')] : [],
    });
  });

  test("stock-merger-stale-target gives 1050 and a warning, and 1100 on the deal's terms", async () => {
    expect(await runCase('stock-merger-stale-target')).toMatchObject({
      level: 1050,
      warnings: [expect.stringContaining('it is worth 22.')],
    });
    expect(await runCase('stock-merger-stale-target', (action) => ({ ...action, price: '22' }))).toMatchObject({
      level: 1100,
      warnings: [],
    });
  });

  test('spin-off-dropped-at-zero stops, and loses nothing with an expected price', async () => {
    await expect(runCase('spin-off-dropped-at-zero')).rejects.toThrow(/for C: .*Give its expected price/);
    expect((await runCase('spin-off-dropped-at-zero', (action) => ({ ...action, price: '20' }))).level).toBe(1000);
  });
});
