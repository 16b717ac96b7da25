import type { Day } from '../../../engine/day';
import { variantsOf } from '../../../engine/rulebook/family';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { invalid } from '../../base/errors';
import {
  DATED,
  datedDifferences,
  dayOfProposal,
  eventForm,
  knockOn,
  preparedInWords,
  revokedWith,
  shortNotice,
} from '../../deciding/dated-kind';
import type { Kind } from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { decisionsOf, isSuspendedOn, terminationContent } from '../../record/indices/decisions';
import { levelsOf } from '../../record/indices/levels';
import { queueRun } from '../../record/indices/runs';
import { ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { loadCalendars } from '../../record/market/load-market';
import { moveTo } from '../../record/proposals/proposal';

const isLive = ({ workingDay, liveDate }: StoredIndex): boolean => workingDay >= liveDate;

const lastLevelDay = async (index: StoredIndex): Promise<Day> =>
  (await levelsOf(index, variantsOf(index.rulebook)[0], 1)).at(0)?.day ?? index.workingDay;

export const terminationKind: Kind<{ lastDay: Day }> = {
  ...DATED,
  name: 'termination',
  content: terminationContent,
  decidedBy: 'oversight',
  // Unlike any other decision, it can be for a day that has its level already.
  async differences(matter) {
    const index = await ownIndexOf(matter.proposal);
    const isAhead = !isLive(index) || dayOfProposal(matter.proposal) >= (await lastLevelDay(index));
    return datedDifferences(matter, isAhead);
  },
  holds: (pending, run) => DATED.holds(pending, run).map((hold) => ({ ...hold, always: true })),
  // The public has never seen an index that is not live.
  announces: async (matter) => (isLive(await ownIndexOf(matter.proposal)) ? DATED.announces(matter) : []),
  async onApproved({ proposal }) {
    const index = await ownIndexOf(proposal);
    if (!isLive(index)) await moveTo('in_effect', SYSTEM, proposal);
    await queueRun(index.id);
  },
  async caution({ proposal }) {
    const index = await ownIndexOf(proposal);
    const day = formatDay(dayOfProposal(proposal));
    return isLive(index)
      ? `Once this is announced, the ${index.rulebook.name} ends with its level of ${day}. An index that has ended cannot be started again.`
      : `The ${index.rulebook.name} ends at once, and cannot be started again.`;
  },
  form: async ({ proposal }) => eventForm(proposal, { event: 'end' }),
  revocation: revokedWith((name, day) => `The ${name} does not end, and goes on after ${day}.`),
  task: { vote: 'Decide' },
};

/** An index that is suspended, or not live, ends on the last level that it has. */
export async function prepareTermination(index: StoredIndex, wanted: Day): Promise<Prepared> {
  const [decisions, last] = [await decisionsOf(index, index.workingDay), await lastLevelDay(index)];
  const calendar = (await loadCalendars()).get(index.rulebook.calendar);
  if (wanted < last || !calendar.isOpen(wanted)) throw invalid(`Choose a calculation day from ${formatDay(last)} on.`);
  let day = isLive(index) ? wanted : last;
  while (isSuspendedOn(decisions, day)) day = calendar.shift(day, -1);
  const why = isLive(index)
    ? `${formatDay(wanted)} lies in a market disruption, and has no level.`
    : 'It is not live yet.';
  return preparedInWords(terminationKind, index, {
    what: 'termination',
    day,
    content: { lastDay: day },
    announced: { kind: 'termination', byRule: false },
    summary: `The ${index.rulebook.name} ends with its level of ${formatDay(day)}. Its history stays available.`,
    warnings: [
      ...(day === wanted ? [] : [`${why} So it ends on the last day that has a level.`]),
      ...(isLive(index) ? shortNotice(index, calendar, day) : []),
      ...(await knockOn(index, 'will stop')),
    ],
  });
}
