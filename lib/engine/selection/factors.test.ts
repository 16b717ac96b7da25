import { describe, expect, test } from 'vitest';
import { basketOf, select } from '..';
import { march, marketOf, rulebookOf } from '../testing/fixtures';
import { distanceToDefault } from './merton';
import { normalCdf } from './normal';
import { piotroskiScore } from './piotroski';

const report = (id, figures, year = 2020, published = `${year + 1}-02-01`) => ({
  id,
  period_end: `${year}-12-31`,
  published,
  ...Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, String(value)])),
});

function selecting(selection, market, leaders) {
  const day = march(3);
  return select(basketOf(rulebookOf({ selection }), marketOf(market)), {
    scheduledDay: day,
    selectionDay: day,
    rebalanceDay: day,
    current: [],
    leaders,
  });
}
const flat = (ids) => Object.fromEntries([...ids].map((id) => [id, [1, 1, 1]]));
const valueBy = (...figures) => ({
  sectorRelativeValue: {
    ratios: figures.map((figure) => ({ figure, over: figure === 'ebitda' ? 'enterprise-value' : 'market-cap' })),
    minRatios: 1,
  },
});

test('the volatility filter keeps deciles of 5 and more', () => {
  const closes = { A: [100, 101, 100], B: [100, 102, 100], C: [100, 103, 100], D: [100, 104, 100], E: [100, 105, 100] };
  const { candidates } = selecting({ volatility: { windows: [2], minDecile: 5 } }, { closes });
  expect(candidates.map(({ volatility }) => volatility[0].decile)).toEqual([8, 6, 4, 2, 0]);
  expect(candidates.map(({ stage }) => stage === 'selected')).toEqual([true, true, false, false, false]);
  expect(candidates[0].volatility[0].volatility).toBeCloseTo(Math.log(1.01) * Math.sqrt(252), 12);
});

describe('value', () => {
  const valuesOf = (factor, market) =>
    selecting({ rank: { by: 'factors', factors: { value: factor } } }, market).candidates.map(
      ({ factors }) => factors.value.value,
    );

  test("is measured against the sector's median, and ties share their numbers", () => {
    // Banks 0.9, 1.0, 1.3 are −0.1, 0, +0.3 from their median; the only software company is its own median.
    const fundamentals = Object.entries({ A: 900, B: 1000, C: 1300, D: 100 }).map(([id, book_equity]) =>
      report(id, { book_equity }),
    );
    const securities = {
      A: { sector: 'Banks' },
      B: { sector: 'Banks' },
      C: { sector: 'Banks' },
      D: { sector: 'Software' },
    };
    expect(
      valuesOf(valueBy('book_equity'), { closes: flat('ABCD'), securities, fundamentals }).map(({ score }) =>
        score.toNumber(),
      ),
    ).toEqual([1, 2.5, 4, 2.5]);
  });

  test('needs a positive enterprise value, and enough ratios', () => {
    const fundamentals = [
      report('A', { sales: 1, ebitda: 300, total_debt: 700, cash: 200 }),
      report('B', { sales: 1, ebitda: 300, total_debt: 0, cash: 1000 }),
    ];
    const factor = { sectorRelativeValue: { ...valueBy('ebitda', 'sales').sectorRelativeValue, minRatios: 2 } };
    const [a, b] = valuesOf(factor, { closes: flat('AB'), fundamentals });
    expect([a.ratios[0].ratio.toNumber(), b.ratios[0].ratio, b.score]).toEqual([0.2, undefined, undefined]);
  });

  test('reads the latest period published by the day, as last restated', () => {
    const fundamentals = [
      report('A', { sales: 100 }),
      report('A', { sales: 200 }, 2020, march(3)),
      report('A', { sales: 300 }, 2020, march(4)),
      report('A', { sales: 400 }, 2019, march(3)),
    ];
    expect(valuesOf(valueBy('sales'), { closes: flat('A'), fundamentals })[0].ratios[0].ratio.toNumber()).toBe(0.2);
  });
});

