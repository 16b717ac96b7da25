import { compare, dec, difference, ONE, product, round, sum, ZERO, type Dec } from '../decimal';

/** A weight this close to its bound is on it: the rest is left over from a division. */
export const COMPARED_DECIMALS = 32;

const NOTHING = dec('1e-30');

export const isAbove = (a: Dec, b: Dec): boolean => compare(a, b) > 0 && compare(difference(a, b), NOTHING) > 0;

export interface Limits {
  /** None stands for 1. */
  ceilings: readonly (Dec | undefined)[];
  floor?: Dec;
}

export interface Filled {
  weights: Dec[];
  /** Who came to rest on a bound in each pass, by position, and how far beyond it they were together. */
  passes: { onFloor: boolean; held: number[]; excess: Dec }[];
}

/** The most that some ceilings allow together. */
export const roomUnder = (ceilings: Limits['ceilings']): Dec => sum(ceilings.map((ceiling) => ceiling ?? ONE));

/** Always from the raw weights, so that rounding does not build up over the passes. */
function sharedOut(raw: readonly Dec[], held: ReadonlyMap<number, Dec>, total: Dec, inEqualParts: boolean): Dec[] {
  const free = raw.filter((_, i) => !held.has(i));
  const [had, get] = [sum(free), total.minus(sum([...held.values()]))];
  const [factor, part] = [get.div(had), get.minus(had).div(free.length)];
  return raw.map((weight, i) => held.get(i) ?? (inEqualParts ? weight.plus(part) : product(weight, factor)));
}

/**
 * w = min(ceiling, max(floor, λ·raw)), with the one λ that makes them sum to the total; the bounds must allow that. With no total
 * given, the raw weights sum to 1 already. Each pass fixes those on the side that is overstepped by more, who stay there whatever follows.
 */
export function fill(raw: readonly Dec[], { ceilings, floor }: Limits, total?: Dec, inEqualParts = false): Filled {
  const held = new Map<number, Dec>();
  const passes: Filled['passes'] = [];
  let weights = total ? sharedOut(raw, held, total, inEqualParts) : [...raw];
  for (;;) {
    const beyond = (
      boundOf: (i: number) => Dec | undefined,
      side: 1 | -1,
    ): Omit<Filled['passes'][number], 'onFloor'> => {
      const found = [...raw.keys()].filter((i) => {
        const bound = boundOf(i);
        return (
          bound &&
          !held.has(i) &&
          compare(weights[i], bound) * side > 0 &&
          compare(round(weights[i], COMPARED_DECIMALS), bound) * side > 0
        );
      });
      return { held: found, excess: sum(found.map((i) => difference(weights[i], boundOf(i) ?? ZERO))).abs() };
    };
    const [above, below] = [beyond((i) => ceilings[i], 1), beyond(() => floor, -1)];
    if (above.held.length + below.held.length === 0) return { weights, passes };
    const onFloor = compare(below.excess, above.excess) > 0 || above.held.length === 0;
    const pass = onFloor ? below : above;
    passes.push({ onFloor, ...pass });
    for (const i of pass.held) held.set(i, (onFloor ? floor : ceilings[i]) as Dec);
    weights = sharedOut(raw, held, total ?? ONE, inEqualParts);
  }
}
