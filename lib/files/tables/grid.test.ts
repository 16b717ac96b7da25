import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sheetsOf } from './grid';

test('quoted files give the cells that the CSV library gives', async () => {
  const pieces = fc.array(fc.constantFrom('a', 'b c', ',', ',', '"', '""', '\n', ' ', '"x,y"', '"p""q"', '"l\nm"'), {
    maxLength: 14,
  });
  await fc.assert(
    fc.asyncProperty(pieces, async (parts) => {
      const text = `"h",i\n${parts.join('')}`;
      const attempt = (read) => {
        try {
          return read()
            .map((cells) => cells.map((cell) => cell.trim()))
            .filter((cells) => cells.some(Boolean));
        } catch {
          return 'refused';
        }
      };
      const [grid] = (await sheetsOf('a.csv', Buffer.from(text)))[0].grids;
      const rows = [];
      expect(attempt(() => (grid.eachRow((cells) => void rows.push([...cells])), rows))).toEqual(
        attempt(() => parse(text, { relax_column_count: true, relax_quotes: true, ltrim: true })),
      );
    }),
    { seed: 7, numRuns: 3000 },
  );
});
