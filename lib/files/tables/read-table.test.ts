import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dayFromNumber } from '../../engine/day';
import { valueAt } from '../../engine/market/scaled-column';
import { toCsv } from '../csv-out';
import { InputError } from '../input-error';
import { marketData } from '../market-data';
import { readFiles, refuseFaulty } from '../read-files';

const IDS = ['A', 'B', 'NA', '0700', 'TRUE', '1E3'];
async function read(given, choices) {
  const readings = await readFiles([given], choices, { securities: IDS.map((id) => ({ id })) });
  refuseFaulty(readings);
  return marketData(readings);
}
const file = (content, name = 'prices.csv') => ({ name, bytes: Buffer.from(content) });

async function prices(content, choices) {
  const columns = (await read(file(content), choices)).prices;
  return [...columns]
    .flatMap(([id, { days, closes, volumes }]) =>
      [...days].map((day, i) => `${id} ${dayFromNumber(day)} ${valueAt(closes, i)} ${valueAt(volumes, i)}`),
    )
    .sort();
}
const rows = async (table, content) => (await read(file(content, `${table}.csv`)))[table];

const CLEAN = 'date,id,close,volume\n2019-12-02,A,1234.5,1000\n2019-12-31,A,99.25,2000\n';
const READ = ['A 2019-12-02 1234.5 1000', 'A 2019-12-31 99.25 2000'];
const dated = (first, second) => CLEAN.replace('2019-12-02', first).replace('2019-12-31', second);

describe('the same prices', () => {
  test.each([
    ['clean', CLEAN],
    ['with a byte-order mark', `\uFEFF${CLEAN}`],
    ['in UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['gzipped', gzipSync(CLEAN)],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with tabs', CLEAN.replaceAll(',', '\t')],
    ['in German', 'Datum;Ticker;Schlusskurs;Volumen\n02.12.2019;A;1.234,5;1.000\n31.12.2019;A;99,25;2.000'],
    ['with thousands separators', 'date,id,close,volume\n2019-12-02,A,"1,234.50","1,000"\n2019-12-31,A,99.25,"2,000"'],
    ['day first', dated('02/12/2019', '31/12/2019')],
    ['month first', dated('12/02/2019', '12/31/2019')],
    ['with month names', dated('02-Dec-2019', '31-Dec-2019')],
    ['with compact dates', dated('20191202', '20191231')],
    ['with midnight timestamps', dated('2019-12-02 00:00:00', '2019-12-31T00:00:00Z')],
    ['with spreadsheet dates', dated('43801', '43830')],
    [
      'with other headers, in another order',
      ' VOLUME ,Adj Close,Close,Symbol,Date\n1000,1,1234.5,A,2019-12-02\n2000,1,99.25,A,2019-12-31',
    ],
    ['under a title, with empty rows', `Prices, as exported\n\n${CLEAN.replace('1000\n', '1000\n,,,\n\n')}`],
    ['repeated, out of order', `${CLEAN}2019-12-02,A,1234.50,1000\n`],
    ['with gaps', CLEAN + ['N/A', '#N/A', '.', 'ND', 'null', ''].map((gap, i) => `2019-12-1${i},A,${gap},\n`).join('')],
  ])('%s', async (_, content) => expect(await prices(content)).toEqual(READ));
});

test('wide prices have a column for each id, and ids stay text', async () => {
  expect(await prices('Date,NA,0700,TRUE,1E3\n2019-12-02,1,2,,4')).toEqual([
    '0700 2019-12-02 2 0',
    '1E3 2019-12-02 4 0',
    'NA 2019-12-02 1 0',
  ]);
});

test('Windows-1252 keeps its letters', async () => {
  const content = Buffer.from('id,name,currency,exchange,country\nA,Soci\xe9t\xe9 \x80 \x92,GBp,xlon,gb', 'latin1');
  expect(await rows('securities', content)).toEqual([
    { id: 'A', name: 'Société € ’', currency: 'GBp', exchange: 'XLON', country: 'GB' },
  ]);
});

