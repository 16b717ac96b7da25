import { cached, groupBy } from '../collections';
import { compare, ONE, product, round, settleWeights, sum, ZERO, type Dec } from '../decimal';
import { CalculationError } from '../errors';
import type { WeightingRules } from '../rulebook/selection-schema';
import type { CappingPass, Weighting } from './types';

/** A weight this close to its cap is on it: the rest is left over from a division. */
const COMPARED_DECIMALS = 32;

const percent = (value: Dec): string => `${round(value.times(100), 4).toFixed()}%`;

/** Whether the names can take all of the weight between them. */
export const capsCanHold = (raw: Weighting['raw']): boolean => roomIn(raw).gte(ONE);

const roomIn = (raw: Weighting['raw']): Dec =>
  sum([...groupBy(raw, ({ limit }) => limit ?? ONE)].map(([limit, names]) => limit.times(names.length)));

/** Cuts weights to their caps and hands the excess to the uncapped names, again and again until none is above. */
export function applyCaps(
  raw: Weighting['raw'],
  excess: WeightingRules['excess'],
): { weights: Dec[]; passes: CappingPass[] } {
  if (!capsCanHold(raw)) {
    throw new CalculationError(
      `the cap cannot hold: the ${raw.length} selected names (${sample(raw)}) can take only ${percent(roomIn(raw))} between them`,
      'Raise the cap in the rulebook, or widen the pool so that more names are selected',
    );
  }

  let weights = raw.map(({ weight }) => weight);
  const capped = new Set<number>();
  const passes: CappingPass[] = [];
  for (;;) {
    const above = [...raw.keys()].filter((i) => {
      const { limit } = raw[i];
      return (
        limit && !capped.has(i) && compare(weights[i], limit) > 0 && round(weights[i], COMPARED_DECIMALS).gt(limit)
      );
    });
    if (above.length === 0) break;
    passes.push({
      capped: above.map((i) => raw[i].id),
      excess: sum(above.map((i) => weights[i].minus(raw[i].limit ?? ZERO))),
    });
    for (const i of above) capped.add(i);
    weights = handOn(raw, capped, excess);
  }
  const nearly = new Map<Dec, Dec>();
  return { weights: settleWeights(weights.map((weight, i) => atMost(weight, raw[i].limit, nearly))), passes };
}

/** Always from the raw weights, so that rounding does not build up over the passes. */
function handOn(raw: Weighting['raw'], capped: ReadonlySet<number>, excess: WeightingRules['excess']): Dec[] {
  const free = raw.filter((_, i) => !capped.has(i));
  const had = sum(free.map(({ weight }) => weight));
  const get = ONE.minus(sum([...capped].map((i) => raw[i].limit ?? ZERO)));
  const [factor, part] = [get.div(had), get.minus(had).div(free.length)];
  return raw.map(({ weight, limit }, i) => {
    if (limit && capped.has(i)) return limit;
    return excess === 'equal' ? weight.plus(part) : product(weight, factor);
  });
}

/** `nearly` keeps each cap less what counts as nothing. */
const atMost = (weight: Dec, limit: Dec | undefined, nearly: Map<Dec, Dec>): Dec =>
  limit &&
  compare(
    weight,
    cached(nearly, limit, () => limit.minus(`1e-${COMPARED_DECIMALS}`)),
  ) > 0
    ? limit
    : weight;

function sample(raw: Weighting['raw']): string {
  const ids = raw.map(({ id }) => id);
  return ids.length > 6 ? `${ids.slice(0, 5).join(', ')} and ${ids.length - 5} more` : ids.join(', ');
}
