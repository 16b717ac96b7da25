import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dayFromNumber } from '../../engine/day';
import { PriceColumnsBuilder } from '../../engine/market/price-columns';
import { readFiles } from '../read-files';
import { readPlainPrices } from './plain-prices';
import { PriceScanner } from './price-scanner';

const HEADER = 'date,id,close,volume\n';
const textOf = (lines) => lines.map((line) => `${line.join(',')}\n`).join('');

const listed = (columns) =>
  columns &&
  [...columns].map(([id, { days, rows, closes, volumes }]) =>
    [id, days, rows, closes.units, closes.scale, volumes.units, volumes.scale].join(' '),
  );

/** The same lines, a cell at a time from their text. */
function expectedOf(lines) {
  const builder = new PriceColumnsBuilder();
  lines.forEach(([date, id, close, volume], i) => builder.add(id, date, close, volume || '0', i + 2));
  return listed(builder.build());
}

const number = fc
  .tuple(fc.bigInt(1n, 10n ** 18n - 1n), fc.integer({ min: 1, max: 18 }), fc.nat(17))
  .map(([whole, length, decimals]) => {
    const digits = String(whole).slice(0, length);
    const padded = digits.padStart(decimals + 1, '0');
    return decimals === 0 ? digits : `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
  });

/** Ids that begin alike, and end on either side of each word that is compared. */
const id = fc
  .tuple(fc.constantFrom(0, 1, 5, 6, 7, 8, 14, 15, 16, 37, 38, 39, 40, 70), fc.constantFrom('A', 'B'))
  .map(([length, last]) => 'A'.repeat(length) + last);

test('any figures, ids and order of rows come through exactly, wherever the pieces are cut', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(id, number, fc.oneof(number, fc.constant(''))), { minLength: 1, maxLength: 12 }),
      fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 5 }),
      fc.integer({ min: 1, max: 900 }),
      fc.boolean(),
      fc.boolean(),
      (cells, runs, pieceSize, backwards, hasVolume) => {
        const picks = runs.flatMap((run, k) => Array.from({ length: run }, (_, i) => (k % 2 ? k : i) % cells.length));
        const lines = picks.map((pick, i) =>
          [dayFromNumber(backwards ? 50 - i : 18_000 + i), ...cells[pick]].slice(0, hasVolume ? 4 : 3),
        );
        const bytes = Buffer.from(textOf(lines).trimEnd());
        const scanner = new PriceScanner(hasVolume, { securities: 1, closes: 64 });
        for (let at = 0; at < bytes.length; at += pieceSize)
          expect(scanner.take(bytes.subarray(at, at + pieceSize))).toBe(true);
        expect(listed(scanner.finish()?.prices)).toEqual(expectedOf(lines));
      },
    ),
    { seed: 5, numRuns: 200 },
  );
});

test.each([
  ['plain', (text) => Buffer.from(text)],
  ['packed', (text) => gzipSync(text)],
  ['from Windows', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
])('a long file of many securities, some of which list late or miss days: %s', async (_, bytesOf) => {
  const lines = [];
  for (let day = 0; day < 140; day++)
    for (let i = 0; i < 100 + 3 * day; i++)
      if ((day + i) % 17 > 0)
        lines.push([dayFromNumber(18_000 + day), `S${i}`, `${i + 1}.${day}`, String(day * i * 10 ** 6)]);
  expect(listed((await readPlainPrices(bytesOf(HEADER + textOf(lines)))).prices)).toEqual(expectedOf(lines));
});

test('what the fast path takes of a damaged file, the general reader reads the same', async () => {
  const body = '2021-01-04,A,1.5,10\n2021-01-04,AB,20,\n2021-01-05,A,1.25,7\n2021-01-05,AB,21,3\n';
  let taken = 0;
  for (let at = 0; at <= body.length; at++)
    for (const put of ['', ...'09.,-/: "\n\r\0Aé', '9'.repeat(17)])
      for (const cut of [0, 1]) {
        const text = body.slice(0, at) + put + body.slice(at + cut);
        const fast = (await readPlainPrices(Buffer.from(HEADER + text)))?.prices;
        if (!fast) continue;
        taken++;
        const securities = [...fast.keys()].map((id) => ({ id }));
        const file = { name: 'prices.csv', bytes: Buffer.from(HEADER.toUpperCase() + text) };
        const [{ error, contents }] = await readFiles([file], {}, { securities });
        expect(error?.message ?? listed(contents[0].prices), text).toEqual(listed(fast));
      }
  expect(taken).toBeGreaterThan(200);
});
