import { basketOf, type Basket } from '../../../engine/basket/basket';
import { nextOpen } from '../../../engine/basket/next-open';
import type { BasketState } from '../../../engine/basket/state';
import { calculate } from '../../../engine/calculate';
import type { IndexState } from '../../../engine/calculator';
import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { fixed } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { total } from '../../../engine/market/returns';
import { partsOfKind, type LevelKind, type RulebookFamily } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import { isExpected } from '../../base/errors';
import type { LevelPoint } from '../../record/indices/performance';
import { testedReview, type TestedReview } from './tested-reviews';

/** What some rules alone would have made of the past. Its figures are statistics. */
export interface History {
  levels: LevelPoint[];
  selections: { day: Day; weights: Record<string, number> }[];
  reviews: TestedReview[];
  /** One way, at each rebalance. */
  turnover: { day: Day; value: number }[];
  /** What stopped the rules after these days. */
  problem?: string;
  /** What they passed over, where a live index would ask someone. */
  warnings: string[];
}

const nothingYet = (): Omit<History, 'levels'> => ({ selections: [], reviews: [], turnover: [], warnings: [] });

function turnoverAt(basket: Basket, close: BasketState): number {
  const change = new Map<string, number>();
  for (const [sign, { holdings }] of [
    [-1, close],
    [1, nextOpen(basket, close).afterClose],
  ] as const)
    for (const { id, weight } of basket.valuation.positions(holdings, close.day))
      change.set(id, (change.get(id) ?? 0) + sign * weight.toNumber());
  return total([...change.values()].map(Math.abs)) / 2;
}

/** Calls `onDay` after each level. For a `kind` other than the first, it gives the levels alone. */
export async function historyOf(
  family: RulebookFamily,
  market: Market,
  onDay: () => Promise<void>,
  kind?: LevelKind,
): Promise<History> {
  const history: History = { ...nothingYet(), levels: [] };
  const basket = !kind && isBasket(family.rulebook) ? basketOf(family.rulebook, market) : undefined;
  let previous: IndexState | undefined;
  try {
    for (const { result, state } of calculate(family, market, {
      ...(kind && partsOfKind(kind)),
      onWarning: (warning) => history.warnings.push(warning),
    })) {
      history.levels.push({ day: result.day, level: fixed(result.level, family.rulebook.decimals.level) });
      if (basket && result.kind === 'basket') {
        for (const { plan } of result.selections)
          history.selections.push({
            day: plan.selectionDay,
            weights: Object.fromEntries(plan.targets.map(({ id, weight }) => [id, weight.toNumber()])),
          });
        if (result.rebalance && previous?.kind === 'basket') {
          const value = turnoverAt(basket, previous);
          const review = history.reviews.findLast(({ rebalanceDay }) => rebalanceDay <= (previous?.day ?? ''));
          history.turnover.push({ day: previous.day, value });
          if (review) review.turnover = (review.turnover ?? 0) + value;
        }
        history.reviews.push(...result.selections.map(({ plan }) => testedReview(basket, plan)));
      }
      previous = state;
      await onDay();
    }
  } catch (error) {
    if (!isExpected(error)) throw error;
    history.problem = error.message;
  }
  return history;
}

export function historyOfSeries({ data: { series = [] } }: Market, name: string): History {
  const rows = series.filter((row) => row.series === name).sort((a, b) => compareText(a.date, b.date));
  return rows.every(({ value }) => Number(value) > 0)
    ? { ...nothingYet(), levels: rows.map(({ date, value }) => ({ day: date, level: value })) }
    : { ...nothingYet(), levels: [], problem: 'It is not always above 0, so it has no returns to compare.' };
}
