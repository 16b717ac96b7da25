import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readAs, security } from '../../testing/reading';
import { hasShared, needingShared, shared } from '../../testing/shared';

const A = { security: 'A' };
const FUND = { index: 'fund', skipUnknown: true };
const ANSWERED_BY = {
  security: ['security', 'series'],
  holdings: ['index', 'list'],
  unknown: ['skipUnknown'],
  dateOrder: ['dateOrder'],
};

// What must be said of each, a row that was read from the file by eye, and what it must say of itself.
const DOWNLOADS = [
  ['alpha-vantage-AAPL.csv', A, { prices: '2019-11-06 A 257.24 18966100', actions: '2000-06-21 A split 2' }],
  [
    'ark-ARKK-holdings.csv',
    { ...FUND, dateOrder: 'mdy' },
    { compositions: '2024-06-04 fund TSLA 4125293' },
    'no ticker are passed over: 1',
  ],
  ['banque-de-france-estr.csv', {}, { series: '2019-10-02 ESTR.B.EU000A2X2A25.WT -0.551' }],
  ['bloomberg-bdh-SPX.csv', { series: 'SPX' }, { series: '1928-01-03 SPX 17.76' }],
  ['bundesbank-usd.csv', {}, { fx: '2022-04-13 EUR USD 1.0826' }, 'Rows with no rate are passed over: 29'],
  ['cboe-VIX_History.csv', { series: 'VIX' }, { series: '2025-01-10 VIX 19.54' }, 'not read: OPEN, HIGH and LOW'],
  ['ecb-eurofxref-hist.csv.gz', {}, { fx: '2026-04-13 EUR USD 1.1684' }],
  ['ecb-portal-estr.csv', {}, { series: '2019-10-03 EST.B.EU000A2X2A25.WT -0.555' }],
  ['eodhd-AAPL.US.csv', A, { prices: '2021-08-06 A 146.14 54126800' }],
  ['euribor-3m-monthly.csv', {}, { series: '1999-01-01 EURIBOR3M 3.245' }],
  ['federal-reserve-H15.csv', {}, { series: '2020-01-31 RIFLGFCY10_N.B 1.51' }],
  ['fred-SOFR.csv', {}, { series: '2018-04-03 SOFR 1.83' }],
  ['fred-SOFR.xlsx', {}, { series: '2018-04-12 SOFR 1.73' }],
  ['fred-USD3MTD156N.csv', {}, { series: '1990-01-09 USD3MTD156N 8.3125' }],
  ['invesco-qqq_holdings.csv', FUND, { compositions: '2025-09-24 fund NVDA 204402938' }],
  ['investing-Bayer.csv', A, { prices: '2026-03-01 A 39.38 86090000' }, 'one close of A a month'],
  ['investing-stoxx600.csv', { series: 'SXXP' }, { series: '2024-12-02 SXXP 513.61' }],
  [
    'ishares-IVV_holdings.csv',
    FUND,
    { compositions: '2023-04-06 fund NVDA 21848291' },
    'not shares are passed over: 2',
  ],
  ['nasdaq-2020-AAPL.csv', A, { prices: '2020-05-22 A 318.89 20450750' }],
  ['nasdaq-NVDA.csv', A, { prices: '2026-03-11 A 186.03 145280400' }, 'off any tick size'],
  ['nse-history-3MINDIA.csv', {}, { prices: '2018-01-01 3MINDIA 19264.55 2361' }],
  [
    'nse-sec_bhavdata_full.csv',
    { skipUnknown: true },
    { prices: '2019-08-30 3MINDIA 20233.45 1743' },
    'not shares are passed over: 32',
  ],
  ['nyfed-SOFR.xlsx', {}, { series: '2025-01-02 SOFR 4.4' }],
  ['quandl-EOD-V.csv', A, { prices: '2015-03-19 A 66.81 15398272', actions: '2015-03-19 A split 4' }],
  ['spdr-holdings-spy.xlsx', { list: 'spy', skipUnknown: true }, { lists: '2024-05-10 spy NVDA' }, 'beneath the table'],
  ['stooq-aapl_us_d.csv', A, { prices: '2020-01-02 A 72.4683 140550194' }, 'off any tick size'],
  ['stoxx-v6i1.txt', {}, { series: '1999-01-05 V6I1 36.64' }],
  ['tiingo-GOOGL.csv', A, { prices: '2015-01-05 A 519.46 2059119' }],
  ['yahoo-DJI.csv', { series: 'DJI' }, { series: '2009-01-02 DJI 9034.69043' }],
  ['yahoo-XONE-newest-first.csv', A, { prices: '2014-02-24 A 45.72 360100' }],
  ['yfinance-autoadjusted-AAPL.csv', A, { prices: '2019-12-27 A 69.79307556152344 146266000' }, 'off any tick size'],
  [
    'yfinance-flat-close-first-NVDA.csv',
    A,
    { prices: '2016-03-14 A 0.790708065032959 190312000' },
    'off any tick size',
  ],
  [
    'yfinance-history-4063.T-long.csv',
    A,
    { prices: '2022-01-04 A 20655 1077000', actions: '2023-03-30 A cash_dividend 275' },
  ],
  [
    'yfinance-history-4063.T-split.csv',
    A,
    { prices: '2023-03-15 A 20205 1224400', actions: '2023-03-30 A cash_dividend 275' },
    'stored as traded',
  ],
  ['yfinance-history-8TRA.DE.csv', A, { prices: '2023-06-05 A 19 153167', actions: '2023-06-02 A cash_dividend 0.7' }],
  ['yfinance-history-AET.L-100x.csv', A, { prices: '2022-06-06 A 0.14550000429153442 0' }, 'change a hundredfold'],
  [
    'yfinance-history-DODFX-capital-gains.csv',
    A,
    { prices: '2024-01-10 A 48.59 0', actions: '2025-12-18 A cash_dividend 0.837' },
    'Capital gains',
  ],
  [
    'yfinance-history-default-KO.csv',
    A,
    { prices: '2019-01-02 A 41.70771027 11603700' },
    'Its 4 dividends and splits would count twice',
  ],
  [
    'yfinance-multiheader-NVDA.csv',
    {},
    { prices: '2022-12-01 NVDA 17.119783401489258 470977000' },
    'off any tick size',
  ],
];

