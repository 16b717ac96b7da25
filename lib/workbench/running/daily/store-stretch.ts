import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db, toDate, toJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import type { StoredDays } from '../../deciding/kind';
import { openReview } from '../../decisions/review/review-lifecycle';
import { calculatedFrom, storeCalculated } from '../../record/indices/calculated';
import { asOf } from '../../record/indices/stored-index';
import { moveTo } from '../../record/proposals/proposal';
import { stagesOf } from '../../record/reviews/stored-review';
import type { Stretch } from './calculate-stretch';
import type { RunBasis } from './run-basis';

/** Inside a change: moves on the published decisions that some days have carried out. */
export async function putIntoEffect(pending: RunBasis['pending'], days: StoredDays): Promise<void> {
  for (const [kind, own] of pending)
    for (const proposal of own)
      if (proposal.status === 'published' && kind.takesEffect?.(proposal, days))
        await moveTo('in_effect', SYSTEM, proposal);
}

/** Inside a change: publishes the levels, keeps the state, and moves on the decisions that the days touch. Returns the new working day. */
export async function storeStretch({ index, stored, pending }: RunBasis, stretch: Stretch): Promise<Day> {
  const { id: indexId, rulebook, liveDate } = index;
  const calculated = calculatedFrom(stretch);
  const revision = await storeCalculated(index, calculated, stored.version);

  const [from, to] = [stretch.days[0][0].state.day, calculated.day];
  const period = from === to ? `for ${formatDay(from)}` : `from ${formatDay(from)} to ${formatDay(to)}`;
  await audit(SYSTEM, {
    action: from < liveDate ? 'levels.back-test' : 'levels.publish',
    indexId,
    summary: `${from < liveDate ? 'Back-tested' : 'Published'} the ${rulebook.name} ${period}`,
    details: {
      from,
      to,
      revision,
      marketVersion: stored.version,
      edition: calculated.edition,
      levelsHash: hashOf(calculated.levels),
    },
  });

  const rebalanced = stretch.days.flatMap(([{ result }]) =>
    result.kind === 'basket' && result.rebalance?.step === 1 ? result.rebalance.scheduledDay : [],
  );
  await putIntoEffect(pending, { lastDay: to, rebalanced });
  for (const [{ result }] of stretch.days) {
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

    for (const context of result.reviews) await openReview(asOf(index, context.selectionDay), context);
  }
  return calculated.workingDay;
}
