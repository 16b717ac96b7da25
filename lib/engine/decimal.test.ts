import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, dec, difference, fixed, fromScaled, product, quotient, round, settleWeights, sum } from './decimal';
import { ScaledColumnBuilder, sumOfProducts, valueAt } from './market/scaled-column';
import { ProductSum, ROOM } from './product-sum';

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

test('a figure is padded as decimal.js pads it', () =>
  holds(fc.property(decimals, fc.nat(12), (a, places) => fixed(a, places) === round(a, places).toFixed(places))));

const Long = Decimal.clone({ precision: 500 });
/** Down to the groups of digits, which decimal.js takes on trust. */
const inner = ({ s, e, d }) => ({ s, e, d });

test('a scaled integer becomes the decimal that its text does', () =>
  holds(
    fc.property(
      fc.oneof(fc.bigInt(-9n, 10n ** 45n), fc.bigInt(0n, 2n ** 54n), fc.bigInt(0n, 99n)),
      fc.oneof(fc.constant(0), fc.nat(20)),
      fc.integer({ min: -20, max: 90 }),
      (digits, zeros, scale) => {
        const units = digits * 10n ** BigInt(zeros);
        const expected = new Long(`${units}e${-scale}`);
        expect(inner(fromScaled(units, scale))).toEqual(inner(expected));
        expect(inner(dec(expected.toFixed(Math.max(scale, 0))))).toEqual(inner(expected));
      },
    ),
  ));

test('a quotient has the digits that decimal.js gives, also on a tie and where it carries', () => {
  const same = (a, b) => void expect(inner(quotient(a, b))).toEqual(inner(a.div(b)));
  holds(fc.property(decimals, decimals, (a, b) => same(a, b)));
  holds(fc.property(decimals, decimals, (a, b) => same(dec(new Long(a).times(a).toFixed()), b.abs())));
  for (const a of [`${'9'.repeat(40)}5`, `${'9'.repeat(40)}49`, `1${'0'.repeat(39)}5`, `1${'0'.repeat(39)}49`])
    for (const b of ['1', '10', '0.1', '2', '9.99']) same(dec(a), dec(b));
});

/** Groups that make long arithmetic borrow, carry, tie and guess wrong, which random digits almost never do. */
const awkward = fc
  .tuple(
    fc.array(
      fc.oneof(
        { weight: 5, arbitrary: fc.constantFrom(0, 1, 5, 4_999_999, 5_000_000, 9_999_998, 9_999_999) },
        fc.nat(9_999_999),
      ),
      { minLength: 1, maxLength: 22, size: 'max' },
    ),
    fc.oneof(fc.integer({ min: 1, max: 7 }), fc.constant(22)),
    fc.oneof(
      fc.integer({ min: -8, max: 2 }).map((place) => 7 * place),
      fc.integer({ min: -50, max: 20 }),
    ),
    fc.constantFrom('', '-'),
  )
  .map(([groups, most, exponent, sign]) =>
    dec(
      `${sign}${groups
        .slice(0, most)
        .map((group) => String(group).padStart(7, '0'))
        .join('')}e${exponent}`,
    ),
  );
const any = fc.oneof(decimals, awkward, awkward);
const holdsOften = (property) => fc.assert(property, { seed: 9, numRuns: 20_000 });

test('products, quotients and differences have the digits that decimal.js gives, whatever their groups', () =>
  holdsOften(
    fc.property(any, any, fc.constantFrom('0', '1e-60', '-1e-60'), (a, b, off) => {
      expect(inner(product(a, b))).toEqual(inner(a.times(b)));
      expect(inner(quotient(a, b))).toEqual(inner(a.div(b)));
      expect(difference(a, b).toFixed()).toBe(new Long(a).minus(b).toSignificantDigits(40).toFixed());
      // A multiple of the divisor, or a hair off one, is where a group of the quotient is guessed too high.
      const multiple = dec(new Long(a).times(b).times(new Long(off).plus(1)).toFixed());
      expect(inner(quotient(multiple, b))).toEqual(inner(multiple.div(b)));
    }),
  ));

