import * as z from 'zod';
import type { Calendar } from '../../engine/calendar/calendar';
import type { Day } from '../../engine/day';
import type { Announced } from '../../wording/announcements/facts';
import { formatDay, plural } from '../../wording/format';
import { eventFormPath, proposalPath } from '../../wording/paths';
import { db, toDay } from '../base/db';
import { storedAnnounced } from '../record/announcements/stored-facts';
import type { DayFlag } from '../record/indices/day-flag';
import { builtOn, findIndices, ownIndexOf, versionOn, type StoredIndex } from '../record/indices/stored-index';
import { frozenInputs, type Proposal } from '../record/proposals/proposal';
import { isBinding, statusesThat } from '../record/proposals/status';
import type { Draft } from './draft-announcement';
import {
  summaryAsVoted,
  waitingFor,
  type ComingDay,
  type ComingRun,
  type Difference,
  type FilledForm,
  type Hold,
  type Kind,
  type Matter,
  type Pending,
  type Revoking,
} from './kind';
import type { Prepared } from './propose';

/** The first day whose level a proposal bears on. */
export const dayOfProposal = ({ day }: Proposal): Day => (day ? toDay(day) : '');

/** Holds the day of a proposal that is due and still under a vote. */
export const undecidedFlag = ({ id, title }: Proposal): DayFlag => ({
  key: `undecided ${id}`,
  message: `“${title}” is due, and still waits for approval.`,
  path: proposalPath(id),
});

/** `isAhead` says whether its day is still to come, where that is not simply so from the working day on. */
export async function datedDifferences({ proposal, submission }: Matter, isAhead?: boolean): Promise<Difference[]> {
  const index = await ownIndexOf(proposal);
  const { workingDay, rulebook, run } = index;
  const day = dayOfProposal(proposal);
  const changed = (what: string, was: string, now: string): Difference[] => [
    { subject: rulebook.name, what, was, now },
  ];
  if (run.status === 'ended') return changed('Status', 'running', 'ended');
  if (!(isAhead ?? day >= workingDay)) return changed('Its day', formatDay(day), 'has passed');
  const { rulesVersion } = await frozenInputs(z.object({ rulesVersion: z.int().optional() }), submission);
  const [was, now] = [index.versions.find(({ version }) => version === rulesVersion), versionOn(index, day)];
  if (was && was.hash !== now.hash) return changed('Its rules', `version ${was.version}`, `version ${now.version}`);
  // Each was worked out without the other, so one could undo or repeat what the other does.
  const { indexId, kind, id } = proposal;
  const rival = await db().proposal.findFirst({
    where: {
      indexId,
      kind,
      id: { not: id },
      submissions: { some: { votes: { some: { at: { gt: submission.at } } } } },
      status: { in: statusesThat(isBinding) },
    },
  });
  return rival ? changed('Decided since', 'nothing', rival.title) : [];
}

/** What its preview said that the announcement would. */
export async function announcedAsPreviewed({ proposal, submission }: Matter): Promise<Draft> {
  const { announced } = await frozenInputs(z.object({ announced: storedAnnounced }), submission);
  return { index: await ownIndexOf(proposal), announced, effectiveDay: dayOfProposal(proposal) };
}

/** Nothing takes effect unannounced. */
const holds = (pending: readonly Pending[], { index }: ComingRun): Hold[] =>
  pending
    .filter(({ indexId, status }) => indexId === index.id && status === 'approved')
    .map((proposal) => waitingFor(`the announcement of “${proposal.title}”`, dayOfProposal(proposal)));

const flags = (pending: readonly Pending[], { day }: ComingDay): DayFlag[] =>
  pending.filter((proposal) => proposal.status === 'submitted' && dayOfProposal(proposal) <= day).map(undecidedFlag);

/** What the kinds share that decide something for one index from a coming day on. */
export const DATED = {
  decidedBy: 'committee',
  lapsesAtEnd: true,
  differences: (matter) => datedDifferences(matter),
  holds,
  flags,
  announces: async (matter) => [await announcedAsPreviewed(matter)],
  takesEffect: (proposal, { lastDay }) => dayOfProposal(proposal) <= lastDay,
  task: { vote: 'Vote' },
  registers: { discretion: summaryAsVoted },
} satisfies Omit<Kind, 'name' | 'content' | 'revocation'>;

/** Revoking one that is for the proposal's own day. */
export const revokedWith = <Content>(
  effect: (indexName: string, day: string) => string,
  more?: Pick<Revoking<Content>, 'obstacle' | 'onRevoked'>,
): Revoking<Content> => ({
  effect: async ({ proposal }) =>
    effect((await ownIndexOf(proposal)).rulebook.name, formatDay(dayOfProposal(proposal))),
  dayOf: async (proposal) => dayOfProposal(proposal),
  ...more,
});

/** The form for decisions between reviews. */
export const eventForm = (proposal: Proposal, values: FilledForm['values']): FilledForm => ({
  path: eventFormPath(proposal.indexId ?? ''),
  values: { day: dayOfProposal(proposal), ...values },
});

/** A decision with no table of figures. */
export const preparedInWords = <Content>(
  kind: Kind<Content>,
  index: StoredIndex,
  {
    what,
    summary,
    warnings = [],
    ...rest
  }: { what: string; summary: string; warnings?: string[]; day: Day; content: NoInfer<Content>; announced: Announced },
): Prepared<Content> => ({
  ...rest,
  kind,
  index,
  title: `${index.rulebook.name}: ${what}`,
  sheet: { summary, warnings, tables: [] },
});

/** A warning for each index that is built on this one. */
export const knockOn = async ({ id }: StoredIndex, effect: string): Promise<string[]> =>
  builtOn(await findIndices(), id).map(({ rulebook }) => `The ${rulebook.name} is built on it, and ${effect}.`);

/** A warning where the public could not be told in time of what holds from a day on. */
export const shortNotice = (
  { rulebook: { notice }, workingDay }: StoredIndex,
  calendar: Calendar,
  day: Day,
): string[] =>
  day < calendar.shift(workingDay, notice.adjustment)
    ? [`This gives less notice than the rulebook's ${plural(notice.adjustment, 'trading day')}.`]
    : [];