describe.skipIf(!hasShared)(needingShared('real downloads'), () => {
  const known = { securities: ['A', 'TSLA', 'NVDA', '3MINDIA', 'DHFL'].map((id) => security(id)) };
  const read = (name, mapping) => readAs(readFileSync(shared('data/vendor-files', name)), mapping, { name, known });

  test('each has a test', () =>
    expect(DOWNLOADS.map(([name]) => name).sort()).toEqual(readdirSync(shared('data/vendor-files')).sort()));

  test.each(DOWNLOADS.map(([name, mapping, rows, note = '']) => [name, mapping, rows, note]))(
    '%s',
    async (name, mapping, rows, note) => {
      const { notes, fault, ...tables } = await read(name, mapping);
      expect([fault, notes]).toEqual([undefined, expect.stringContaining(note)]);
      expect(
        Object.keys(tables)
          .filter((table) => tables[table].length > 0)
          .sort(),
      ).toEqual(Object.keys(rows).sort());
      for (const [table, row] of Object.entries(rows))
        expect(tables[table].includes(row), `${table} has ${row}`).toBe(true);
      // It asks for each thing that was said, and so for nothing else.
      for (const said of Object.keys(mapping))
        expect(ANSWERED_BY[(await read(name, { ...mapping, [said]: undefined })).asks]).toContain(said);
    },
  );
});

