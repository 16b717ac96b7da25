import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyedTable } from './keyed-table';

const key = fc.constantFrom(...'abcdefgh');

test('each key has the rows of the last import to mention it, in the order of the keys', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(fc.array(key), { maxLength: 3 }), fc.array(key, { maxLength: 2 }))),
      (steps) => {
        const model = new Map();
        let [table, importId] = [KeyedTable.EMPTY, 0];
        for (const [imports, without] of steps) {
          for (const each of without) model.delete(each);
          const rows = imports.flatMap((keys) => {
            importId++;
            const own = keys.map((each, i) => ({ table: 'lists', key: each, importId, values: [importId, i] }));
            for (const each of keys)
              model.set(
                each,
                own.filter((row) => row.key === each),
              );
            return own;
          });
          table = table.with(rows, without);
          expect(table.values).toEqual(
            [...model.keys()].sort().flatMap((each) => model.get(each).map(({ values }) => values)),
          );
          for (const each of 'abcdefgh') expect(table.get(each)).toEqual(model.get(each));
        }
      },
    ),
    { seed: 19 },
  );
});
