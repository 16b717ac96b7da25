import { digitsOf, fromScaled, GROUP, placeOf, powerOfTen, type Dec } from './decimal';

/** Each place is a power of ten. The sum has this many decimals, and as many whole places again. */
const SCALE = 80;
/** A group of digits is below 10⁷, so no place can overflow while the closes in it add up to less than this. */
const ROOM = 1_800_000_000_000n;

/** A decimal made ready to multiply closes of one scale: the place of its first group of digits, and then the groups. */
export type Multiplier = readonly number[];

/** None for a decimal that is negative, or beyond any market's. */
export function multiplierOf(x: Dec, scale: number): Multiplier | undefined {
  const place = SCALE - scale + GROUP * placeOf(x);
  if (x.s < 0 || place >= 2 * SCALE || place < GROUP * (x.d.length - 1)) return undefined;
  const multiplier = [place | 0];
  for (const group of x.d) multiplier.push(group | 0);
  return multiplier;
}

/**
 * Σ x·p with no rounding, where x is a decimal and p a scaled integer. Each group of x's digits is multiplied on its own and
 * added to the 64-bit total for its place, which the compiler does in registers: one long BigInt for each product is
 * slower.
 */
export class ProductSum {
  private readonly places = new BigUint64Array(2 * SCALE);
  /** The closes since the places were last carried. In an array, so that adding to it makes no BigInt. */
  private readonly load = new BigUint64Array(1);
  private readonly used = new Uint8Array(2 * SCALE);
  private carried = 0n;

  /** Adds x × `closes[i]`. */
  add(x: Multiplier, closes: ArrayLike<bigint>, i: number): void {
    const { places, load, used } = this;
    if (closes[i] < 0n || closes[i] >= ROOM) return this.addLong(x, closes[i]);
    load[0] = BigInt.asUintN(64, load[0] + closes[i]);
    if (load[0] >= ROOM) {
      this.carry();
      load[0] = closes[i];
    }
    for (let k = 1, place = x[0]; k < x.length; k++, place -= GROUP) {
      places[place] = BigInt.asUintN(64, places[place] + BigInt(x[k]) * closes[i]);
      used[place] = 1;
    }
  }

  /** The sum so far. The next starts from 0. */
  take(): Dec {
    this.carry();
    const total = fromScaled(this.carried, SCALE);
    this.carried = this.load[0] = 0n;
    return total;
  }

  private addLong([first, ...groups]: Multiplier, close: bigint): void {
    this.carried += digitsOf(groups) * close * powerOfTen(first - GROUP * (groups.length - 1));
  }

  private carry(): void {
    for (let place = this.used.indexOf(1); place >= 0; place = this.used.indexOf(1, place + 1))
      this.carried += this.places[place] * powerOfTen(place);
    this.places.fill(0n);
    this.used.fill(0);
  }
}
