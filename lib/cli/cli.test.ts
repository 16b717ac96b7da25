import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { tableFile } from '../files/table-out';
import { folderWith, quorum } from '../testing/command';

const RULEBOOK = `
kind: basket
id: pair
name: Pair
currency: USD
variants: [NTR, PR]
calendar: XNYS
start: { date: 2021-03-01, level: 100 }
formula: divisor
decimals: { level: 2, divisor: 6 }
schedule: { day: 3, roll: following, selection: { daysBefore: 0, of: rolled } }
weighting: { by: market-cap }
`;

const MARKET = {
  'pair.yaml': RULEBOOK,
  'securities.csv': 'id,name,currency,exchange,country\nA,A,USD,XNYS,US\nB,B,USD,XNYS,US',
  'prices.csv': 'date,A,B\n2021-03-01,100,50\n2021-03-02,90,50\n2021-03-03,90,55',
  'shares.csv': 'date,id,shares\n2021-01-01,A,10\n2021-01-01,B,20',
  'actions.csv': 'ex_date,id,type,amount\n2021-03-02,A,cash_dividend,10',
  'withholding.csv': 'date,country,percent\n2021-01-01,US,30',
};

function calc(changes = {}, flags = [], env = {}) {
  const folder = folderWith({ ...MARKET, ...changes });
  return quorum(['calc', path.join(folder, 'pair.yaml'), '--data', folder, ...flags], env);
}

const LEVELS =
  'date,level,divisor\n2021-03-01,100.00,1000000.000000\n2021-03-02,98.45,965000.000000\n2021-03-03,103.63,965000.000000\n';

