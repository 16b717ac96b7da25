import type { Position } from '../../engine/basket/valuation';
import type { DayResult, IndexState } from '../../engine/calculator';
import type { SecurityRow } from '../../engine/market/rows';
import type { Stored } from '../../engine/stored';
import { formatDay } from '../../wording/format';
import { SYSTEM } from '../access';
import { audit } from '../audit';
import { db, toDate, toJson } from '../db';
import { hashOf } from '../hash';
import { markInEffect, openReview } from '../reviews/review-lifecycle';
import { stagesOf } from '../reviews/stored-review';
import type { Stretch } from './calculate-stretch';
import type { RunBasis } from './run-basis';

/** A component at the last close, as pages show it. */
export type Component = Stored<Position> & Pick<SecurityRow, 'name' | 'currency' | 'country' | 'sector'>;

function componentsOf({ calculator: { basket, market } }: Stretch, state: IndexState): unknown[] {
  if (!basket || state.kind !== 'basket') return [];
  return basket.valuation.positions(state.holdings, state.day).map((position) => {
    const { name, currency, country, sector } = market.listing(position.id).security;
    return { ...position, name, currency, country, sector };
  });
}

/** Selections and reviews have tables of their own. */
function reasonsOf(result: DayResult): object {
  if (result.kind !== 'basket') return result;
  const { rebalance, adjustments, removals } = result;
  return { kind: result.kind, rebalance, adjustments, removals };
}

/** Inside a change: publishes the levels, keeps the state, and opens or closes the reviews that the days touch. */
export async function storeStretch({ index, marketVersion }: RunBasis, stretch: Stretch): Promise<void> {
  const { id: indexId, rulebook, rulebookVersion, liveDate } = index;
  const { variants, days, calculator } = stretch;
  const levels = days.flatMap((steps) =>
    steps.map(({ result }, i) => ({
      variant: variants[i],
      day: toDate(result.day),
      level: result.level.toFixed(),
      divisor: result.kind === 'basket' ? result.divisor?.toFixed() : undefined,
      backTested: result.day < liveDate,
    })),
  );
  const reasons = days.flat().map(({ result }) => toJson(reasonsOf(result)));
  await db().level.createMany({
    data: levels.map((level, i) => ({ ...level, indexId, marketVersion, rulebookVersion, reasons: reasons[i] })),
  });

  const last = days[days.length - 1];
  const { state } = last[0];
  await db().checkpoint.create({
    data: {
      indexId,
      day: toDate(state.day),
      workingDay: toDate(calculator.dayAfter(state)),
      states: toJson(Object.fromEntries(last.map((step, i) => [variants[i], step.state]))),
      components: toJson(componentsOf(stretch, state)),
    },
  });

  const first = days[0][0].state.day;
  const period =
    first === state.day ? `for ${formatDay(first)}` : `from ${formatDay(first)} to ${formatDay(state.day)}`;
  await audit(SYSTEM, {
    action: first < liveDate ? 'levels.back-test' : 'levels.publish',
    indexId,
    summary: `${first < liveDate ? 'Back-tested' : 'Published'} the ${rulebook.name} ${period}`,
    details: { from: first, to: state.day, marketVersion, rulebookVersion, levelsHash: hashOf(levels) },
  });

  for (const [{ result }] of days) {
    if (result.kind !== 'basket') continue;
    for (const { plan, candidates } of result.selections) {
      await db().backTestedSelection.create({
        data: {
          indexId,
          selectionDay: toDate(plan.selectionDay),
          plan: toJson(plan),
          stages: toJson(stagesOf(candidates)),
        },
      });
    }
    if (result.rebalance?.step === 1) await markInEffect(index, result.rebalance.scheduledDay);
    for (const context of result.reviews) await openReview(index, context);
  }
}
