import { describe, expect, test } from 'vitest';
import { basketOf, select } from '..';
import { sum } from '../decimal';
import { action, march, marketOf, rulebookOf, weightsOf } from '../testing/fixtures';

/** Selects on 1 March among companies that all close at 10, so that 1,000 shares are a market cap of 10,000. */
function selecting(securities, rules, { current = [], amendments, ...tables } = {}) {
  const closes = Object.fromEntries(Object.keys(securities).map((id) => [id, [10]]));
  const day = march(1);
  const basket = basketOf(rulebookOf(rules), marketOf({ closes, securities, ...tables }));
  return select(basket, { scheduledDay: day, selectionDay: day, rebalanceDay: day, current }, amendments);
}
const ids = ({ plan }) => plan.targets.map(({ id }) => id).join('');
const sized = (...counts) => Object.fromEntries(counts.map((shares, i) => ['ABCDEFGHIJ'[i], { shares }]));
const theme = (id, fields) => ({ date: '2021-01-01', theme: 't', id, relevant: true, ...fields });

describe('screens', () => {
  const passing = (securities, screen, options) =>
    ids(selecting(securities, { selection: { screens: [screen] } }, options));

  test('min includes the threshold, and above does not', () => {
    expect(passing(sized(999, 1000, 1001), { type: 'market-cap', min: 10_000 })).toBe('BC');
    expect(passing(sized(999, 1000, 1001), { type: 'market-cap', above: 10_000 })).toBe('C');
  });

  test('a current component may have a lower threshold, and the check shows which applied', () => {
    const screen = { type: 'adv', window: { months: 3 }, min: 10_000, minCurrent: 6000 };
    const selection = selecting(
      { A: { volume: 700 }, B: { volume: 700 }, C: {} },
      { selection: { screens: [screen] } },
      { current: ['A'] },
    );
    expect(
      selection.candidates.map(({ stage, checks: [check] }) => `${stage} ${check.amount} ${check.threshold}`),
    ).toEqual(['selected 7000 6000', 'screened-out 7000 10000', 'selected 10000 10000']);
  });

  test('countries by group, with exceptions, and a group can be replaced', () => {
    const companies = { A: { country: 'DE' }, B: { country: 'CN' }, C: { country: 'BR' }, D: { country: 'AR' } };
    const screen = { type: 'country', in: ['developed', 'emerging'], notIn: ['CN'] };
    expect(passing(companies, screen)).toBe('AC');
    expect(passing(companies, screen, { country_groups: [{ group: 'emerging', country: 'AR' }] })).toBe('AD');
  });

  test('a dated group holds from its first day to its last', () => {
    const country_groups = [
      { group: 'developed', country: 'PL', from: march(1) },
      { group: 'developed', country: 'GR', to: march(1) },
      { group: 'developed', country: 'KR', from: march(2) },
      { group: 'developed', country: 'PT', to: '2021-02-28' },
    ];
    const companies = { A: { country: 'PL' }, B: { country: 'GR' }, C: { country: 'KR' }, D: { country: 'PT' } };
    expect(passing(companies, { type: 'country', in: ['developed'] }, { country_groups })).toBe('AB');
  });

  test.each([
    ['primary-listing', 'primary'],
    ['regulated-exchange', 'regulated'],
  ])('%s fails on a no, and on an empty cell over the counter', (type, column) => {
    const companies = {
      A: {},
      B: { [column]: false },
      C: { exchange: 'OTCM' },
      D: { exchange: 'OTCM', [column]: true },
    };
    expect(passing(companies, { type })).toBe('AD');
  });

  test('ADV on full days counts the days before a listing, and leaves out half days', () => {
    // It lists on 23 February and trades 10,000 a day. The month to 1 March has 20 weekdays, of which the 24th is half.
    const market = marketOf({
      from: '2021-02-23',
      closes: { A: [10, 10, 10, 10, 10] },
      securities: { A: { exchange: 'XLON' } },
      holidays: [{ exchange: 'XLON', date: '2021-02-24', kind: 'half' }],
    });
    const adv = (days) => {
      const rules = { selection: { screens: [{ type: 'adv', window: { months: 1 }, days, min: 1 }] } };
      const review = { scheduledDay: march(1), selectionDay: march(1), rebalanceDay: march(1), current: [] };
      return select(basketOf(rulebookOf(rules), market), review).candidates[0].checks[0].amount.toFixed(2);
    };
    expect([adv(), adv('full')]).toEqual(['10000.00', '2105.26']); // 40,000 / 19
  });

  test('the latest theme row on or before the day decides', () => {
    const themes = [
      theme('A'),
      theme('A', { date: march(1), relevant: false }),
      theme('B'),
      theme('B', { date: march(2), relevant: false }),
    ];
    expect(passing(sized(1, 1, 1), { type: 'theme', theme: 't' }, { themes })).toBe('B');
  });

  test('a list includes both of its ends', () => {
    const lists = [
      { list: 'l', id: 'A', from: march(1), to: march(1) },
      { list: 'l', id: 'B', from: march(2) },
    ];
    expect(passing(sized(1, 1), { type: 'list', list: 'l' }, { lists })).toBe('A');
  });

  test('a company that is out anyway needs no exchange rate', () => {
    const screens = [{ type: 'currency', in: ['USD'] }, { type: 'unrestricted' }, { type: 'market-cap', min: 1 }];
    expect(ids(selecting({ A: {}, B: { currency: 'JPY' }, C: { restricted: true } }, { selection: { screens } }))).toBe(
      'A',
    );
  });

  test('no pool holds a company that has exited, has no share count, or has not traded for 30 days', () => {
    // 29 January is 31 days before, and 1 February is 28.
    const closes = { A: [10], B: [null, 10], C: [null, 10], D: [null, 10] };
    const shares = ['A', 'B', 'D'].map((id) => ({ id, date: '2020-01-01', shares: '1' }));
    const { candidates } = selecting(
      {},
      {},
      { closes, from: '2021-01-29', shares, actions: [action(1, 'D', 'delisting')] },
    );
    expect(candidates.map(({ unavailable }) => unavailable)).toEqual([
      'no-recent-close',
      undefined,
      'no-share-count',
      'exited',
    ]);
  });
});

