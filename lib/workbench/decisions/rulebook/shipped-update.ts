import { addMonths } from '../../../engine/day';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { builtInIds, loadEarlierRulebook, loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { shippedUpdatePath } from '../../../wording/paths';
import { db, processCache } from '../../base/db';
import type { Home, Task } from '../../deciding/kind';
import { prepares } from '../../deciding/tasks';
import { carryOver } from './carry-over';

/** Each built-in rulebook as the first release shipped it, and as it is now. */
const shippedPairs = (): [earlier: Rulebook, present: Rulebook][] =>
  processCache('shipped-rulebooks', () =>
    builtInIds().map((id) => [loadEarlierRulebook(id).rulebook, loadShippedRulebook(id).rulebook]),
  );

/** Some rules with what has been mended since in the built-in rulebook of their id. None where they have all of that. */
export function shippedUpdateOf(rulebook: Rulebook): { rules: Partial<Rulebook>; clashes: string[] } | undefined {
  const [earlier, present] =
    shippedPairs().find(
      ([{ id, guideline }]) => id === rulebook.id && guideline?.title === rulebook.guideline?.title,
    ) ?? [];
  // Every present one says who amends it and no earlier one does, so rules that say so have had their say on the rest.
  return earlier && present && !rulebook.committee.amendments ? carryOver(earlier, present, rulebook) : undefined;
}

/** Until a change of rules has been proposed that takes it up. */
export async function shippedUpdateTasks({ actor, indices }: Home): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const index of indices) {
    const { id, rulebook, workingDay, liveDate, run, versions } = index;
    if (run.status === 'ended' || workingDay < liveDate || !shippedUpdateOf(versions[versions.length - 1].rulebook))
      continue;
    const content = { path: ['rulebook', 'committee', 'amendments'], string_contains: '' };
    if (await db().submission.count({ where: { proposal: { indexId: id, kind: 'rulebook' }, content } })) continue;
    tasks.push({
      verb: 'Look at the new rules',
      title: `${rulebook.name}: its built-in rulebook has been corrected`,
      path: shippedUpdatePath(id),
      due: addMonths(workingDay, 1),
      status: 'due',
      mine: prepares(actor, index, undefined),
    });
  }
  return tasks;
}
