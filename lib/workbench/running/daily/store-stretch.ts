import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db, toDate, toJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import { markInEffect, openReview } from '../../decisions/review/review-lifecycle';
import { calculatedFrom, storeCalculated } from '../../record/indices/calculated';
import { asOf } from '../../record/indices/stored-index';
import { getProposal, moveTo } from '../../record/proposals/proposal';
import { stagesOf } from '../../record/reviews/stored-review';
import type { Stretch } from './calculate-stretch';
import type { RunBasis } from './run-basis';

/** Inside a change: publishes the levels, keeps the state, and moves on the decisions that the days touch. Returns the new working day. */
export async function storeStretch({ index, stored }: RunBasis, stretch: Stretch): Promise<Day> {
  const { id: indexId, rulebook, liveDate } = index;
  const calculated = calculatedFrom(stretch);
  const revision = await storeCalculated(index, calculated, stored.version);

  const [from, to] = [stretch.days[0][0].state.day, calculated.day];
  const period = from === to ? `for ${formatDay(from)}` : `from ${formatDay(from)} to ${formatDay(to)}`;
  await audit(SYSTEM, {
    action: from < liveDate ? 'levels.back-test' : 'levels.publish',
    indexId,
    summary: `${from < liveDate ? 'Back-tested' : 'Published'} the ${rulebook.name} ${period}`,
    details: { from, to, revision, marketVersion: stored.version, levelsHash: hashOf(calculated.levels) },
  });

  for (const { id, status, day } of stretch.decisions.all) {
    if (status === 'published' && day && day <= to) await moveTo('in_effect', SYSTEM, await getProposal(id));
  }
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
    if (result.rebalance?.step === 1) await markInEffect(index, result.rebalance.scheduledDay);
    for (const context of result.reviews) await openReview(asOf(index, context.selectionDay), context);
  }
  return calculated.workingDay;
}
