import { addDays, later, type Day } from '../../../engine/day';
import { holdAfter, reviewReached, type Halt } from '../../../engine/halts';
import type { Market } from '../../../engine/market/market';
import { isBasket } from '../../../engine/rulebook/kind';
import { formatDay, plural } from '../../../wording/format';
import { eventFormPath } from '../../../wording/paths';
import { may } from '../../base/access';
import { invalid } from '../../base/errors';
import {
  differing,
  summaryAsVoted,
  waitingFor,
  type ComingRun,
  type Hold,
  type Home,
  type Kind,
  type Task,
} from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { tasksOf } from '../../deciding/tasks';
import { ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { liveMarketOf } from '../../record/market/live-market';
import { loadCalendars, loadMarket } from '../../record/market/load-market';
import { HALT, haltContent, haltsOf, longHaltsOf, type StandingHalt } from './halts-of';

/** The day on which a halt reaches the length at which the level waits. */
const heldOn = (market: Market, { id, since, rule, keptAt }: StandingHalt): Day =>
  market.calendars.get(market.listing(id).security.exchange).shift(since, holdAfter(rule, keptAt));

async function haltHolds({ index, market, dataEnd }: ComingRun): Promise<Hold[]> {
  const { rulebook, workingDay, liveDate } = index;
  if (!isBasket(rulebook) || !rulebook.halts) return [];
  const holds = (await haltsOf(index, market)).flatMap((halt) => {
    const [listing, day] = [market.listing(halt.id), heldOn(market, halt)];
    return halt.isLeaving || listing.lastCloseDay(day) !== halt.since || listing.exitBy(day)
      ? []
      : waitingFor(
          `the committee to remove or keep ${halt.name}, which has had no close since ${formatDay(halt.since)}`,
          day,
        );
  });
  // A run that catches up looks again before a halt that has yet to begin could get that long.
  const again = addDays(later(workingDay, liveDate), Math.max(1, rulebook.halts.removeAfter - 1));
  return again <= dataEnd ? [...holds, waitingFor('another look at its halts', again)] : holds;
}

async function haltTasks({ actor, indices }: Home): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const index of indices)
    for (const halt of await longHaltsOf(index)) {
      const { id, name, rule, days, keptAt, isProposed } = halt;
      if (isProposed || reviewReached(rule, days) <= keptAt) continue;
      const isHeld = days >= holdAfter(rule, keptAt);
      const day = isHeld
        ? index.workingDay
        : (await loadCalendars())
            .get(index.rulebook.calendar)
            .shift(index.workingDay, Math.max(0, index.rulebook.notice.adjustment - 1));
      tasks.push({
        verb: 'Remove or keep it',
        title: `${index.rulebook.name}: ${name} has had no close for ${plural(days, 'open day')}`,
        path: `${eventFormPath(index.id)}?${new URLSearchParams({ event: 'remove', id, day, price: '0' })}`,
        due: later(index.workingDay, heldOn(await liveMarketOf(index), halt)),
        status: isHeld ? 'held' : 'due',
        mine: may(actor, 'propose', index),
      });
    }
  return tasks;
}

/** To remove a halted component is an extraordinary change. This is the other answer. */
export const haltKind: Kind<Halt> = {
  name: HALT,
  content: haltContent,
  decidedBy: 'committee',
  namesCompanies: true,
  lapsesAtEnd: true,
  isSameMatter: (one, other) => one.id === other.id && one.since === other.since,
  async differences({ proposal, content: { id, since } }) {
    const index = await ownIndexOf(proposal);
    const halt = (await haltsOf(index)).find((each) => each.id === id && each.since === since);
    const name = (await loadMarket()).market.listing(id).security.name;
    return halt && !halt.isLeaving ? [] : differing(name, 'Its halt', 'goes on', 'is over, or it leaves the index');
  },
  holds: (_pending, run) => haltHolds(run),

  form: async ({ proposal, content }) => ({
    path: eventFormPath(proposal.indexId ?? ''),
    values: { event: 'keep', id: content.id },
  }),
  revocation: { instead: 'To change that, propose its removal.' },
  task: { vote: 'Vote' },
  agenda: async (home) => ({ tasks: [...(await tasksOf(haltKind, home)), ...(await haltTasks(home))] }),
  registers: { discretion: summaryAsVoted },
};

export async function prepareKeeping(index: StoredIndex, id: string): Promise<Prepared<Halt>> {
  const halt = (await longHaltsOf(index)).find((each) => each.id === id);
  if (!halt) throw invalid('Choose a component that has been halted for long.');
  const { name, since, days, rule } = halt;
  const next = days - (days % rule.reviewEvery) + rule.reviewEvery;
  return {
    kind: haltKind,
    index,
    title: `${index.rulebook.name}: ${name} stays, after ${plural(days, 'day')} without a close`,
    day: index.workingDay,
    content: { id, since, days },
    sheet: {
      summary: `${name} has had no close since ${formatDay(since)}. It stays in the ${index.rulebook.name} at that close, and the committee is asked again after ${plural(Math.min(next, holdAfter(rule, days)), 'open day')} without one.`,
      warnings:
        days >= rule.removeAfter ? [`The rules expect its removal after ${plural(rule.removeAfter, 'open day')}.`] : [],
      tables: [],
    },
  };
}