describe('ranking', () => {
  const screens = [{ type: 'theme', theme: 't' }];

  test('equal scores go to the larger company, then to the id', () => {
    const themes = ['A', 'B', 'C', 'D'].map((id) => theme(id, { score: id === 'D' ? '2' : '1' }));
    const { candidates } = selecting(
      sized(1, 5, 5, 1),
      { selection: { screens, rank: { by: 'theme-score', ties: ['market-cap'] } } },
      { themes },
    );
    expect(candidates.map(({ rank }) => rank)).toEqual([4, 2, 3, 1]);
  });

  test.each([
    ['', 'ABC'],
    ['E', 'ABE'],
    ['DE', 'ADE'],
    ['CDE', 'ACD'],
    ['F', 'ABC'],
  ])('three of A–F, the first always, components kept to rank 5: from "%s" to %s', (current, expected) => {
    const selection = { rank: { by: 'market-cap' }, pick: { count: 3, buffer: { always: 1, keepUpTo: 5 } } };
    expect(ids(selecting(sized(6, 5, 4, 3, 2, 1), { selection }, { current: [...current] }))).toBe(expected);
  });

  test('each category gives its largest, or all that it has', () => {
    const themes = Object.entries({ A: 'x', B: 'x', C: 'x', D: 'y', E: 'z' }).map(([id, category]) =>
      theme(id, { category }),
    );
    const selection = { screens, rank: { by: 'market-cap' }, pick: { count: 2, perCategory: ['x', 'y'] } };
    expect(ids(selecting(sized(1, 2, 3, 1, 9), { selection }, { themes }))).toBe('BCD');
  });

  test('leaving a name out moves the next one up, and one put in is marked', () => {
    const rules = { selection: { rank: { by: 'market-cap' }, pick: { count: 1 } } };
    const { candidates } = selecting(sized(3, 2, 1), rules, { amendments: { exclude: ['A'], include: ['C'] } });
    expect(candidates.map(({ stage, pickedBy }) => pickedBy ?? stage)).toEqual(['left-out', 'rank', 'committee']);
  });
});

