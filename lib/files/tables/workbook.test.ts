import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../testing/command';
import { readAs, security, workbook } from '../../testing/reading';

const day = (text) => new Date(`${text}Z`);
const MARCH_4 = day('2024-03-04T00:00');
const PRICES = ['date', 'id', 'close'];
const known = { securities: ['A', 'B', '0700'].map((id) => security(id)) };
const read = (bytes, name = 'book.xlsx') => readAs(bytes, undefined, { name, known });
const sheet = (...rows) => read(workbook({ Sheet: rows }));

async function edited(bytes, part, edit) {
  const parts = unzipSync(await bytes);
  return zipSync({ ...parts, [part]: Buffer.from(edit(Buffer.from(parts[part]).toString())) }, { level: 0 });
}

const EVERYTHING = {
  Notes: [['Exported on Friday']],
  Old: { hidden: true, rows: [PRICES, [MARCH_4, 'A', 50]] },
  2023: [['Closes'], PRICES, [day('2023-03-06T00:00'), 'A', 99.25000000000001]],
  2024: [PRICES, [MARCH_4, 'A', { formula: '50*2', formulaResult: 100 }], [MARCH_4, { value: 700, format: '0000' }, 7]],
  Taxes: [
    ['date', 'country', 'percent'],
    [MARCH_4, 'US', { value: 0.3, format: '0%' }],
    [MARCH_4, 'DE', { value: 0.26375, format: '0.0%' }],
    [MARCH_4, 'FR', { value: 25, format: '0"%"' }],
  ],
};
const READ = {
  prices: ['2023-03-06 A 99.25 0', '2024-03-04 A 100 0', '2024-03-04 0700 7 0'],
  withholding: ['2024-03-04 US 30', '2024-03-04 DE 26.375', '2024-03-04 FR 25'],
  notes: expect.stringMatching(
    /hidden sheet Old is passed over[^]*sheet Notes has no header[^]*Sheet Taxes: Percentages/,
  ),
};

describe('every visible sheet is read, as it is shown', () => {
  test.each(['book.xlsx', 'prices.xlsx'])('in %s', async (name) =>
    expect(await read(workbook(EVERYTHING), name)).toEqual(READ),
  );

  test.each(['1', 'true'])('with dates from 1904, marked by %s', async (mark) => {
    const bytes = edited(workbook(EVERYTHING, { dateSystem: '1904' }), 'xl/workbook.xml', (xml) =>
      xml.replace('date1904="1"', `date1904="${mark}"`),
    );
    expect(await read(bytes)).toEqual(READ);
  });

  describe.runIf(process.env.QUORUM_LIBREOFFICE)('once LibreOffice has saved it', () => {
    async function saved(format, options) {
      const folder = folderWith({ 'book.xlsx': await workbook(EVERYTHING, options) });
      const profile = `-env:UserInstallation=${pathToFileURL(path.join(folder, 'profile'))}`;
      execFileSync('soffice', [profile, '--headless', '--convert-to', format, '--outdir', 'out', 'book.xlsx'], {
        cwd: folder,
        stdio: 'ignore',
      });
      return read(readFileSync(path.join(folder, 'out', `book.${format}`)));
    }

    test.each(['1900', '1904'])(
      'with dates from %s',
      async (dateSystem) => expect(await saved('xlsx', { dateSystem })).toEqual(READ),
      120_000,
    );

    test.each([
      ['xls', 'old .xls format'],
      ['ods', 'OpenDocument'],
    ])(
      'but %s is refused by its true cause',
      async (format, cause) => expect((await saved(format)).fault).toContain(cause),
      120_000,
    );
  });
});

test('a percentage is a fraction in a column of fractions, and no price', async () => {
  const percent = { value: 0.85, format: '0.00%' };
  expect((await sheet(['date', 'id', 'shares', 'free_float'], [MARCH_4, 'A', 10, percent])).shares).toEqual([
    '2024-03-04 A 10 0.85',
  ]);
  expect((await sheet(PRICES, [MARCH_4, 'A', percent])).fault).toContain('"85%" is a percentage');
});

describe('what a spreadsheet leaves in place of a value', () => {
  const float = (cell) => sheet(['date', 'id', 'shares', 'free_float'], [MARCH_4, 'A', 10, cell]);

  test.each(['#REF!', '#DIV/0!', '#VALUE!'])('%s is refused, in a number and in a text', async (error) => {
    expect((await float(error)).fault).toContain(`row 2, column free_float: "${error}" is a spreadsheet's error`);
    expect((await readAs(`id,name,currency,exchange,country\nC,${error},USD,XNYS,US`)).fault).toContain(
      "spreadsheet's error",
    );
  });

  test('#N/A is none, and is counted', async () =>
    expect(await float('#N/A')).toEqual({
      shares: ['2024-03-04 A 10'],
      notes: 'Rows with no free float count as 100%: 1, in row 2 (A).',
    }));

  test.each([undefined, 0])('a formula whose result is saved as %s is refused', async (formulaResult) =>
    expect((await float({ formula: '1/2', formulaResult })).fault).toContain(
      '"=1/2" is a formula with no saved result',
    ),
  );

  test('a ratio of 1:3 that has become a time is refused', async () => {
    const time = { value: 63 / 1440, format: 'h:mm' };
    expect((await sheet(['ex_date', 'id', 'type', 'ratio'], [MARCH_4, 'A', 'split', time])).fault).toContain(
      'Format the column as text',
    );
  });
});

