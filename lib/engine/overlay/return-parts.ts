import type { DayResult, IndexState } from '../calculator';
import type { Dec } from '../decimal';
import type { Rulebook } from '../rulebook/schema';
import { nameOf } from './overlay';

/** One part of an overlay's return on a day. */
export interface ReturnPart {
  name: string;
  /** The exposure or the quantity, for an underlying. */
  held?: Dec;
  part: Dec;
}

/** The parts that the day's return is the sum of: level = previous level × (1 + Σ parts). */
export function returnParts(rulebook: Rulebook, previous: IndexState, result: DayResult): ReturnPart[] {
  if (result.kind === 'basket' || !result.move) return [];
  if (result.kind === 'volatility-target' && rulebook.kind === result.kind) {
    const { exposure, underlyingReturn, financing, fee } = result.move;
    return [
      { name: nameOf(rulebook.underlying), held: exposure, part: exposure.times(underlyingReturn) },
      { name: 'Financing', part: financing.neg() },
      { name: 'Fees', part: fee.neg() },
    ];
  }
  if (result.kind === 'fixed-exposure' && rulebook.kind === result.kind) {
    const { exposure, underlyingReturn, interest, fee, points } = result.move;
    return [
      ...(rulebook.underlying
        ? [{ name: nameOf(rulebook.underlying), held: exposure, part: exposure.times(underlyingReturn) }]
        : []),
      { name: 'Financing', part: interest },
      { name: 'Fees', part: fee.neg() },
      { name: 'Decrement', part: points.div(previous.level).neg() },
    ];
  }
  if (result.kind !== 'long-short' || previous.kind !== result.kind) return [];
  const { reset, cash, recent } = previous;
  const before = recent[recent.length - 1];
  const legs = result.legs.map(({ name, quantity, gain }, i) => {
    const gainBefore = quantity.times(before.legs[i].minus(reset.legs[i].times(cash).div(reset.cash)));
    return { name, held: quantity, part: gain.minus(gainBefore).div(before.gross) };
  });
  return [...legs, { name: 'Fees', part: result.move.fee.times(result.gross).div(before.gross).neg() }];
}
