import { fromScaled, powerOfTen, type Dec } from '../decimal';
import { appended } from './appended';

/** Exact decimals as integers: the value at i is `units[i] / 10^scale`. */
export interface ScaledColumn {
  readonly units: BigInt64Array | readonly bigint[];
  readonly scale: number;
}

const INT64_LIMIT = 2n ** 63n;
/** Which half of a 64-bit integer is the low one on this machine. */
const LOW = new Uint32Array(BigInt64Array.of(1n).buffer).indexOf(1);

export const valueAt = (column: ScaledColumn, i: number): Dec => fromScaled(column.units[i], column.scale);

/** A stretch of the units as numbers, with no BigInt made for each. They are exact only where they are safe integers. */
export function wholesOf({ units }: ScaledColumn, from: number, end: number): number[] {
  if (!(units instanceof BigInt64Array)) return units.slice(from, end).map(Number);
  const halves = new Int32Array(units.buffer, units.byteOffset, 2 * units.length);
  const wholes = new Array<number>(Math.max(0, end - from));
  for (let i = from; i < end; i++) wholes[i - from] = (halves[2 * i + LOW] >>> 0) + halves[2 * i + 1 - LOW] * 2 ** 32;
  return wholes;
}

/** Σ a·b over a stretch of two columns, neither of which may be negative. */
export function sumOfProducts(a: ScaledColumn, b: ScaledColumn, from: number, end: number): Dec {
  const [x, y] = [wholesOf(a, from, end), wholesOf(b, from, end)];
  let whole = 0;
  for (let i = 0; i < x.length; i++) whole += x[i] * y[i];
  // No term exceeds the total, so while that is a safe integer nothing has been rounded.
  if (Number.isSafeInteger(whole)) return fromScaled(BigInt(whole), a.scale + b.scale);
  let long = 0n;
  for (let i = from; i < end; i++) long += a.units[i] * b.units[i];
  return fromScaled(long, a.scale + b.scale);
}

/** The same values with fewer decimals, rounded half up. They must not be negative. */
export function roundedColumn(column: ScaledColumn, decimals: number): ScaledColumn {
  const unit = 10n ** BigInt(column.scale - decimals);
  return { units: column.units.map((value) => (value + unit / 2n) / unit), scale: decimals };
}

export function pickedFrom({ units, scale }: ScaledColumn, positions: readonly number[]): ScaledColumn {
  const picked = positions.map((i) => units[i]);
  return { units: units instanceof BigInt64Array ? BigInt64Array.from(picked) : picked, scale };
}

/** The first values, with no more decimals than they need. It shares their memory where that is all of them. */
export function firstOf(column: ScaledColumn, count: number): ScaledColumn {
  const units = column.units instanceof BigInt64Array ? column.units.subarray(0, count) : column.units.slice(0, count);
  let spare = 0;
  while (spare < column.scale && units.every((value) => value % powerOfTen(spare + 1) === 0n)) spare++;
  const first = { units, scale: column.scale };
  return spare > 0 ? roundedColumn(first, column.scale - spare) : first;
}

/** One column after another, at the finer of their scales. */
export function joinedColumns(first: ScaledColumn, second: ScaledColumn): ScaledColumn {
  const scale = Math.max(first.scale, second.scale);
  const [a, b] = [first, second].map((column) => {
    if (column.scale === scale) return column.units;
    const units = Array.from(column.units, (value) => value * powerOfTen(scale - column.scale));
    return units.every((value) => value < INT64_LIMIT) ? BigInt64Array.from(units) : units;
  });
  if (!(a instanceof BigInt64Array && b instanceof BigInt64Array)) return { units: [...a, ...b], scale };
  return { units: appended(a, b), scale };
}

/** Collects decimals from their text, widening the scale as longer ones come. */
export class ScaledColumnBuilder {
  private units: BigInt64Array | bigint[];
  private scale = 0;
  private length = 0;

  constructor(room = 64) {
    this.units = new BigInt64Array(room);
  }

  push(text: string): void {
    const point = text.indexOf('.');
    const decimals = point < 0 ? 0 : text.length - point - 1;
    const digits = BigInt(point < 0 ? text : text.slice(0, point) + text.slice(point + 1));
    if (decimals > this.scale) this.rescale(decimals);
    this.set(this.length++, decimals === this.scale ? digits : digits * powerOfTen(this.scale - decimals));
  }

  /** Many at once, as integers of one scale. */
  append(units: BigInt64Array, scale: number): void {
    if (scale > this.scale) this.rescale(scale);
    const own = this.units;
    if (scale === this.scale && !Array.isArray(own) && this.length + units.length <= own.length) {
      own.set(units, this.length);
      this.length += units.length;
    } else for (const value of units) this.set(this.length++, value * powerOfTen(this.scale - scale));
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
    if (positions) return pickedFrom({ units, scale }, positions);
    if (Array.isArray(units)) return { units: units.slice(0, this.length), scale };
    return { units: units.length > this.length ? units.subarray(0, this.length) : units, scale };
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
