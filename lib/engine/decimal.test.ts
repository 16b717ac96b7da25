import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, dec, fromScaled, toScaled } from './decimal';
import { ScaledColumnBuilder, valueAt } from './market/scaled-column';

const decimals = fc
  .tuple(fc.oneof(fc.bigInt(-(10n ** 40n), 10n ** 40n), fc.bigInt(-20n, 20n)), fc.integer({ min: -50, max: 20 }))
  .map(([digits, exponent]) => dec(`${digits}e${exponent}`));
const holds = (property) => fc.assert(property, { seed: 9, numRuns: 2000 });

test('compare orders as decimal.js does', () =>
  holds(
    fc.property(decimals, decimals, fc.boolean(), (a, b, near) => {
      const other = near ? a.plus(b.times('1e-35')) : b;
      expect(compare(a, other)).toBe(a.cmp(other));
    }),
  ));

test('a scaled integer has the digits that decimal.js prints', () =>
  holds(
    fc.property(decimals, fc.integer({ min: 0, max: 60 }), (value, scale) => {
      expect(toScaled(value, scale)).toBe(BigInt(value.toFixed(scale).replace('.', '')));
    }),
  ));

test('a column keeps every digit, in whatever order long and short decimals come', () =>
  holds(
    fc.property(
      fc.array(fc.tuple(fc.bigInt(0n, 10n ** 15n - 1n), fc.integer({ min: 0, max: 14 }), fc.boolean()), {
        maxLength: 9,
      }),
      (entries) => {
        const builder = new ScaledColumnBuilder(2);
        for (const [digits, scale, asText] of entries)
          if (asText) builder.push(fromScaled(digits, scale).toFixed());
          else builder.pushDigits(Number(digits), scale);
        const column = builder.build();
        expect(entries.map((_, i) => valueAt(column, i).toFixed())).toEqual(
          entries.map(([digits, scale]) => fromScaled(digits, scale).toFixed()),
        );
      },
    ),
  ));