describe('layouts by their shape', () => {
  test.each([
    [
      'French, with signs and a footer',
      'Historique\nDate;Ouverture;Clôture;Volume\n2 janv. 2024;1;124,08 €;1,2 k\n13 févr. 2024;1;1 125,50 €;3 M\n\nSource : la bourse',
      { security: 'E' },
      { prices: ['2024-01-02 E 124.08 1200', '2024-02-13 E 1125.5 3000000'] },
    ],
    [
      'German, with its unit in the header',
      'Datum;Erster;Schlusskurs (EUR);Stücke (Tsd.)\n02.01.2024;1;12,5;1,5',
      { security: 'E' },
      { prices: ['2024-01-02 E 12.5 1500'] },
    ],
    [
      'two tickers under their fields',
      'Price,Close,Close,Volume,Volume\nTicker,A,B,A,B\nDate,,,,\n2024-01-02,1,2,10,20',
      {},
      { prices: ['2024-01-02 A 1 10', '2024-01-02 B 2 20'] },
    ],
    [
      'two tickers over their fields, each with its own dates',
      'A US Equity,,,B,\nDate,PX_LAST,,Date,PX_LAST\n2024-01-02,1,,2024-01-03,2\n2024-01-03,3,,,',
      {},
      { prices: ['2024-01-02 A 1 0', '2024-01-03 A 3 0', '2024-01-03 B 2 0'] },
    ],
    ['an index column before the date', ',Date,Close\n0,2024-01-02,5', A, { prices: ['2024-01-02 A 5 0'] }],
    [
      'a dividend before a split that precedes the first close, multiplied out',
      'Date,Open,Close,Adj Close,Dividends,Stock Splits\n2024-01-02,,,,0.25,0\n2024-01-03,1,10,10,0,4\n2024-01-04,1,11,11,0,0',
      A,
      {
        prices: ['2024-01-03 A 10 0', '2024-01-04 A 11 0'],
        actions: ['2024-01-02 A cash_dividend 1', '2024-01-03 A split 4'],
      },
    ],
    ['splits alone', 'Date,Stock Splits\n2024-01-02,4:1', A, { actions: ['2024-01-02 A split 4'] }],
    [
      'shares beside a turnover',
      'Datum;Schlusskurs;Volumen;Stuecke\n02.01.2024;5;500;100',
      A,
      { prices: ['2024-01-02 A 5 100'] },
    ],
    [
      'a volume that is named by the user',
      'Date,Close,Lots\n2024-01-02,5,7',
      { ...A, columns: { volume: 'Lots' } },
      { prices: ['2024-01-02 A 5 7'] },
    ],
    [
      'tickers under another name',
      'date,open,close,Name\n2024-01-02,1,5,A\n2024-01-02,1,6,B',
      {},
      { prices: ['2024-01-02 A 5 0', '2024-01-02 B 6 0'] },
    ],
    ['an ISIN in the title', 'US0378331005\nDate;Close\n2024-01-02;5', {}, { prices: ['2024-01-02 A 5 0'] }],
    ['dividends alone', 'Date,Dividends\n2024-01-02,0.24', A, { actions: ['2024-01-02 A cash_dividend 0.24'] }],
    [
      'pairs of currencies',
      'Date,EUR/USD,GBPUSD=X\n2024-01-02,1.1,1.3',
      {},
      { fx: ['2024-01-02 EUR USD 1.1', '2024-01-02 GBP USD 1.3'] },
    ],
    [
      'currencies for a base that is given',
      'Date,GBP,CHF\n2024-01-02,0.8,0.9',
      { pair: 'USD' },
      { fx: ['2024-01-02 USD GBP 0.8', '2024-01-02 USD CHF 0.9'] },
    ],
    [
      'the history of a pair',
      'Date,Open,Close\n2024-01-02,1,1.1',
      { pair: 'EUR/USD' },
      { fx: ['2024-01-02 EUR USD 1.1'] },
    ],
    [
      'series side by side',
      'Date,Bund,Gilt\n2024-01-02,2.1,3.6',
      { table: 'series' },
      { series: ['2024-01-02 Bund 2.1', '2024-01-02 Gilt 3.6'] },
    ],
    [
      'a German fund by weight and ISIN, with cash and a total',
      'Stand: 31.01.2024\nISIN;Name;Anlageklasse;Gewichtung (%)\nUS0378331005;A;Aktien;60,0\nB;B;Aktien;20,0\nEUR;Kasse;Geldmarkt;20,0\nSumme;;;100,0',
      { index: 'fund' },
      { compositions: ['2024-01-31 fund A 0.75', '2024-01-31 fund B 0.25'] },
    ],
    [
      'closes of one day that it does not name',
      'Symbol,Last\nA,5',
      { table: 'prices', date: '2024-01-02' },
      { prices: ['2024-01-02 A 5 0'] },
    ],
  ])('%s', async (_, content, mapping, tables) => {
    const securities = [
      security('A', { isin: 'US0378331005', bloomberg: 'A US' }),
      security('B'),
      security('E', { currency: 'EUR' }),
    ];
    expect(await readAs(content, mapping, { known: { securities } })).toMatchObject(tables);
  });

  test.each([
    ['Date,Value\n2024-01-02,1', 'series'],
    ['Date,GBP,CHF\n2024-01-02,0.8,0.9', 'pair'],
    ['Date,X,Y\n2024-01-02,1,2', 'table'],
    ['Ticker,Weight\nA,100', 'holdings'],
    ['ISIN,Weight\nUS0378331005,100', 'holdings'],
    ['date,id,close\n2024-01-02,X,1', 'unknown'],
  ])('%j leaves open, and asks for, its %s', async (content, asks) => expect((await readAs(content)).asks).toBe(asks));

  test('a second security that is unknown is never dropped', async () =>
    expect(
      (await readAs('A US Equity,,,B US Equity,\nDate,PX_LAST,,Date,PX_LAST\n2024-01-02,1,,2024-01-03,2', A)).fault,
    ).toContain('Is A meant?'));

  test('the advice for unknown columns names those that there are, and leads to a mapping that works', async () => {
    const content = 'When,Paper,Mid\n2024-01-02,A,5';
    expect((await readAs(content, { table: 'prices' })).fault).toMatch(
      /no column called date, id or close.*“When”, “Paper” and “Mid”.*--column/,
    );
    const columns = { date: 'when', id: 'Paper', close: 'Mid' };
    expect((await readAs(content, { table: 'prices', columns })).prices).toEqual(['2024-01-02 A 5 0']);
  });
});