test('rounding has the digits that decimal.js gives, from the 34 that are trusted', () =>
  holdsOften(
    fc.property(any, fc.nat(40), (value, places) => {
      const expected = value.decimalPlaces() <= places ? value : value.toSignificantDigits(34).toDecimalPlaces(places);
      expect(inner(round(value, places))).toEqual(inner(expected));
    }),
  ));

test('settled weights are rounded once, to 38 decimals, and the smallest takes what is left', () => {
  const large = `0.6${'0'.repeat(36)}149`;
  const settled = settleWeights([dec(large), dec('0.4')]).map((weight) => weight.toFixed());
  expect(settled).toEqual([`0.6${'0'.repeat(36)}1`, `0.3${'9'.repeat(37)}`]);
});

test('a sum is the exact one, rounded once', () =>
  holds(
    fc.property(fc.array(any, { minLength: 1, maxLength: 30 }), (values) => {
      expect(sum(values).toFixed()).toBe(
        Long.sum(...values)
          .toSignificantDigits(40)
          .toFixed(),
      );
      expect(sum([...values, ...values.map((value) => value.neg())]).isZero()).toBe(true);
    }),
  ));

test('a sum of products is exact, also where the closes fill 64 bits many times over', () => {
  const one = new ProductSum([2]);
  const tried = ['2', '-1', '2', '7'.repeat(200)].map((x) => [
    one.set(0, dec(x)),
    one.of(BigUint64Array.of(250n)).toFixed(),
  ]);
  expect(tried).toEqual([
    [true, '5'],
    [false, '0'],
    [true, '5'],
    [false, '0'],
  ]);

  const closes = fc.oneof(fc.bigInt(0n, 10n ** 7n), fc.bigInt(ROOM - 10n ** 11n, ROOM - 1n), fc.bigInt(0n, ROOM - 1n));
  const shares = fc.oneof(
    decimals.map((x) => x.abs()),
    fc.constant(dec('9999999.9999999')),
  );
  const terms = fc.record({ xs: fc.tuple(shares, shares), close: closes, scale: fc.nat(12) });
  holds(
    fc.property(fc.array(terms, { maxLength: 40, size: 'max' }), (all) => {
      const products = new ProductSum(all.map(({ scale }) => scale));
      // The second round replaces each x of the first.
      for (const turn of [0, 1]) {
        all.forEach(({ xs }, i) => products.set(i, xs[turn]));
        const exact = Long.sum(0, ...all.map(({ xs, close, scale }) => new Long(xs[turn]).times(`${close}e-${scale}`)));
        expect(products.of(BigUint64Array.from(all, ({ close }) => close)).toFixed()).toBe(exact.toFixed());
      }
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
          else builder.append(BigInt64Array.of(digits), scale);
        const column = builder.build();
        expect(entries.map((_, i) => valueAt(column, i).toFixed())).toEqual(
          entries.map(([digits, scale]) => fromScaled(digits, scale).toFixed()),
        );
      },
    ),
  ));

test('a sum of products is exact on either side of the largest safe integer', () => {
  const whole = fc.oneof(fc.bigInt(0n, 10n ** 8n), fc.bigInt(0n, 2n ** 63n - 1n), fc.bigInt(94_906_260n, 94_906_270n));
  holds(
    fc.property(fc.array(fc.tuple(whole, whole), { maxLength: 4 }), fc.boolean(), (pairs, typed) => {
      const [a, b] = [0, 1].map((side) => {
        const units = [7n, ...pairs.map((pair) => pair[side]), 7n];
        return { units: typed ? BigInt64Array.from([1n, ...units]).subarray(1) : units, scale: side + 1 };
      });
      const expected = pairs.reduce((total, [x, y]) => total + x * y, 0n);
      expect(sumOfProducts(a, b, 1, pairs.length + 1).toFixed()).toBe(new Long(`${expected}e-3`).toFixed());
    }),
  );
});