test('sheets that contradict each other are refused, and one that lacks a column is named', async () => {
  const first = [PRICES, [MARCH_4, 'A', 1]];
  await expect(read(workbook({ One: first, Two: [PRICES, [MARCH_4, 'A', 2]] }))).rejects.toThrow(
    'other values on another sheet',
  );
  expect(
    (
      await read(
        workbook({
          One: first,
          Two: [
            ['date', 'id', 'colse'],
            [MARCH_4, 'A', 2],
          ],
        }),
        'prices.xlsx',
      )
    ).fault,
  ).toMatch(/^prices.xlsx, sheet Two, row 1: has no column called close/);
});

describe('several tables on a sheet', () => {
  const both = { prices: ['2024-03-04 A 1 0'], withholding: ['2024-03-04 US 30'] };

  test('one beneath the other', async () =>
    expect(
      await sheet(PRICES, [MARCH_4, 'A', 1], [], ['date', 'country', 'percent'], [MARCH_4, 'US', 30]),
    ).toMatchObject(both));

  test('side by side, where they are marked out', async () => {
    const header = [...PRICES, null, 'date', 'country', 'percent'];
    const tables = [
      { name: 'Closes', range: 'A1:C2', columns: PRICES.map((name) => ({ name })) },
      { name: 'Taxes', range: 'E1:G2', columns: header.slice(4).map((name) => ({ name })) },
    ];
    const rows = [header, [MARCH_4, 'A', 1, null, MARCH_4, 'US', 30]];
    expect(await read(workbook({ Sheet: { rows, tables } }))).toMatchObject(both);
    expect((await sheet(...rows)).fault).toContain('give each table a sheet of its own');
  });
});

test('a date that is merged downwards holds for each row, and a sheet can be named after its security', async () => {
  const merges = [{ startRow: 1, startCol: 0, endRow: 2, endCol: 0 }];
  expect(
    (await read(workbook({ Sheet: { rows: [PRICES, [MARCH_4, 'A', 1], [null, 'B', 2]], merges } }))).prices,
  ).toHaveLength(2);
  const history = (close) => [
    ['Date', 'Close'],
    [MARCH_4, close],
  ];
  expect((await read(workbook({ A: history(1), B: history(2) }))).prices).toEqual([
    '2024-03-04 A 1 0',
    '2024-03-04 B 2 0',
  ]);
});

test.each([
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls format'],
  ['<html><table><tr><td>date', 'a web page'],
  [zipSync({ 'prices.csv': Buffer.from('date') }), 'a zip archive'],
])('another kind of file is refused by its true cause (%#)', async (bytes, cause) =>
  expect((await read(bytes, 'prices.xls')).fault).toContain(cause),
);

test("no damage to a workbook's parts crashes the reader", async () => {
  const bytes = workbook(EVERYTHING);
  const parts = [
    'xl/workbook.xml',
    'xl/styles.xml',
    'xl/sharedStrings.xml',
    ...[3, 4, 5].map((n) => `xl/worksheets/sheet${n}.xml`),
  ];
  const put = fc.constantFrom(
    '',
    '<',
    '"',
    '9',
    '-',
    '1e308',
    '99999999',
    'NaN',
    ' t="e"',
    ' t="d"',
    '%',
    '&#0;',
    '<f/>',
  );
  const edits = fc.array(fc.tuple(fc.nat(4), put), { minLength: 1, maxLength: 3 });
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...parts), edits, fc.nat(), async (part, changes, seed) => {
      const damage = (xml) =>
        changes.reduce((text, [cut, added], i) => {
          // At a value or an attribute, where the XML mostly stays well formed.
          const places = [...text.matchAll(/<v>|<t>|="|<c /g)];
          const { index, 0: found } = places[(seed * (i + 1)) % places.length];
          return text.slice(0, index + found.length) + added + text.slice(index + found.length + cut);
        }, xml);
      const outcome = await read(edited(bytes, part, damage)).catch((error) =>
        error.name === 'InputError' ? { fault: error.message } : Promise.reject(error),
      );
      outcomes.add(outcome.fault ? 'refused' : 'read');
    }),
    { seed: 17, numRuns: 400 },
  );
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});

test("a unit in a cell's format counts, unless the format only divides what it shows", async () => {
  const shares = async (value, format) =>
    (await sheet(['date', 'id', 'shares'], [MARCH_4, 'A', { value, format }])).shares[0];
  expect([await shares(1.5, '0.0" Mio."'), await shares(1_500_000, '0.0,," Mio."')]).toEqual(
    Array(2).fill('2024-03-04 A 1500000'),
  );
  const close = (format) => sheet(PRICES, [MARCH_4, 'A', { value: 5, format }]);
  for (const format of ['[$£-809]#,##0.00', '"£"0.00', '#,##0.00\\ [$€-407];[Red]-0'])
    expect((await close(format)).fault).toContain('is not USD');
  for (const format of ['$#,##0.00_);($0)', '[$-409]0.00'])
    expect((await close(format)).prices).toEqual(['2024-03-04 A 5 0']);
});