describe('weights', () => {
  const capped = (limit, ...counts) =>
    selecting(sized(...counts), { weighting: { by: 'market-cap', caps: [{ limit }] } });

  test('fixed weights go by rank', () => {
    const rules = {
      selection: { rank: { by: 'market-cap' }, pick: { count: 2 } },
      weighting: { by: 'rank', weights: ['70%', '30%'] },
    };
    expect(weightsOf(selecting(sized(1, 2, 3), rules))).toEqual({ B: 0.3, C: 0.7 });
  });

  test('capping goes on until no name is above', () => {
    // 60, 28, 8, 4 → A to 40 lifts B to 42 → B to 40 leaves 20 for C and D.
    const selection = capped('40%', 60, 28, 8, 4);
    expect(weightsOf(selection)).toEqual({ A: 0.4, B: 0.4, C: 0.133333, D: 0.066667 });
    expect(selection.weighting.passes.map(({ capped, excess }) => `${capped} ${excess}`)).toEqual(['A 0.2', 'B 0.02']);
  });

  test('a cap that exactly fits gives every name the cap', () => {
    expect(capped('25%', 97, 13, 7, 3).plan.targets.map(({ weight }) => weight.toFixed())).toEqual([
      '0.25',
      '0.25',
      '0.25',
      '0.25',
    ]);
  });

  test('a cap that cannot fit stops', () => {
    expect(() => capped('24.9%', 97, 13, 7, 3)).toThrow(
      /test on 2021-03-01: the cap cannot hold.*99.6%.*Raise the cap/,
    );
  });

  test('capped weights sum to exactly 1', () => {
    expect(sum(capped('30%', 1000, 1, 1, 1, 7, 11, 13).plan.targets.map(({ weight }) => weight)).toFixed()).toBe('1');
  });

  test('small or thinly traded names are capped, and the others share the excess equally', () => {
    const unless = [
      { type: 'market-cap', min: 10_000 },
      { type: 'adv', window: { days: 5 }, min: 10_000 },
    ];
    const companies = { A: { shares: 999 }, B: { volume: 999 }, C: {}, D: { shares: 9000 } };
    const weights = (limit) =>
      weightsOf(selecting(companies, { weighting: { by: 'equal', caps: [{ limit, unless }], excess: 'equal' } }));
    expect(weights('10%')).toEqual({ A: 0.1, B: 0.1, C: 0.4, D: 0.4 });
    expect(weights('30%')).toEqual({ A: 0.25, B: 0.25, C: 0.25, D: 0.25 });
  });
});

test('a company is picked once, by the value of all its lines, and its most traded line stands for it', () => {
  // X has two lines of 6,000 and 5,000, so it is larger than C at 10,000 and D at 9,000.
  const companies = {
    A: { issuer: 'X', shares: 600 },
    B: { issuer: 'X', shares: 500, volume: 2000 },
    C: { shares: 1000 },
    D: { shares: 900 },
  };
  const selection = { onePerIssuer: { adv: { months: 3 } }, rank: { by: 'issuer-market-cap' }, pick: { count: 2 } };
  expect(selecting(companies, { selection }).candidates).toMatchObject([
    { stage: 'second-line', firstLine: 'B' },
    { stage: 'selected', rank: 1 },
    { stage: 'selected', rank: 2 },
    { stage: 'passed-over', rank: 3 },
  ]);
});
