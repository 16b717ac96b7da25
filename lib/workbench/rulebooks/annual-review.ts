import { addMonths, type Day } from '../../engine/day';
import { rulebookYaml } from '../../files/rulebooks/write-rulebook';
import type { RuleChange } from '../../wording/announcements/facts';
import { rulesPath } from '../../wording/paths';
import { ruleChanges } from '../../wording/rule-changes';
import { authorize, may, type Actor, type Person } from '../base/access';
import { audit } from '../base/audit';
import { change, db, toDate, toDay } from '../base/db';
import { conflict, invalid } from '../base/errors';
import { getIndex, type RulebookVersion, type StoredIndex } from '../record/indices/stored-index';
import type { Task } from '../tasks';

/** Home shows it this long before it is due. */
const NOTICE_MONTHS = 1;

export interface RulesView {
  index: StoredIndex;
  /** Newest first, each with what it changed. */
  versions: (RulebookVersion & { changes: RuleChange[] })[];
  reviews: { day: Day; rulebookVersion: number; conclusion: string; authorName: string }[];
  due: Day;
  yaml: string;
  mayChange: boolean;
  mayReview: boolean;
}

/** A year after the last one, or after the index went live. */
const dueAfter = (last: Date | null | undefined, { liveDate }: StoredIndex): Day =>
  addMonths(last ? toDay(last) : liveDate, 12);

export async function annualReviewTasks(actor: Person, indices: StoredIndex[]): Promise<Task[]> {
  const last = new Map(
    (await db().annualReview.groupBy({ by: 'indexId', _max: { day: true } })).map(({ indexId, _max }) => [
      indexId,
      _max.day,
    ]),
  );
  return indices.flatMap((index): Task[] => {
    const { id, rulebook, workingDay, run } = index;
    const due = dueAfter(last.get(id), index);
    if (
      run.status === 'ended' ||
      addMonths(workingDay, NOTICE_MONTHS) < due ||
      !may(actor, 'see what is not yet public', index)
    )
      return [];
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

export async function viewRules({ actor, indexId }: { actor: Actor; indexId: string }): Promise<RulesView> {
  authorize(actor, 'see indices');
  const index = await getIndex(indexId);
  const reviews = await db().annualReview.findMany({ where: { indexId }, orderBy: { id: 'desc' } });
  const live = index.run.status !== 'ended' && index.workingDay >= index.liveDate;
  return {
    index,
    versions: index.versions
      .map((each, i, all) => ({ ...each, changes: i > 0 ? ruleChanges(all[i - 1].rulebook, each.rulebook) : [] }))
      .reverse(),
    // A conclusion can name a change that is not yet announced.
    reviews: may(actor, 'see what is not yet public', index)
      ? reviews.map((review) => ({ ...review, day: toDay(review.day) }))
      : [],
    due: dueAfter(reviews.at(0)?.day, index),
    yaml: rulebookYaml(index.rulebook),
    mayChange: live && may(actor, 'propose', index),
    mayReview: live && may(actor, 'review a rulebook', index),
  };
}
