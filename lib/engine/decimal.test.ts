import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, dec, divided, fromScaled, sum } from './decimal';
import { ScaledColumnBuilder, valueAt } from './market/scaled-column';
import { multiplierOf, ProductSum } from './product-sum';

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

const Long = Decimal.clone({ precision: 500 });
/** Down to the groups of digits, which decimal.js takes on trust. */
const inner = ({ s, e, d }) => ({ s, e, d });

test('a scaled integer becomes the decimal that its text does', () =>
  holds(
    fc.property(fc.bigInt(-9n, 10n ** 45n), fc.nat(20), fc.integer({ min: -20, max: 90 }), (digits, zeros, scale) => {
      const units = digits * 10n ** BigInt(zeros);
      expect(inner(fromScaled(units, scale))).toEqual(inner(dec(`${units}e${-scale}`)));
    }),
  ));

test('a quotient has the digits that decimal.js gives, also on a tie and where it carries', () => {
  const same = (a, b) => void expect(inner(divided(a, b))).toEqual(inner(a.div(b)));
  holds(fc.property(decimals, decimals, (a, b) => same(a, b)));
  holds(fc.property(decimals, decimals, (a, b) => same(dec(new Long(a).times(a).toFixed()), b.abs())));
  for (const a of [`${'9'.repeat(40)}5`, `${'9'.repeat(40)}49`, `1${'0'.repeat(39)}5`, `1${'0'.repeat(39)}49`])
    for (const b of ['1', '10', '0.1', '2', '9.99']) same(dec(a), dec(b));
});

test('a sum is the exact one, rounded once', () =>
  holds(
    fc.property(fc.array(decimals, { minLength: 3, maxLength: 30 }), (values) => {
      expect(sum(values).toFixed()).toBe(
        Long.sum(...values)
          .toSignificantDigits(40)
          .toFixed(),
      );
      expect(sum([...values, ...values.map((value) => value.neg())]).isZero()).toBe(true);
    }),
  ));

test('a sum of products is exact, with closes of any length', () => {
  expect(['-1', '1e90', '1e-90'].map((x) => multiplierOf(dec(x), 2))).toEqual([undefined, undefined, undefined]);
  const products = new ProductSum();
  const closes = fc.oneof(
    fc.bigInt(0n, 10n ** 7n),
    fc.bigInt(17n * 10n ** 11n, 19n * 10n ** 11n),
    fc.bigInt(0n, 10n ** 25n),
  );
  const shares = fc.oneof(
    decimals.map((x) => x.abs()),
    fc.constant(dec('9999999.9999999')),
  );
  holds(
    fc.property(fc.array(fc.tuple(shares, closes, fc.nat(12)), { maxLength: 40, size: 'max' }), (terms) => {
      for (const [x, close, scale] of terms) products.add(multiplierOf(x, scale), [close], 0);
      const exact = Long.sum(0, ...terms.map(([x, close, scale]) => new Long(x).times(`${close}e-${scale}`)));
      expect(products.take().toFixed()).toBe(exact.toFixed());
    }),
  );
});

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