describe('adjusted closes', () => {
  const history = (header, ...rows) => `Date,${header}\n${rows.map((row, i) => `2024-01-0${i + 2},${row}`).join('\n')}`;
  const YAHOO = 'Close,Adj Close,Volume,Dividends,Stock Splits';

  test('that are divided by a split are multiplied out, with their dividends and volumes', async () =>
    expect(await readAs(history(YAHOO, '25,1,400,0.25,0', '26,1,400,0,4'), A)).toMatchObject({
      prices: ['2024-01-02 A 100 100', '2024-01-03 A 26 400'],
      actions: ['2024-01-02 A cash_dividend 1', '2024-01-03 A split 4'],
    }));

  test('are left alone where they show the split', async () =>
    expect((await readAs(history(YAHOO, '100,1,1,0,0', '26,1,1,0,4'), A)).prices[0]).toBe('2024-01-02 A 100 1'));

  test('that contain their dividends come without them, though they are rounded, unless they are said to be as traded', async () => {
    const content = history('Close,Dividends,Stock Splits', '41.71,0,0', '41.45,0.4,0');
    expect(await readAs(content, A)).toMatchObject({
      actions: [],
      notes: expect.stringContaining('would count twice'),
    });
    expect((await readAs(content, { ...A, closes: 'traded' })).actions).toHaveLength(1);
  });

  test('do not pass for a table of closes', async () =>
    expect((await readAs('date,id,Adj Close\n2024-01-02,A,1', { table: 'prices' })).fault).toContain(
      'An adjusted close is not one as traded',
    ));
});
