import { describe, expect, test } from 'vitest';
import { readAs, security } from '../../testing/reading';

const prices = (...rows) => `date,id,close\n${rows.join('\n')}`;
const securities = (...rows) => `id,name,currency,exchange,country,isin\n${rows.join('\n')}`;

describe('who a row is about', () => {
  const known = {
    securities: [
      security('S1', { isin: 'US0378331005', sedol: '2046251', ric: 'S1.O', bloomberg: 'S1 US Equity' }),
      security('S2', { isin: 'US5949181045' }),
      security('S3', { isin: 'US5949181045', exchange: 'XETR' }),
    ],
    tickers: [
      { date: '2024-01-02', id: 'S1', new_ticker: 'XX' },
      { date: '2024-03-06', id: 'S1', new_ticker: 'YY' },
      { date: '2024-03-08', id: 'S2', new_ticker: 'XX' },
    ],
  };
  const read = (content, more) => readAs(content, undefined, { known: { ...known, ...more } });

  test('a ticker means whoever has it on the date of its row, in a long table and a wide one', async () => {
    const both = ['2024-03-05 S1 1 0', '2024-03-08 S2 2 0'];
    expect((await read(prices('2024-03-05,XX,1', '2024-03-08,XX,2'))).prices).toEqual(both);
    expect((await read('date,XX\n2024-03-05,1\n2024-03-08,2')).prices).toEqual(both);
  });

  test('one that only one security has ever had holds for its whole history, and one that two have had does not', async () => {
    expect((await read(prices('2020-01-02,YY,1'))).prices).toEqual(['2020-01-02 S1 1 0']);
    expect((await read(prices('2024-03-07,XX,1'))).fault).toContain('could be S1 or S2');
  });

  test.each(['US0378331005', '2046251', 'S1.O', 'S1 US', 's1 us equity'])('%s is a code of S1', async (code) =>
    expect(await read(prices(`2024-03-05,${code},1`))).toEqual({
      prices: ['2024-03-05 S1 1 0'],
      notes: expect.stringContaining(`${code} as S1`),
    }),
  );

  test('an ISIN with two listings, or against the ticker beside it, is refused', async () => {
    expect((await read(prices('2024-03-05,US5949181045,1'))).fault).toContain('could be S2 or S3');
    expect((await read('date,ticker,isin,close\n2024-03-05,S2,US0378331005,1')).fault).toContain(
      'other code is that of S1',
    );
  });

  test('an unknown id suggests a change of ticker, or the id that is near it', async () => {
    expect((await read(prices('2024-03-05,ZZ,1'))).fault).toContain('If a security has a new ticker');
    expect((await read(prices('2024-03-05,s2,1'))).fault).toContain('Is S2 meant?');
  });

  test('a list of securities that has the new ticker is about the same security', async () => {
    expect((await read(securities('YY,S1,USD,XNYS,US,'))).securities).toEqual(['S1 S1 USD XNYS US']);
    expect((await read(securities('ZZ,S1,USD,XNYS,US,US0378331005'))).fault).toContain(
      'has the ISIN, exchange and currency of S1',
    );
  });

  test('a list may give only some columns of securities that are on record, by ticker or by ISIN', async () => {
    expect((await read('Ticker,Sector\nYY,Energy')).securities).toEqual(['S1 Energy S1 USD XNYS US']);
    expect((await read('ISIN,Sector\nUS0378331005,Energy')).securities[0]).toMatch(/^S1 US0378331005 Energy/);
    expect((await read('Ticker,Sector\nZZ,Energy')).fault).toContain(
      'needs a column for its name, currency, exchange and country',
    );
  });

  test('a ticker that another has cannot be given, until that one has left', async () => {
    const change = (ticker) => `date,id,new_ticker\n2024-04-02,S3,${ticker}`;
    expect((await read(change('YY'))).fault).toContain('is the ticker of S1 on 2 Apr 2024');
    expect((await read('date,id,new_ticker\n2024-04-02,S1,S3')).fault).toContain('is the ticker of S3');
    expect(
      (await read(change('YY'), { actions: [{ id: 'S1', type: 'delisting', ex_date: '2024-04-01' }] })).tickers,
    ).toHaveLength(1);
  });

  test('an id of 6,000 characters is refused for that', async () =>
    expect((await read(securities(`${'X'.repeat(6000)},X,USD,XNYS,US,`))).fault).toContain(
      'longer than 200 characters',
    ));
});

