import { compareText } from '../../engine/collections';
import { formatDay } from '../../wording/format';
import { dayPath, indexPath } from '../../wording/paths';
import { authorize, may, type Person } from '../base/access';
import { cachedView } from '../base/cache';
import { db } from '../base/db';
import type { Agenda, Task, Trouble } from '../deciding/kind';
import { isWaiting } from '../deciding/pending';
import { tasksOf } from '../deciding/tasks';
import type { RunStatus } from '../generated/client';
import { KINDS } from '../kinds/kinds';
import { findIndices, type StoredIndex } from '../record/indices/stored-index';
import { isAnnounced, statusesThat } from '../record/proposals/status';

/** A day that is held back. */
function runTasks(actor: Person, index: StoredIndex): Task[] {
  const { id, rulebook, run, workingDay } = index;
  if (run.status !== 'held') return [];
  return [
    {
      verb: 'Look at the flags',
      title: `${rulebook.name}: the level of ${formatDay(workingDay)}`,
      path: dayPath(id, workingDay),
      due: workingDay,
      status: 'held',
      mine: may(actor, 'accept a flagged day', index),
    },
  ];
}

const STANDSTILLS: Partial<Record<RunStatus, string>> = { stopped: 'has stopped', suspended: 'is suspended' };

function runTroubles({ id, rulebook, run }: StoredIndex): Trouble[] {
  const what = STANDSTILLS[run.status];
  return what ? [{ title: `The ${rulebook.name} ${what}`, message: run.message ?? '', path: indexPath(id) }] : [];
}

async function agendaOf(actor: Person): Promise<Agenda> {
  const all = await findIndices();
  const indices = all.filter((index) => may(actor, 'see what is not yet public', index));
  const agenda: Agenda = {
    tasks: indices.flatMap((index) => runTasks(actor, index)),
    troubles: all.flatMap(runTroubles),
  };
  if (!may(actor, 'see what is not yet public')) return agenda;

  const unannounced = await db().proposal.findMany({
    where: {
      status: { notIn: statusesThat(isAnnounced) },
      OR: [{ indexId: null }, { indexId: { in: indices.map(({ id }) => id) } }],
    },
    orderBy: { createdAt: 'asc' },
  });
  for (const kind of KINDS) {
    const waiting = unannounced.filter((proposal) => proposal.kind === kind.name && isWaiting(kind, proposal.status));
    const home = { actor, indices, waiting };
    const { tasks = [], troubles = [] } = (await kind.agenda?.(home)) ?? { tasks: await tasksOf(kind, home) };
    agenda.tasks.push(...tasks);
    agenda.troubles.push(...troubles);
  }
  agenda.tasks.sort((a, b) => compareText(a.due, b.due));
  return agenda;
}

/** What waits, for whom and by when, and what is late or broken. */
export async function viewAgenda({ actor }: { actor: Person }): Promise<Agenda> {
  authorize(actor, 'see indices');
  return cachedView('agendas', [actor], () => agendaOf(actor));
}