describe.concurrent('quorum calc', () => {
  test.each(['UTC', 'Pacific/Kiritimati', 'America/Adak'])('prints the same levels in %s', async (TZ) => {
    expect(await calc({}, [], { TZ, LANG: 'de_DE.UTF-8' })).toEqual({ status: 0, stdout: LEVELS, stderr: '' });
  });

  test('says what it passes over, and its advice on a column leads to one that works', async () => {
    const files = {
      'prices.csv': 'date,id,Mid\n2021-03-01,A,100\n2021-03-01,B,50\n2021-03-01,X,1',
      'action.csv': 'a slip',
    };
    expect((await calc(files)).stderr).toContain('such as --column prices.close=Mid');
    expect((await calc(files, ['--column', 'prices.close=Mid'])).stderr).toContain('add --skip-unknown');
    expect(await calc(files, ['--column', 'prices.close=Mid', '--skip-unknown'])).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not read: action.csv[^]*not on record are passed over: 1, in row 4 \(X\)/),
    });
  });

  test('takes a variant, a start and an end', async () => {
    expect((await calc({}, ['--variant', 'PR', '--to', '2021-03-02'])).stdout).toMatch(
      /2021-03-02,95.00,1000000.000000\n$/,
    );
    expect((await calc({}, ['--start', '2021-03-02'])).stdout).toMatch(
      /divisor\n2021-03-02,100.00,.*\n2021-03-03,105.26,/,
    );
  });

  test('reads a table from a workbook', async () => {
    const rows = [['2021-03-02', 'XNYS', 'closed']];
    const { name, bytes } = await tableFile(
      { name: 'calendar_changes', header: ['date', 'exchange', 'kind'], rows },
      'xlsx',
    );
    const { stdout, stderr } = await calc({ [name]: bytes });
    expect([stdout.match(/^[\d-]{10}/gm), stderr]).toEqual([['2021-03-01', '2021-03-03'], '']);
  });

  test('prints the rebalances', async () => {
    expect((await calc({}, ['--report', 'rebalances'])).stdout.split('\n')).toEqual([
      'selection_day,rebalance_day,id,weight',
      '2021-03-01,2021-03-01,A,0.50000000',
      '2021-03-01,2021-03-01,B,0.50000000',
      '2021-03-03,2021-03-03,A,0.45000000',
      '2021-03-03,2021-03-03,B,0.55000000',
      '',
    ]);
  });

  test('warns of an exchange with no known holidays', async () => {
    const result = await calc({ 'securities.csv': MARKET['securities.csv'].replace('XNYS', 'XHKG') });
    expect(result).toMatchObject({
      status: 0,
      stdout: LEVELS,
      stderr: expect.stringMatching(/^Warning: No holidays are known for XHKG/),
    });
  });

  test.each([
    [
      'a cap that cannot hold',
      { 'pair.yaml': RULEBOOK.replace('market-cap', 'market-cap, caps: [{ limit: 40% }]') },
      /^pair on 2021-03-01: the cap cannot hold.*\(A, B\).*Raise the cap/,
    ],
    [
      'an empty selection',
      { 'pair.yaml': `${RULEBOOK}selection: { screens: [{ type: market-cap, min: 5000 }] }` },
      /^pair on 2021-03-01: the selection is empty.*\(A and 1 more\) fail the market-cap screen/,
    ],
    [
      'cash that is not below the price',
      { 'actions.csv': MARKET['actions.csv'].replace(/10$/, '100') },
      /^pair on 2021-03-02 for A: the cash dividend.*not below the price of 100\. Correct its amount/,
    ],
    [
      'a missing exchange rate',
      { 'securities.csv': MARKET['securities.csv'].replace('B,USD', 'B,JPY') },
      /^pair on 2021-03-01 for B: there is no exchange rate from JPY to USD.*fx table/,
    ],
    [
      'a missing tax rate',
      { 'withholding.csv': 'date,country,percent' },
      /^pair on 2021-03-02 for A: there is no withholding tax rate for US.*withholding table/,
    ],
    [
      'a missing series',
      { 'pair.yaml': 'extends: dow-vt\nid: vt\nname: VT' },
      /^vt on 2009-04-02: the series DJIA is missing.*series table/,
    ],
    [
      'a series that starts too late',
      { 'pair.yaml': 'extends: dow-vt\nid: vt\nname: VT', 'series.csv': 'date,series,value\n2009-04-02,DJIA,1' },
      /^vt on 2009-04-02: the series DJIA has no value on or before 2009-01-05/,
    ],
    [
      'a start on a holiday',
      { 'pair.yaml': RULEBOOK.replace('2021-03-01', '2021-02-15') },
      /not a calculation day of XNYS\. Start on 2021-02-12 or 2021-02-16/,
    ],
    ['a bad row', { 'shares.csv': 'date,id,shares\n2021-01-01,C,10' }, /^shares.csv, row 2, column id: "C"/],
    [
      'a bad rulebook',
      { 'pair.yaml': RULEBOOK.replace('divisor\n', 'chain\n') },
      /pair.yaml, line 9: formula must be one of/,
    ],
  ])('stops at %s with status 1, a message and no stack trace', async (_, changes, message) => {
    const { status, stdout, stderr } = await calc(changes);
    expect(stderr).toMatch(message);
    expect([status, stdout, stderr.trim().split('\n').length]).toEqual([1, '', 1]);
  });

  test.each([[['--variant', 'XR']], [['--to', '31.12.2021']], [['--to', '2020-01-02']], [['--nonsense']]])(
    '%j is wrong usage',
    async (flags) => {
      expect(await calc({}, flags)).toMatchObject({ status: 2, stdout: '' });
    },
  );
});

describe.concurrent('calendars and schedules', () => {
  test('quorum calendar', async () => {
    const { stdout } = await quorum(['calendar', 'XNYS', '--from', '2024-11-01', '--to', '2024-12-24']);
    expect(stdout).toBe('date,kind\n2024-11-28,closed\n2024-11-29,early\n2024-12-24,early\n');
    expect((await quorum(['calendar', 'XXXX', '--from', '2024-11-01', '--to', '2024-12-24'])).status).toBe(2);
  });

  test('quorum schedule lists a review until its rebalance day', async () => {
    const { stdout } = await quorum(['schedule', '3d-printing', '--from', '2024-03-12', '--to', '2024-12-31']);
    expect(stdout).toBe('selection_day,rebalance_day\n2024-03-08,2024-03-15\n2024-09-13,2024-09-20\n');
  });
});