describe('codes', () => {
  const read = async (currency, exchange, country) => {
    const { securities: rows, fault } = await readAs(securities(`C,C,${currency},${exchange},${country},`));
    return fault ?? rows[0].slice(4);
  };

  test.each([
    ['usd', 'xetr', 'UK', 'USD XETR GB'],
    ['ZAr', 'Xetra', 'Deutschland', 'ZAc XETR DE'],
    ['HKD', 'TSE', 'Hong Kong', 'HKD TSE HK'],
    ['GBP', 'LSE', 'Großbritannien', 'GBP XLON GB'],
    ['KWF', 'XNGS', 'États-Unis', 'KWF XNGS US'],
    ['GBp', 'XHKG', 'NA', 'GBp XHKG NA'],
  ])('%s, %s and %s are understood', async (...codes) => expect(await read(...codes)).toBe(codes[3]));

  test.each([
    ['USd', 'XNYS', 'US', 'could be USD or its minor unit'],
    ['USD', 'XNSY', 'US', 'Write XNYS'],
    ['USD', 'XNYS', 'ZZ', '"ZZ" is not a country'],
  ])('%s, %s and %s are refused', async (...codes) => expect(await read(...codes)).toContain(codes[3]));

  test('stay as they are in what Quorum has stored', async () =>
    expect((await readAs(securities('C,#N/A,USD,XNSY,UK,'), { origin: 'stored' })).securities).toEqual([
      'C #N/A USD XNSY UK',
    ]));
});

describe('the currency that a close is written in', () => {
  const known = { securities: [security('A'), security('L', { currency: 'GBX' })] };
  const read = (content, more) => readAs(content, undefined, { known: { ...known, ...more } });

  test.each(['$41.25', 'USD 41.25', '41.25 US$'])('%s agrees with it', async (close) =>
    expect((await read(prices(`2024-03-05,A,${close}`))).prices).toEqual(['2024-03-05 A 41.25 0']),
  );

  test('pounds are not pence, in a close, a header or a dividend', async () => {
    expect((await read(prices('2024-03-05,L,£4.10'))).fault).toContain('"£" is not GBX');
    expect((await read('date,id,Close (GBP)\n2024-03-05,L,4.10')).fault).toContain('"GBP" is not GBX');
    expect((await read('ex_date,id,type,amount\n2024-03-05,L,dividend,£0.10')).fault).toContain(
      'written in £, but counts in GBX',
    );
    expect((await read(prices('2024-03-05,L,410p'))).prices).toEqual(['2024-03-05 L 410 0']);
  });

  test('a column that changes needs the change to be dated', async () => {
    const content = 'date,id,close,currency\n2024-03-04,A,10,USD\n2024-03-05,A,9,EUR';
    expect((await read(content)).fault).toMatch(/row 3: "EUR" is not USD.*currency_changes/);
    const currency_changes = [{ date: '2024-03-05', id: 'A', old_currency: 'USD', new_currency: 'EUR' }];
    expect((await read(content, { currency_changes })).prices).toHaveLength(2);
  });
});

test.each([
  ['Free float (%)', '80', '20', '0.8'],
  ['Streubesitz in %', '0.5', '100', '0.005'],
  ['Free float (%)', '0.8', '1', '0.8'],
])('under %s, %s beside %s is %s', async (title, first, second, fraction) =>
  expect(await readAs(`date,id,shares,${title}\n2024-03-04,A,1,${first}\n2024-03-04,B,1,${second}`)).toMatchObject({
    shares: [`2024-03-04 A 1 ${fraction}`, expect.anything()],
    notes: expect.stringContaining('are read as'),
  }),
);

