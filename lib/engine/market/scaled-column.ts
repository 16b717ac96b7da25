import { fromScaled, type Dec } from '../decimal';

/** Exact decimals as integers: the value at i is `units[i] / 10^scale`. */
export interface ScaledColumn {
  readonly units: BigInt64Array | readonly bigint[];
  readonly scale: number;
}

const INT64_LIMIT = 2n ** 63n;

export const valueAt = (column: ScaledColumn, i: number): Dec => fromScaled(column.units[i], column.scale);

/** The same values with fewer decimals, rounded half up. They must not be negative. */
export function roundedColumn(column: ScaledColumn, decimals: number | undefined): ScaledColumn {
  if (decimals === undefined || column.scale <= decimals) return column;
  const unit = 10n ** BigInt(column.scale - decimals);
  return { units: column.units.map((value) => (value + unit / 2n) / unit), scale: decimals };
}

/** Collects decimals from their text, widening the scale as longer ones come. */
export class ScaledColumnBuilder {
  private units: BigInt64Array | bigint[] = new BigInt64Array(64);
  private scale = 0;
  private length = 0;

  push(text: string): void {
    const point = text.indexOf('.');
    const decimals = point < 0 ? 0 : text.length - point - 1;
    const digits = BigInt(point < 0 ? text : text.slice(0, point) + text.slice(point + 1));
    if (decimals > this.scale) this.rescale(decimals);
    this.set(this.length++, decimals === this.scale ? digits : digits * powerOfTen(this.scale - decimals));
  }

  equalAt(i: number, j: number): boolean {
    return this.units[i] === this.units[j];
  }

  textAt(i: number): string {
    return fromScaled(this.units[i], this.scale).toFixed();
  }

  /** All values, or those at the given positions. */
  build(positions?: readonly number[]): ScaledColumn {
    const { units, scale } = this;
    if (!positions) return { units: units.slice(0, this.length), scale };
    const picked = positions.map((i) => units[i]);
    return { units: Array.isArray(units) ? picked : BigInt64Array.from(picked), scale };
  }

  private rescale(scale: number): void {
    const factor = powerOfTen(scale - this.scale);
    for (let i = 0; i < this.length; i++) this.set(i, this.units[i] * factor);
    this.scale = scale;
  }

  private set(i: number, value: bigint): void {
    if (!Array.isArray(this.units)) {
      // A typed array would wrap around in silence.
      if (value >= INT64_LIMIT) this.units = Array.from(this.units);
      else if (i >= this.units.length) {
        const grown = new BigInt64Array(i * 2);
        grown.set(this.units);
        this.units = grown;
      }
    }
    this.units[i] = value;
  }
}

const POWERS: bigint[] = [];
const powerOfTen = (exponent: number): bigint => (POWERS[exponent] ??= 10n ** BigInt(exponent));