describe('what is ambiguous', () => {
  test.each(['26,375', '26.375', '26.375%'])('a tax of %s is settled by what the column can hold', async (percent) => {
    expect((await rows('withholding', `date;country;percent\n2019-01-01;DE;${percent}`))[0].percent).toBe('26.375');
  });

  test('a column is settled by the rest of the file', async () => {
    const [action] = await rows(
      'actions',
      'ex_date;id;type;ratio;price;announced\n03/02/2019;A;Rights Issue;0,5;1,234;31/01/2019',
    );
    expect(action).toMatchObject({ ex_date: '2019-02-03', type: 'rights_issue', price: '1.234' });
  });

  test('otherwise the message names the flag, which then settles it', async () => {
    await expect(prices('date,id,close\n01/02/2019,A,5')).rejects.toThrow(
      /row 2, column date: "01\/02\/2019".*--date-order/,
    );
    expect(await prices('date,id,close\n01/02/2019,A,5', { dateOrder: 'mdy' })).toEqual(['A 2019-01-02 5 0']);
    await expect(prices('date;id;close\n2019-02-01;A;1,234')).rejects.toThrow(/--decimal-mark/);
    expect(await prices('date;id;close\n2019-02-01;A;1,234', { decimalMark: ',' })).toEqual(['A 2019-02-01 1.234 0']);
  });
});

describe('an error names file, row, column and value', () => {
  test.each([
    ['2019-12-02,A,7,1000', 'prices.csv, row 4, column close: "7" differs from 1234.5 in row 2'],
    ['2019-12-03,X,7,1', 'prices.csv, row 4, column id: "X" is not in the securities table'],
    ['2019-12-03,A,0,1', 'row 4, column close: "0" must be above 0'],
    ['2019-12-03,A,-1.5,1', 'row 4, column close: "-1.5" must be above 0'],
    ['2019-02-30,A,7,1', 'row 4, column date: "2019-02-30" is not a date'],
    ['2019-12-03,A,7 apples,1', 'row 4, column close: "7 apples" is not a number'],
    ['2019-12-03,A,1,234.5,1', 'row 4: "1" stands beyond the last column'],
    ['2019-12-03,A', 'row 4, column close: is empty'],
    ['2019-12-03,"A,7,1', 'row 4: has a quotation mark that is not closed'],
  ])('%s', (line, message) => expect(prices(CLEAN + line)).rejects.toThrow(message));

  test.each([
    ['2019-12-02,A,scrip,1,,', 'column type: "scrip" is not one of cash_dividend'],
    ['2019-12-02,A,cash_dividend,1,DOL,', 'column currency: "DOL" is not a known currency'],
    ['2019-12-02,A,split,,,', 'column ratio: is empty, but a split needs it'],
    ['2019-12-02,A,split,,,2:0', 'column ratio: "2:0" is not a ratio'],
    ['2019-12-02,A,split,,,2\n2019-12-02,A,split,,,3', 'row 3, column ratio: "3" differs from 2 in row 2'],
  ])('%s', (line, message) =>
    expect(rows('actions', `ex_date,id,type,amount,currency,ratio\n${line}`)).rejects.toThrow(message),
  );

  test('a missing column', () =>
    expect(prices('date,id,open\n2019-12-02,A,1')).rejects.toThrow('has no column called close'));
});

test('any number reads back from any of its spellings', async () => {
  const spelling = fc.constantFrom(['', '.'], [',', '.'], ['.', ','], ["'", '.'], ['\u202f', ',']);
  await fc.assert(
    fc.asyncProperty(
      fc.bigInt({ min: 1n, max: 10n ** 20n }),
      fc.integer({ min: 1, max: 9 }),
      spelling,
      async (whole, tenths, [group, mark]) => {
        const text = `${String(whole).replace(/\B(?=(\d{3})+$)/g, group)}${mark}${tenths}`;
        expect(await prices(`date;id;close\n2019-12-02;A;${text}`)).toEqual([`A 2019-12-02 ${whole}.${tenths} 0`]);
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});

test('a damaged file is read or refused, and never crashes the reader', async () => {
  const edits = fc.array(
    fc.tuple(fc.nat(CLEAN.length), fc.nat(3), fc.constantFrom(...'",;\t\n\r.-:%eE09 \0ä', '1e99', '')),
    { maxLength: 6 },
  );
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const content = changes.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), CLEAN);
      const outcome = await prices(content).catch((error) => error);
      expect(Array.isArray(outcome) || outcome instanceof InputError, String(outcome)).toBe(true);
    }),
    { seed: 7, numRuns: 1500 },
  );
});

test('text written out stays text in a spreadsheet, and numbers stay numbers', () => {
  expect(toCsv([['=HYPERLINK("x")', '-1.5', 'a,b', '@x']])).toBe(`"'=HYPERLINK(""x"")",-1.5,"a,b",'@x\n`);
});
