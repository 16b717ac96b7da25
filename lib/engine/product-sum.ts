import { cached } from './collections';
import { fromScaled, powerOfTen, type Dec } from './decimal';
import { GROUP, isWorkable, placeOf, setProduct, setScaled, type Digits } from './digit-groups';

/** A group of digits is below 10⁷, so 64 bits cannot overflow while the closes in a run add up to less than this. */
export const ROOM = 1_800_000_000_000n;

/** In an array, so that adding to it makes no BigInt. */
const total = new BigUint64Array(1);

/** Where each run of closes that has room ends, after a 0. */
function runsOf(closes: BigUint64Array): number[] {
  // Nearly always all of them together have room, and comparing is slower than adding.
  total[0] = 0n;
  for (let i = 0; i < closes.length; i++) total[0] = BigInt.asUintN(64, total[0] + closes[i]);
  if (total[0] < ROOM) return [0, closes.length];

  const ends = [0];
  total[0] = 0n;
  for (let i = 0; i < closes.length; i++) {
    total[0] = BigInt.asUintN(64, total[0] + closes[i]);
    if (total[0] < ROOM) continue;
    ends.push(i);
    total[0] = closes[i];
  }
  ends.push(closes.length);
  return ends;
}

function dot(groups: Uint32Array, closes: BigUint64Array, from: number, end: number): bigint {
  total[0] = 0n;
  let i = from;
  for (; i + 4 <= end; i += 4) {
    const first = BigInt(groups[i]) * closes[i] + BigInt(groups[i + 1]) * closes[i + 1];
    const second = BigInt(groups[i + 2]) * closes[i + 2] + BigInt(groups[i + 3]) * closes[i + 3];
    total[0] = BigInt.asUintN(64, total[0] + first + second);
  }
  for (; i < end; i++) total[0] = BigInt.asUintN(64, total[0] + BigInt(groups[i]) * closes[i]);
  return total[0];
}

/**
 * Σ x·p with no rounding, where each x is a decimal and each p a scaled integer. The groups of digits that the x have at one
 * place are multiplied together in 64 bits, which the compiler does in registers: one long BigInt for each product is slower.
 */
export class ProductSum {
  /** By place, each x's group there, with the scale of its p taken into it. */
  private readonly places = new Map<number, Uint32Array>();
  private lowest = 0;

  /** `scales` has that of each p. */
  constructor(private readonly scales: readonly number[]) {}

  /** Sets an x. One that is not above 0, or is longer than any market's, is refused and counts as 0. */
  set(i: number, x: Dec): boolean {
    this.places.forEach((groups) => (groups[i] = 0));
    if (x.s < 0 || !isWorkable(x)) return false;
    const shifted: Digits = { e: 0, d: x.d };
    setScaled(shifted, 1, this.scales[i]);
    setProduct(shifted, x, shifted, GROUP * x.d.length);
    const top = placeOf(shifted);
    const empty = (): Uint32Array => new Uint32Array(this.scales.length);
    for (let k = 0; k < shifted.d.length; k++) cached(this.places, top - k, empty)[i] = shifted.d[k];
    this.lowest = Math.min(this.lowest, top - shifted.d.length + 1);
    return true;
  }

  /** Each close must be below `ROOM`. */
  of(closes: BigUint64Array): Dec {
    const ends = runsOf(closes);
    let sum = 0n;
    this.places.forEach((groups, place) => {
      for (let run = 1; run < ends.length; run++)
        sum += dot(groups, closes, ends[run - 1], ends[run]) * powerOfTen(GROUP * (place - this.lowest));
    });
    return fromScaled(sum, -GROUP * this.lowest);
  }
}
