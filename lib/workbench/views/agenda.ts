import { compareText } from '../../engine/collections';
import { addDays, earlier, type Day } from '../../engine/day';
import { formatDay, someOf } from '../../wording/format';
import { dayPath, indexPath } from '../../wording/paths';
import { authorize, may, type Person } from '../base/access';
import { cachedView } from '../base/cache';
import { latestDay, today } from '../base/clock';
import { db } from '../base/db';
import { questionTasks } from '../deciding/comments';
import type { Agenda, Task, Trouble } from '../deciding/kind';
import { isWaiting } from '../deciding/pending';
import { tasksOf } from '../deciding/tasks';
import type { RunStatus } from '../generated/client';
import { kindOf, KINDS } from '../kinds/kinds';
import { isLate } from '../record/indices/shown-run';
import { findIndices, type StoredIndex } from '../record/indices/stored-index';
import { isUnsettled, statusesThat } from '../record/proposals/status';

/** An index that stands still for something that a person can settle. */
function runTasks(actor: Person, index: StoredIndex): Task[] {
  const { id, rulebook, run, workingDay: due } = index;
  const title = `${rulebook.name}: the level of ${formatDay(due)}`;
  if (run.status === 'stopped')
    return [
      {
        verb: 'See what stops it',
        title,
        path: indexPath(id),
        due,
        status: 'stopped',
        mine: may(actor, 'import data'),
      },
    ];
  if (!run.flags?.length) return [];
  const [verb, status] =
    run.status === 'held' ? (['Look at the flags', 'held'] as const) : (['See what is missing', 'incomplete'] as const);
  return [{ verb, status, title, path: dayPath(id, due), due, mine: may(actor, 'accept a flagged day', index) }];
}

/** One task for all the indices whose data has not come. */
function lateTasks(actor: Person, late: readonly StoredIndex[]): Task[] {
  if (late.length === 0) return [];
  const due = late.map(({ workingDay }) => workingDay).reduce(earlier);
  const mine = may(actor, 'import data');
  const title = `${someOf(
    late.map(({ rulebook }) => rulebook.name),
    2,
  )}: no data for ${formatDay(due)}`;
  return [
    { verb: 'Upload the data', title, path: mine ? '/data/upload' : '/data/coverage', due, status: 'overdue', mine },
  ];
}

const STANDSTILLS: Partial<Record<RunStatus, string>> = { stopped: 'has stopped', suspended: 'is suspended' };

function runTroubles({ id, rulebook, run }: StoredIndex): Trouble[] {
  const what = STANDSTILLS[run.status];
  return what ? [{ title: `The ${rulebook.name} ${what}`, message: run.message ?? '', path: indexPath(id) }] : [];
}

const URGENCIES = ['now', 'week', 'later'] as const;
export type Urgency = (typeof URGENCIES)[number];
export type RankedTask = Task & { urgency: Urgency };

export interface RankedAgenda extends Agenda {
  /** The most urgent first. */
  tasks: RankedTask[];
}

/** `day` is today, or in a workspace that works through the past, the earliest working day. */
function ranked({ tasks, troubles }: Agenda, day: Day): RankedAgenda {
  const urgencyOf = ({ status, due, path }: Task): Urgency =>
    due < day ||
    troubles.some((trouble) => trouble.path === path) ||
    ['overdue', 'held', 'incomplete', 'stopped'].includes(status)
      ? 'now'
      : due <= addDays(day, 7)
        ? 'week'
        : 'later';
  return {
    troubles,
    tasks: tasks
      .map((task) => ({ ...task, urgency: urgencyOf(task) }))
      .sort((a, b) => URGENCIES.indexOf(a.urgency) - URGENCIES.indexOf(b.urgency) || compareText(a.due, b.due)),
  };
}

async function agendaOf(actor: Person): Promise<RankedAgenda> {
  const all = await findIndices();
  const indices = all.filter((index) => may(actor, 'see what is not yet public', index));
  const now = await today();
  const late = indices.filter((index) => isLate(index, now));
  const agenda: Agenda = {
    tasks: [...indices.flatMap((index) => runTasks(actor, index)), ...lateTasks(actor, late)],
    troubles: all.flatMap(runTroubles),
  };
  const day =
    now ??
    all.flatMap(({ workingDay, run }) => (run.status === 'ended' ? [] : workingDay)).reduce(earlier, await latestDay());
  if (!may(actor, 'see what is not yet public')) return ranked(agenda, day);

  const unsettled = await db().proposal.findMany({
    where: {
      status: { in: statusesThat(isUnsettled) },
      OR: [{ indexId: null }, { indexId: { in: indices.map(({ id }) => id) } }],
    },
    orderBy: { createdAt: 'asc' },
  });
  for (const kind of KINDS) {
    // A rejected one holds nothing up, but its author has it back.
    const waiting = unsettled.filter(
      (proposal) => proposal.kind === kind.name && (isWaiting(kind, proposal.status) || proposal.status === 'rejected'),
    );
    const home = { actor, indices, waiting };
    const { tasks = [], troubles = [] } = (await kind.agenda?.(home)) ?? { tasks: await tasksOf(kind, home) };
    agenda.tasks.push(...tasks);
    agenda.troubles.push(...troubles);
  }
  agenda.tasks.push(...(await questionTasks(kindOf, { actor, indices })));
  return ranked(agenda, day);
}

/** What waits, for whom and by when, and what is late or broken. */
export async function viewAgenda({ actor }: { actor: Person }): Promise<RankedAgenda> {
  authorize(actor, 'see indices');
  return cachedView('agendas', [actor], () => agendaOf(actor));
}
