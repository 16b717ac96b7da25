import { addDays, later, type Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { eventFormPath } from '../../../wording/paths';
import { may, type Person } from '../../base/access';
import { today } from '../../base/clock';
import { db } from '../../base/db';
import { DATED, eventForm, knockOn, preparedInWords, revokedWith } from '../../deciding/dated-kind';
import type { Hold, Kind, Task } from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { tasksOf } from '../../deciding/tasks';
import { decisionsOf, disruptionContent, openDisruption, type Disruption } from '../../record/indices/decisions';
import { queueRun } from '../../record/indices/runs';
import { dataEndOf, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { isAnnounced } from '../../record/proposals/status';
import { resumptionKind } from '../resumption/kind';

/** A disruption that has gone on for as long as the rulebook allows. */
async function overdueTask(actor: Person, index: StoredIndex): Promise<Task[]> {
  const { id, rulebook, run, workingDay } = index;
  const disruption =
    run.status !== 'idle' && run.status !== 'ended' && openDisruption(await decisionsOf(index, workingDay));
  if (
    !disruption ||
    (await db().proposal.count({ where: { indexId: id, kind: resumptionKind.name, status: 'submitted' } }))
  )
    return [];
  const { market } = await loadMarket();
  const calendar = market.calendars.get(rulebook.calendar);
  const { days, then } = rulebook.disruption;
  // The index's own working day stands still, so the days are counted by the data, or by the clock where none comes.
  if (later(await dataEndOf(index, market), (await today()) ?? '') < calendar.shift(disruption.from, days - 1))
    return [];
  const due = calendar.shift(disruption.from, days);
  return [
    {
      verb: 'Decide how to go on',
      title: `${rulebook.name}: disrupted for ${days} trading days`,
      path: `${eventFormPath(id)}?event=${then === 'last-prices' ? then : 'resume'}&day=${due}`,
      due,
      status: 'suspended',
      mine: may(actor, 'propose', index),
    },
  ];
}

const suspension = ({ from }: Disruption): Hold => ({
  upTo: addDays(from, -1),
  status: 'suspended',
  always: true,
  message: `Suspended by a market disruption from ${formatDay(from)}.`,
});

export const disruptionKind: Kind<Disruption> = {
  ...DATED,
  name: 'disruption',
  content: disruptionContent,
  holds(pending, run) {
    const open = openDisruption(run.decisions);
    return [...(open ? [suspension(open)] : []), ...DATED.holds(pending, run)];
  },
  form: async ({ proposal }) => eventForm(proposal, { event: 'disrupt' }),
  revocation: revokedWith(
    (name, day) => `The ${name} is not suspended, and has a level for each calculation day from ${day} on.`,
    {
      async obstacle({ proposal, content }) {
        const index = await ownIndexOf(proposal);
        const { disruptions } = await decisionsOf(index);
        const reached = later(await dataEndOf(index, (await loadMarket()).market), (await today()) ?? '');
        if (isAnnounced(proposal.status) && content.from < reached)
          return 'It has kept a day from having a level already. Propose to resume instead, which can be from its first day.';
        const isResumed = disruptions.some(({ from, resumesOn }) => from === content.from && resumesOn);
        return isResumed ? 'Its resumption is decided already. Revoke that first.' : undefined;
      },
    },
  ),
  onApproved: ({ proposal }) => queueRun(proposal.indexId ?? ''),
  async agenda(home) {
    const tasks = await tasksOf(disruptionKind, home);
    for (const index of home.indices) tasks.push(...(await overdueTask(home.actor, index)));
    return { tasks };
  },
};

export const prepareDisruption = async (index: StoredIndex, day: Day): Promise<Prepared> =>
  preparedInWords(disruptionKind, index, {
    what: 'market disruption',
    day,
    content: { from: day },
    announced: { kind: 'disruption' },
    summary: `Because of a market disruption, no level of the ${index.rulebook.name} is published from ${formatDay(day)} until further notice.`,
    warnings: await knockOn(index, 'will wait'),
  });