describe('Piotroski', () => {
  const year = {
    total_assets: 1000,
    net_income: 50,
    operating_cash_flow: 50,
    long_term_debt: 200,
    current_assets: 300,
    current_liabilities: 200,
    sales: 800,
    gross_profit: 200,
    shares: 100,
  };
  const failed = (changes, earlier = [2019, 2018]) => {
    const fundamentals = [report('A', { ...year, ...changes }), ...earlier.map((each) => report('A', year, each))];
    const { tests } = piotroskiScore(marketOf({ closes: flat('A'), fundamentals }).listing('A'), march(3), {
      maxShareGrowth: '0.05',
      priorWithinDays: 45,
    });
    return tests.filter(({ passed }) => !passed).map(({ test }) => test);
  };

  test.each([
    [{}, []],
    [{ shares: 105 }, []],
    [{ shares: 106 }, ['no-dilution']],
    [{ net_income: -1 }, ['profitable', 'return-not-lower']],
    [{ operating_cash_flow: -1 }, ['cash-positive', 'cash-backed']],
    [{ long_term_debt: 201 }, ['leverage-not-higher']],
    [{ current_liabilities: 0 }, ['liquidity-not-lower']],
    [{ gross_profit: 199 }, ['margin-not-lower']],
    [{ sales: 799 }, ['turnover-not-lower']],
  ])('three equal years but for %j lose %j', (changes, tests) => expect(failed(changes)).toEqual(tests));

  test('a missing report earns no point', () => {
    expect(failed({}, [2019])).toEqual(['return-not-lower', 'leverage-not-higher', 'turnover-not-lower']);
    expect(failed({}, [2018])).toHaveLength(9);
  });
});

describe('Merton', () => {
  test.each([
    [0, 0.5],
    [1.96, 0.9750021048517795],
    [-3.5, 0.00023262907903552504],
    [-10, 7.619853024160527e-24],
  ])('N(%d)', (x, value) => expect(normalCdf(x) / value).toBeCloseTo(1, 12));

  test.each([
    [140, 0.25, 100, 0.05],
    [101, 0.02, 100, -0.003],
    [80, 0.6, 100, 0.02],
    [5000, 0.3, 1, 0.01],
  ])('finds the distance again from the equity that assets %d with volatility %d imply', (assets, sigma, debt, r) => {
    const d = (Math.log(assets / debt) + r + sigma ** 2 / 2) / sigma;
    const equity = assets * normalCdf(d) - Math.exp(-r) * debt * normalCdf(d - sigma);
    expect(distanceToDefault(equity, (assets * normalCdf(d) * sigma) / equity, debt, r)).toBeCloseTo(d - sigma, 8);
  });

  test('scores by place, and a company without a distance has no quality', () => {
    const closes = Object.fromEntries([...'ABC'].map((id) => [id, [1, 1.02, 1]]));
    const fundamentals = Object.entries({ A: 100, B: 900, C: 0 }).map(([id, debt]) =>
      report(id, { current_liabilities: debt, long_term_liabilities: debt }),
    );
    const quality = {
      merton: { returns: 2, rate: 'R', longTermShare: '50%' },
      piotroski: { maxShareGrowth: 0, priorWithinDays: 45 },
    };
    const series = [{ date: march(1), series: 'R', value: '1' }];
    const { candidates } = selecting(
      { rank: { by: 'factors', factors: { quality } } },
      { closes, fundamentals, series },
    );
    expect(candidates.map(({ factors }) => factors.quality.score?.toNumber())).toEqual([5, 0, undefined]);
    expect([candidates[0].factors.quality.merton.defaultPoint.toNumber(), candidates[2].stage]).toEqual([
      150,
      'unranked',
    ]);
  });
});

describe('the blend', () => {
  // A is first by x and last by y; C is the reverse; B is second in both. C trades most.
  const fundamentals = [
    report('A', { sales: 3000, cash: 1000 }),
    report('B', { sales: 2000, cash: 2000 }),
    report('C', { sales: 1000, cash: 3000 }),
  ];
  const rank = {
    by: 'factors',
    factors: { x: valueBy('sales'), y: valueBy('cash') },
    tilt: { basketSize: 1, lead: '2.5%', leaderWeight: '80%' },
    ties: [{ adv: { days: 2 } }],
  };
  const blended = (closeOfA, leaders) =>
    selecting(
      { rank },
      { closes: { ...flat('BC'), A: [1, 1, closeOfA] }, securities: { C: { volume: 9000 } }, fundamentals },
      leaders,
    );
  const previous = { day: march(1), baskets: { x: ['A'], y: ['C'] } };

  test('ties exactly, and then goes by ADV and id', () => {
    const { candidates, plan } = blended(1);
    expect(new Set(candidates.map(({ score }) => score.toFixed())).size).toBe(1); // a third each
    expect(candidates.map(({ rank }) => rank)).toEqual([2, 3, 1]);
    expect(plan.leaders).toEqual({ ...previous, day: march(3) });
  });

  test.each([
    [1.02, undefined, '0.5'],
    [1.03, 'x', '0.8'],
    [0.97, 'y', '0.2'],
  ])("with x's basket at %d the leader is %s", (close, leader, weight) => {
    const { tilt } = blended(close, previous);
    expect([tilt.leader, tilt.weights.x.toFixed()]).toEqual([leader, weight]);
  });
});
