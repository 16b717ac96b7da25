import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { calculate, Calculator, dec, fixed, Market, startingOn } from '.';
import { readMarketFolder } from '../files/market-folder';
import { loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { hasShared, needingShared, shared, sharedRows } from '../testing/shared';
import { rebalanceAtClose } from './basket/rebalance';
import { cached } from './collections';

const markets = new Map();
const marketIn = (folder) =>
  cached(markets, folder, async () => new Market(await readMarketFolder(shared('data', folder))));

async function results(id, folder, { start, ...options } = {}) {
  return Array.from(
    calculate(startingOn(loadShippedRulebook(id), start), await marketIn(folder), options),
    ({ result }) => result,
  );
}

const filesIn = (folder) => (hasShared ? readdirSync(shared('expected', folder)) : []);

/** The one place where an expected file departs from the arithmetic: see the test below. */
const HALF_SHARE = { file: 'invented-world/3d-printing.levels.csv', day: '2017-03-17' };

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
  const cases = ['invented-world', 'us-large-caps'].flatMap((folder) => filesIn(folder).map((name) => [folder, name]));

  test.each(cases)('%s/%s', async (folder, name) => {
    const [, id, variant, report] = /^(.*?)(?:-(PR|NTR|GTR))?\.(levels|rebalances)\.csv$/.exec(name);
    const levelsFile = filesIn(folder).find((file) => new RegExp(`^${id}(-NTR)?\\.levels`).test(file));
    const span = sharedRows(`expected/${folder}/${levelsFile}`);
    const days = await results(id, folder, { variant, start: span[0][0], to: span.at(-1)[0] });
    const expected = sharedRows(`expected/${folder}/${name}`);

    if (report === 'rebalances') {
      const rows = days.flatMap(({ selections }) =>
        selections.flatMap(({ plan }) =>
          plan.targets.map((target) => [plan.selectionDay, plan.rebalanceDay, target.id, fixed(target.weight, 8)]),
        ),
      );
      return expect(rows).toEqual(expected);
    }
    const { decimals } = loadShippedRulebook(id).rulebook;
    expect(days.map(({ day, level }) => [day, fixed(level, decimals.level)])).toEqual(
      expected.map((row) => row.slice(0, 2)),
    );
    const compared = days.filter(({ day }) => `${folder}/${name}` !== HALF_SHARE.file || day <= HALF_SHARE.day);
    expect(compared.map(({ divisor }) => divisor && fixed(divisor, decimals.divisor))).toEqual(
      expected.slice(0, compared.length).map((row) => row[2]),
    );
  });

  test('3d-printing on invented-world: the expected divisors round one exact half down, and differ in nothing else', async () => {
    const { rulebook } = startingOn(loadShippedRulebook('3d-printing'), '2015-09-18');
    const calculator = new Calculator(rulebook, await marketIn('invented-world'));
    let { state } = calculator.step();
    while (state.day < HALF_SHARE.day) ({ state } = calculator.step(state));
    const sharesIn = ({ holdings }) => holdings.find(({ id }) => id === 'FR36').shares.toFixed();

    // FR36 is phased out over ten days: 9/10 of 103,865 shares is exactly 93,478.5, which rounds away from zero.
    const ours = rebalanceAtClose(calculator.basket, state).state;
    expect([sharesIn(state), sharesIn(ours)]).toEqual(['103865', '93479']);

    // With that one share fewer, every later divisor in the file follows.
    const holdings = ours.holdings.map((holding) =>
      holding.id === 'FR36' ? { ...holding, shares: dec(93_478) } : holding,
    );
    const divisor = dec(fixed(calculator.basket.valuation.worth(holdings, state.day).div(state.level), 6));
    state = { ...calculator.step({ ...ours, holdings, divisor, phase: undefined }).state, phase: ours.phase };
    for (const [day, , expected] of sharedRows(`expected/${HALF_SHARE.file}`).filter(([day]) => day > HALF_SHARE.day)) {
      expect([state.day, fixed(state.divisor, 6)]).toEqual([day, expected]);
      ({ state } = calculator.step(state));
    }
  });
});
