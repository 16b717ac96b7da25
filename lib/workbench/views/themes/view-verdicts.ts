import type { Day } from '../../../engine/day';
import { authorize, may, type Person } from '../../base/access';
import { latestMatter } from '../../deciding/kind';
import { objectionsTo } from '../../deciding/tasks';
import { stampsOf } from '../../decisions/relevance/assess';
import { themeDesk } from '../../decisions/relevance/desks';
import { queueAt } from '../../decisions/relevance/queue';
import type { Queue } from '../../decisions/relevance/stored-queue';
import { themeListKind } from '../../decisions/theme-list/kind';
import { waitingList } from '../../decisions/theme-list/propose-list';
import { latestSubmission } from '../../record/proposals/proposal';
import { universeOf } from '../../record/themes/stored-universe';
import { companiesFor } from './find-companies';

export interface VerdictsView extends Queue {
  day: Day;
  mayAssess: boolean;
  /** For each company's form. */
  stamps: Record<string, string>;
  /** The sign-off that waits, and whether it is of the verdicts as they are now. */
  waiting?: { id: string; isCurrent: boolean };
  /** The last request, where it was rejected and has not been made again. */
  rejected?: { id: string; objections?: string };
  /** What the words that were looked for have found, outside the queue. */
  found: { id: string; name: string }[];
}

export async function viewVerdicts({
  actor,
  themeId,
  alsoId,
  find = '',
}: {
  actor: Person;
  themeId: string;
  alsoId?: string;
  find?: string;
}): Promise<VerdictsView> {
  authorize(actor, 'see what is not yet public');
  const desk = await themeDesk(themeId);
  const queue = await queueAt(desk, { also: alsoId ? [alsoId] : [], withNeighbours: true });
  const mayAssess = may(actor, 'assess relevance');
  const proposal = await waitingList(themeId);
  const matter = proposal && (await latestMatter(themeListKind, proposal));
  const refused = await waitingList(themeId, 'rejected');
  const submission = refused && (await latestSubmission(refused.id));
  return {
    ...queue,
    rejected: refused && submission && { id: refused.id, objections: await objectionsTo(submission) },
    day: desk.day,
    mayAssess,
    stamps: mayAssess ? stampsOf(queue) : {},
    waiting: matter && {
      id: matter.proposal.id,
      isCurrent:
        matter.content.verdicts.length === desk.verdicts.length &&
        (await themeListKind.differences(matter)).length === 0,
    },
    found: companiesFor(universeOf(desk.stored), find, 8, new Set()).map(({ id, name }) => ({ id, name })),
  };
}
