import fc from 'fast-check';
import { expect, test } from 'vitest';
import { march } from '../testing/fixtures';
import { appended } from './appended';
import { Timelines } from './timelines';

const row = fc.record({
  id: fc.constantFrom('A', 'B', 'C'),
  date: fc.integer({ min: 1, max: 6 }).map(march),
  n: fc.nat(),
});
const edit = fc.tuple(fc.nat(12), fc.nat(3), fc.array(row, { maxLength: 3 }));

test('timelines that are built on earlier ones are those that the rows give alone, and leave the earlier as they were', () => {
  const read = (all) => ['A', 'B', 'C'].map((id) => all.get(id)?.rows);
  const alone = (rows) => read(new Timelines(rows, ({ id }) => id));
  fc.assert(
    fc.property(fc.array(row), fc.array(edit, { maxLength: 5 }), (first, edits) => {
      const versions = [[first, new Timelines(first, ({ id }) => id)]];
      for (const [at, count, added] of edits) {
        const [rows, earlier] = versions.at(-1);
        const next = rows.toSpliced(at, count, ...added);
        versions.push([next, new Timelines(next, ({ id }) => id, earlier)]);
      }
      for (const [rows, timelines] of versions) expect(read(timelines)).toEqual(alone(rows));
    }),
    { seed: 19, numRuns: 1000 },
  );
});

test('an array that is extended twice, or from a part of it, keeps every version whole', () => {
  const step = fc.tuple(fc.nat(), fc.array(fc.integer(), { maxLength: 40 }), fc.option(fc.nat(50)));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const versions = [[[], new Int32Array()]];
      for (const [from, more, cut] of steps) {
        const [plain, typed] = versions[from % versions.length];
        const end = cut ?? plain.length;
        versions.push([[...plain.slice(0, end), ...more], appended(typed.subarray(0, end), Int32Array.from(more))]);
      }
      for (const [plain, typed] of versions) expect([...typed]).toEqual(plain);
    }),
    { seed: 19, numRuns: 300 },
  );
});

test('a day’s close takes the room behind those before it', () => {
  const first = appended(Int32Array.of(1), Int32Array.of(2));
  expect(appended(first, Int32Array.of(3)).buffer).toBe(first.buffer);
});
