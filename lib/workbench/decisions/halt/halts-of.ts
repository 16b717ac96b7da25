import { z } from 'zod';
import { earlier, later } from '../../../engine/day';
import { haltOf, reviewReached, type Halt } from '../../../engine/halts';
import type { Market } from '../../../engine/market/market';
import { isBasket } from '../../../engine/rulebook/kind';
import type { HaltRule } from '../../../engine/rulebook/schema';
import { db, fromJson, toDay } from '../../base/db';
import { componentsOf } from '../../record/indices/levels';
import type { StoredIndex } from '../../record/indices/stored-index';
import { liveMarketOf } from '../../record/market/live-market';
import { isBinding, statusesThat } from '../../record/proposals/status';
import { text } from '../../record/shapes';

/** The committee keeps a component through a halt, at the length that it had then. */
export const haltContent = z.object({ id: text, since: text, days: z.int() });

export const HALT = 'halt';

/** A halted component, with what the committee has made of it. */
export interface StandingHalt extends Halt {
  name: string;
  rule: HaltRule;
  /** The length at which the committee last decided to keep it, or 0. */
  keptAt: number;
  /** Its removal is approved. */
  isLeaving: boolean;
  /** Its removal, or keeping it, is under a vote. */
  isProposed: boolean;
}

/** The components that have no close as of the working day, or of the last level where the data ends there. */
export async function haltsOf(index: StoredIndex, known?: Market): Promise<StandingHalt[]> {
  const { id: indexId, rulebook, lastDay, workingDay, liveDate, run } = index;
  const rule = isBasket(rulebook) ? rulebook.halts : undefined;
  if (!rule || !lastDay || workingDay < liveDate || run.status === 'ended') return [];
  const stale = (await componentsOf(indexId)).filter(({ priceDay }) => priceDay && priceDay < lastDay);
  if (stale.length === 0) return [];

  const market = known ?? (await liveMarketOf(index));
  const day = earlier(workingDay, later(lastDay, market.lastPriceDay ?? lastDay));
  const decided = await db().submission.findMany({
    where: {
      proposal: {
        indexId,
        kind: { in: [HALT, 'extraordinary'] },
        status: { in: ['submitted', ...statusesThat(isBinding)] },
      },
    },
    select: { content: true, proposal: { select: { kind: true, status: true, day: true } } },
  });
  return stale.flatMap(({ id, name }) => {
    const halt = haltOf(market, id, day);
    if (!halt) return [];
    const own = decided.filter(
      ({ content, proposal }) =>
        Reflect.get(Object(content), 'id') === id && toDay(proposal.day ?? new Date(0)) > halt.since,
    );
    const binding = own.filter(({ proposal }) => isBinding(proposal.status));
    const kept = binding
      .filter(({ proposal }) => proposal.kind === HALT)
      .map(({ content }) => fromJson(haltContent, content).days);
    return {
      ...halt,
      name,
      rule,
      keptAt: Math.max(0, ...kept),
      isLeaving: binding.length > kept.length,
      isProposed: own.length > binding.length,
    };
  });
}

/** Those that have gone on for long enough that the committee may act on them, whatever its other discretion. */
export const longHaltsOf = async (index: StoredIndex): Promise<StandingHalt[]> =>
  (await haltsOf(index)).filter(({ rule, days, isLeaving }) => !isLeaving && reviewReached(rule, days) > 0);
