import { xoroshiro128plus, type RandomGenerator } from 'pure-rand';

/** Seeded draws: the same seed gives the same market on every machine. */
export class Chance {
  private readonly generator: RandomGenerator;

  constructor(seed: number) {
    this.generator = xoroshiro128plus(seed);
    // Small seeds start out alike.
    for (let i = 0; i < 20; i++) this.generator.unsafeNext();
  }

  between(low: number, high: number): number {
    return low + ((high - low) * ((this.generator.unsafeNext() >>> 0) + 0.5)) / 2 ** 32;
  }

  /** As likely from 1 to 10 as from 10 to 100. */
  magnitude(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  happens(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  oneOf<T>(items: readonly T[]): T {
    return items[Math.floor(this.between(0, items.length))];
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.between(0, 1))) * Math.cos(this.between(0, 2 * Math.PI));
  }
}
