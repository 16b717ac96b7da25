import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { dayFromNumber } from '../engine/day';
import { valueAt } from '../engine/market/scaled-column';
import { toCsv } from './csv-out';
import { InputError } from './input-error';
import { MEGABYTE } from './limits';
import { marketData } from './market-data';
import { readFiles, refuseFaulty } from './read-files';
import { TABLE_FORMATS, tableFile } from './table-out';
import { TABLE_NAMES } from './tables/definitions';
import { readPlainPrices } from './tables/plain-prices';
import { templateOf } from './tables/templates';

// Downloads, workbooks and identities have tests of their own.
const KNOWN = { securities: [{ id: 'A' }, { id: 'B' }], tickers: [{ date: '2020-01-01', id: 'B', new_ticker: 'B2' }] };
const reading = async (content, mapping, name = 'download.csv') =>
  (await readFiles([{ name, bytes: Buffer.from(content), mapping }], {}, KNOWN))[0];
const closes = ({ prices }, id = 'A') =>
  Array.from(
    prices.get(id).days,
    (day, i) => `${dayFromNumber(day)} ${valueAt(prices.get(id).closes, i)} ${valueAt(prices.get(id).volumes, i)}`,
  );
async function read(...given) {
  const result = await reading(...given);
  refuseFaulty([result]);
  return marketData([result]);
}

test.each(TABLE_NAMES)('the template of %s is told by its header alone, and reads', async (table) => {
  for (const format of TABLE_FORMATS) {
    const files = [await tableFile(templateOf(table), format), await tableFile(templateOf('securities'), 'csv')];
    const [result] = await readFiles(files.map((file) => ({ ...file, name: 'download' })));
    expect([result.error, result.contents.map((content) => content.table)]).toEqual([undefined, [table]]);
  }
});

test('a mapping names the table and its columns, and overrules the formats', async () => {
  const content = 'When;Paper;Mid;Bid\n01/02/2021;B2;1,234;9';
  expect((await reading(content)).error.problems).toMatchObject([{ asks: 'table' }]);
  const mapping = {
    table: 'prices',
    columns: { date: 'When', id: 'Paper', close: 'Mid' },
    dateOrder: 'mdy',
    decimalMark: ',',
  };
  expect(closes(await read(content, mapping), 'B')).toEqual(['2021-01-02 1.234 0']);
});

describe('past a limit comes a refusal', () => {
  const refusal = async (content) => (await reading(content, { table: 'securities' })).error?.message;
  const header = 'id,name,currency,exchange,country\n';
  const workbook = async (edit) =>
    zipSync(edit(unzipSync((await tableFile(templateOf('securities'), 'xlsx')).bytes)), { level: 1 });

  test('a cell', async () =>
    expect(await refusal(`${header}A,${'x'.repeat(20_001)},USD,XNYS,US`)).toMatch(
      /row 2, column name.*longer than 20000/,
    ));
  test('a row', async () =>
    expect(await refusal(header + ','.repeat(2_000_000))).toMatch(/row 2.*characters in one row/));
  test('rows', async () =>
    expect(await refusal(header + '\n'.repeat(30_000_001))).toMatch(/more than 30,000,000 rows/));
  test('a gzip bomb', async () =>
    expect(await refusal(Buffer.concat(Array(60).fill(gzipSync(Buffer.alloc(10 * MEGABYTE, 'a')))))).toMatch(
      /500 MB once unpacked/,
    ));
  test('a workbook with one far cell', async () => {
    const sheet = 'xl/worksheets/sheet1.xml';
    expect(
      await refusal(
        await workbook((parts) => ({
          ...parts,
          [sheet]: Buffer.from(String(Buffer.from(parts[sheet])).replace('r="A2"', 'r="XFD1048576"')),
        })),
      ),
    ).toMatch(/10,000,000 cells/);
  });
  test('a workbook bomb', async () =>
    expect(
      await refusal(await workbook((parts) => ({ ...parts, 'xl/big.xml': new Uint8Array(151 * MEGABYTE) }))),
    ).toMatch(/150 MB once unpacked/));
});

test('the fast path gives what the general reader gives', async () => {
  const number = fc.stringMatching(/^[0-9]{1,11}(\.[0-9]{1,9})?$/);
  const line = fc.tuple(
    fc.integer({ min: 18_000, max: 18_020 }).map(dayFromNumber),
    fc.constantFrom('A', 'B'),
    number,
    number,
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(line, { maxLength: 8 }),
      fc.constantFrom('\n', '\r\n'),
      fc.boolean(),
      async (lines, end, packed) => {
        const outcome = async (header) => {
          const text = [header, ...lines].join(end);
          const { error, contents } = await reading(packed ? gzipSync(text) : text, { table: 'prices' });
          return (
            error?.problems.length ??
            [...contents[0].prices].map(([id, { rows }]) => [closes(contents[0], id), [...rows]])
          );
        };
        expect(await outcome('date,id,close,volume')).toEqual(await outcome('Date,id,close,volume'));
      },
    ),
    { seed: 3, numRuns: 400 },
  );
});

test('the fast path joins the lines that unpacking cuts in two', async () => {
  const days = Array.from({ length: 40_000 }, (_, i) => dayFromNumber(i));
  const text = `date,id,close,volume\n${days.map((day, i) => `${day},A,${i + 1}.5,${i}`).join('\n')}`;
  const { prices } = await readPlainPrices(gzipSync(text));
  expect(closes({ prices })).toEqual(days.map((day, i) => `${day} ${i + 1}.5 ${i}`));
  expect([...prices.get('A').rows]).toEqual(days.map((_, i) => i + 2));
});

test('no damage to any kind of file crashes the reader', async () => {
  const texts = [
    'date,id,close,volume\n2021-01-04,A,1.5,10\n2021-01-05,B,2,\n',
    'Date,USD,JPY,\n2021-01-04,1.2,N/A,\n',
    '"Unit:","Percent"\n"Time Period","X.B"\n2021-01-04,ND\n2021-01-05,1\n',
    'timestamp,open,high,low,close,volume,dividend_amount,split_coefficient\n2021-01-04,1,1,1,1,5,0.5,2\n',
    'Datum;A;B\n04.01.2021;1.234,5;2\n',
    ...TABLE_NAMES.map((table) => toCsv([templateOf(table).header, ...templateOf(table).rows]).replaceAll('EXA', 'A')),
  ];
  const samples = [
    ...texts.map((text) => Buffer.from(text)),
    gzipSync(texts[0]),
    Buffer.from(`\uFEFF${texts[4]}`, 'utf16le'),
    (await tableFile(templateOf('fx'), 'xlsx')).bytes,
  ];
  const edit = fc.tuple(
    fc.nat(10_000),
    fc.nat(4),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'",;\t\n.:%0', '1e99', '__proto__').map((text) => Buffer.from(text)),
    ),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...samples), fc.array(edit, { maxLength: 5 }), async (sample, edits) => {
      const bytes = edits.reduce(
        (old, [place, cut, put]) =>
          Buffer.concat([old.subarray(0, place % old.length), put, old.subarray((place % old.length) + cut)]),
        sample,
      );
      const { error, contents } = await reading(bytes, { security: 'A' });
      expect(error instanceof InputError || contents.length > 0).toBe(true);
    }),
    { seed: 11, numRuns: 4000, interruptAfterTimeLimit: 100_000, markInterruptAsFailure: true },
  );
});
