import { addMonths, type Day } from '../../../engine/day';
import { rulesPath } from '../../../wording/paths';
import { authorize, may, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, toDate, toDay } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import type { Task } from '../../deciding/kind';
import { getIndex, type StoredIndex } from '../../record/indices/stored-index';

/** Home shows it this long before it is due. */
const NOTICE_MONTHS = 1;

/** A year after the last one, or after the index went live. */
export const dueAfter = (last: Date | null | undefined, { liveDate }: StoredIndex): Day =>
  addMonths(last ? toDay(last) : liveDate, 12);

export async function annualReviewTasks(actor: Person, indices: readonly StoredIndex[]): Promise<Task[]> {
  const last = new Map(
    (await db().annualReview.groupBy({ by: 'indexId', _max: { day: true } })).map(({ indexId, _max }) => [
      indexId,
      _max.day,
    ]),
  );
  return indices.flatMap((index): Task[] => {
    const { id, rulebook, workingDay, run } = index;
    const due = dueAfter(last.get(id), index);
    if (run.status === 'ended' || addMonths(workingDay, NOTICE_MONTHS) < due) return [];
    return [
      {
        verb: 'Review the rules',
        title: `${rulebook.name}: annual review of the rules`,
        path: rulesPath(id),
        due,
        status: workingDay > due ? 'overdue' : 'due',
        mine: may(actor, 'review a rulebook', index),
      },
    ];
  });
}

export function recordAnnualReview({
  actor,
  indexId,
  conclusion,
}: {
  actor: Person;
  indexId: string;
  conclusion: string;
}): Promise<void> {
  return change(async () => {
    const index = await getIndex(indexId);
    authorize(actor, 'review a rulebook', index);
    const { rulebook, rulebookVersion, workingDay, liveDate } = index;
    if (workingDay < liveDate) throw conflict('The first review can be recorded once the index is live.');
    if (!conclusion.trim()) throw invalid('Say what was looked at, and what was concluded.');
    await db().annualReview.create({
      data: { indexId, day: toDate(workingDay), rulebookVersion, conclusion, authorName: actor.name },
    });
    await audit(actor, {
      action: 'rulebook.review',
      indexId,
      summary: `Recorded the annual review of version ${rulebookVersion} of the rules of the ${rulebook.name}`,
      reason: conclusion,
      details: { day: workingDay, rulebookVersion },
    });
  });
}