describe('a time of day', () => {
  const dayOf = async (time, mapping) => {
    const { prices: rows, asks } = await readAs(prices(`${time},A,1`), mapping);
    return asks ?? rows[0].slice(0, 10);
  };

  test.each(['2025-03-03T16:00:00-05:00', '2025-03-03 17:30', '2025-03-03T00:00:00Z', '3 Mar 2025 4:00 PM'])(
    'leaves %s its date',
    async (time) => expect(await dayOf(time)).toBe('2025-03-03'),
  );

  test('in UTC is asked about', async () => {
    const zones = [undefined, 'Asia/Tokyo', 'Europe/London'];
    expect(await Promise.all(zones.map((timeZone) => dayOf('2025-03-03T15:00:00Z', { timeZone })))).toEqual([
      'timeZone',
      '2025-03-04',
      '2025-03-03',
    ]);
  });
});

test('a mapping that a value contradicts is named as the cause', async () =>
  expect((await readAs(prices('21/12/2026,A,1'), { dateOrder: 'mdy' })).fault).toContain(
    'month first, as the mapping for this file says',
  ));

describe('what is passed over is counted and named', () => {
  test('gaps, repeats, titles, totals, footers and columns', async () => {
    const rows = [
      'Closes',
      'date,id,close,rating',
      '2024-03-04,A,1,x',
      '2024-03-04,B,#N/A,x',
      'date,id,close,rating',
      '2024-03-04,A,1,x',
      'Total,,2,',
      'Prices may be late.',
    ];
    expect((await readAs(rows.join('\n'))).notes.split('\n')).toEqual([
      'Rows with no close are passed over: 1, in row 4 (B).',
      'Repeats of the header are passed over: 1, in row 5.',
      'Totals are passed over: 1, in row 7 (Total).',
      'Lines beneath the table are passed over: 1, in row 8 (Prices may be late.).',
      'Rows that repeat an earlier one count once: 1.',
      'Rows above the header are passed over: 1, from “Closes” on.',
      'Columns that are not read: rating.',
    ]);
  });

  test('in a plain table too, and a clean one has nothing to say', async () => {
    expect((await readAs(prices('2024-03-04,A,1', '2024-03-04,A,1'))).notes).toContain('count once: 1');
    expect((await readAs(prices('2024-03-04,A,1'))).notes).toBe('');
  });

  test('but prose amid the data, a last row that is cut short and a company called Total are faults', async () => {
    expect((await readAs(prices('2024-03-04,A,1', 'Page two', '2024-03-05,A,1'))).fault).toContain('row 3');
    expect((await readAs(prices('2024-03-04,A,1', '2024-03'))).fault).toContain('row 3');
    expect((await readAs('id,date,close\nA,2024-03-04,1\nTOTAL,2024-03-04,1')).asks).toBe('unknown');
  });
});

describe('a term of an action counts, or is refused', () => {
  const read = (row) => readAs(`ex_date,id,type,amount,ratio,price,other_id\n${row.replace(/^/gm, '2024-03-05,A,')}`);

  test.each([
    ['split,5,2,,', 'amount: "5" must be empty'],
    ['cash_dividend,1,,30,', 'price: "30" must be empty'],
    ['merger,,0.5,,', 'needs the buyer'],
    ['takeover,20,,25,', 'differs from the price'],
    ['stock_distribution,,8:10,,\nstock_distribution,,12:10,,', 'add them up in one row'],
  ])('%s', async (row, message) => expect((await read(row)).fault).toContain(message));

  test('a filler is none, and a ratio can be a percentage or have a stroke', async () =>
    expect((await read('cash_dividend,1,1,0,\nstock_distribution,,5%,,\nsplit,,3/2,,')).actions.slice(1)).toEqual([
      '2024-03-05 A stock_distribution 0.05',
      '2024-03-05 A split 3:2',
    ]));
});
