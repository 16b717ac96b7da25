import type * as z from 'zod';
import { addDays, type Day } from '../../engine/day';
import type { Market } from '../../engine/market/market';
import type { RulebookFamily } from '../../engine/rulebook/family';
import type { AnnouncementFacts } from '../../wording/announcements/facts';
import type { ShownStatus } from '../../wording/labels';
import { proposalPath } from '../../wording/paths';
import type { Sheet } from '../../wording/sheet';
import type { Person } from '../base/access';
import { fromJson } from '../base/db';
import type { DayFlag } from '../record/indices/day-flag';
import type { IndexDecisions } from '../record/indices/decisions';
import type { StoredIndex } from '../record/indices/stored-index';
import type { StoredMarket } from '../record/market/market-state';
import { latestSubmission, type FrozenSubmission, type Proposal } from '../record/proposals/proposal';
import { frozenSheet } from '../record/proposals/stored-sheet';
import type { Draft } from './draft-announcement';
import { DECIDER_NAMES, type Deciders } from './electorate';

export interface Task {
  /** What is to be done: "Vote". */
  verb: string;
  title: string;
  /** What tells it from another of the same title. */
  about?: string;
  path: string;
  due: Day;
  status: ShownStatus;
  /** Whether it waits for this person, or for others. */
  mine: boolean;
  /** What voters have said against it. */
  note?: string;
}

export interface Trouble {
  title: string;
  message: string;
  path: string;
}

export interface Agenda {
  tasks: Task[];
  troubles: Trouble[];
}

/** One way in which a proposal's inputs are no longer what it was frozen with. */
export interface Difference {
  subject: string;
  what: string;
  was: string;
  now: string;
}

/** A proposal with its last submission. */
export interface Matter<Content = unknown> {
  proposal: Proposal;
  submission: FrozenSubmission;
  content: Content;
}

/** A proposal that has not run its course. One that was never submitted has no content. */
export interface Pending<Content = unknown> extends Proposal {
  content?: Content;
}

/** What keeps an index from going past a day. */
export interface Hold {
  /** The last day that may be calculated. */
  upTo: Day;
  status: 'waiting' | 'suspended';
  message: string;
  /** The index is not up to date while this holds, even with no further data. */
  always?: boolean;
}

export const waitingFor = (what: string, before: Day): Hold => ({
  upTo: addDays(before, -1),
  status: 'waiting',
  message: `Waiting for ${what}.`,
});

/** A run that is about to calculate an index. */
export interface ComingRun {
  index: StoredIndex;
  /** Its rules, and those of the indices that it is built on. */
  family: RulebookFamily;
  decisions: IndexDecisions;
  market: Market;
  dataEnd: Day;
}

/** A live day that is about to be calculated. */
export interface ComingDay {
  index: StoredIndex;
  stored: StoredMarket;
  previousDay: Day;
  day: Day;
  /** The components, and the companies that are about to join. */
  held: ReadonlySet<string>;
}

/** Days whose levels are being stored. */
export interface StoredDays {
  lastDay: Day;
  /** The scheduled days of the reviews whose rebalance has begun in them. */
  rebalanced: readonly Day[];
}

/** What Home asks each kind about. */
export interface Home {
  actor: Person;
  /** Those whose coming decisions this person may see. */
  indices: readonly StoredIndex[];
  /** The kind's own proposals that wait for someone, of those indices and of the market. */
  waiting: readonly Proposal[];
}

/** The form in which a proposal is amended, and what its author had typed there. */
export interface FilledForm {
  path: string;
  values?: Record<string, string | undefined>;
}

/** What it means to take an approved decision back. */
export interface Revoking<Content = unknown> {
  /** What holds once it is revoked, as a sentence. */
  effect(matter: Matter<Content>): Promise<string>;
  /** Once announced, it can be revoked until this day has its level. */
  dayOf(proposal: Proposal): Promise<Day>;
  /** Why it cannot be, apart from that: what rests on it must be taken back first. */
  obstacle?(matter: Matter<Content>): Promise<string | undefined>;
  /** Undoes what its approval or its announcement did. `proposal` is as it was before. */
  onRevoked?(matter: Matter<Content>): Promise<void>;
}

/** All that one kind of proposal adds to the one mechanism. */
export interface Kind<Content = unknown> {
  /** As it is stored. It never changes. */
  name: string;
  /** What it decides. */
  content: z.ZodType<Content>;
  /** Unless a submission names others. */
  decidedBy: Deciders;
  /** Where it is read and voted on, if not on the page that all proposals share. */
  path?(proposal: Proposal): Promise<string>;
  /** Other pages that its readers need. */
  links?(matter: Matter<Content>): { title: string; path: string }[];
  /** It has to be settled, so a rejection or a withdrawal sends it back to be submitted again. */
  staysOpen?: boolean;
  /** Its content names companies, by `id`, `other_id` or `successor`, and so it is on their pages. */
  namesCompanies?: boolean;
  /** It has no purpose once its index has ended. */
  lapsesAtEnd?: boolean;
  /** Where its author amends it. One that `staysOpen` is submitted again on its own page. */
  form?(matter: Matter<Content>): Promise<FilledForm | undefined>;
  /** Whether two of an index's proposals are about the same. Without this, any is that follows one which did not pass. */
  isSameMatter?(one: Content, other: Content): boolean;
  /** An approved proposal may be submitted again, once it is outdated. */
  reopens?: boolean;
  /** For a kind whose drafts Quorum opens itself: the sheet that a draft would have if it were submitted now. */
  draft?(proposal: Proposal): Promise<{ sheet: Sheet; fingerprint: string; problem?: string }>;

  /** What it rests on: each way in which that has changed since it was submitted. */
  differences(matter: Matter<Content>): Promise<Difference[]>;
  /** What differs from an earlier version, where comparing their sheets would not tell. */
  changes?(earlier: Matter<Content>, later: Matter<Content>): Promise<Difference[]>;
  /** What each approver is asked to confirm, where approving it cannot be undone. */
  caution?(matter: Matter<Content>): Promise<string | undefined>;
  /** What must happen before anyone can approve it, if anything must. */
  obstacle?(matter: Matter<Content>): Promise<string | undefined>;

  /** What it holds up: how far a run may go. `pending` are those of the index, of its underlyings and of the market. */
  holds?(pending: readonly Pending<Content>[], run: ComingRun): Hold[] | Promise<Hold[]>;
  /** What it holds up on one day. `pending` are those of the index and of the market. */
  flags?(pending: readonly Pending<Content>[], day: ComingDay): DayFlag[];

  /** The announcements that its approval drafts. It takes effect only once one is published. */
  announces?(matter: Matter<Content>): Promise<Draft[]>;
  onApproved?(matter: Matter<Content>): Promise<void>;
  onPublished?(matter: Matter<Content>, facts: AnnouncementFacts): Promise<void>;
  /** Whether the days that a run has just stored put a published proposal into effect. */
  takesEffect?(pending: Pending<Content>, days: StoredDays): boolean;

  /** What revoking it does. Where there is never a time for that, what to do `instead`. */
  revocation: Revoking<Content> | { instead: string };
  /** The verbs of its tasks on Home. */
  task: {
    vote: string;
    /** While it is still to be submitted. */
    prepare?: string;
    /** While it has an obstacle. */
    obstructed?: string;
  };
  /** Its part of Home, where that is not just `tasksOf` its waiting proposals. */
  agenda?(home: Home): Promise<Partial<Agenda>>;
  /** What an approved proposal says in each register that lists it. */
  registers: {
    discretion?(matter: Matter<Content>): Promise<string | undefined>;
    disregarded?(matter: Matter<Content>): Promise<string | undefined>;
  };
}

/** Finds a proposal's kind, for the steps that serve any. */
export type KindOf = (proposal: Pick<Proposal, 'kind'>) => Kind;

export const matterOf = <Content>(
  kind: Kind<Content>,
  proposal: Proposal,
  submission: FrozenSubmission,
): Matter<Content> => ({
  proposal,
  submission,
  content: fromJson(kind.content, submission.content),
});

export const pathOfProposal = async (kind: Kind, proposal: Proposal): Promise<string> =>
  kind.path?.(proposal) ?? proposalPath(proposal.id);

/** The usual line in a register: what its voters read. */
export const summaryAsVoted = async ({ submission }: Matter): Promise<string | undefined> =>
  (await frozenSheet(submission))?.summary;

/** A proposal with any difference is outdated. That can happen while it is under a vote, or approved where its kind `reopens`. */
export async function differencesOf(kind: Kind, proposal: Proposal): Promise<Difference[]> {
  const watched = proposal.status === 'submitted' || (proposal.status === 'approved' && kind.reopens);
  const submission = watched && (await latestSubmission(proposal.id));
  return submission ? kind.differences(matterOf(kind, proposal, submission)) : [];
}

/** Whose decision a submission is. */
export const decidersOf = (kind: Kind, { policy }: FrozenSubmission): Deciders =>
  DECIDER_NAMES.find((name) => name === policy.deciders) ?? kind.decidedBy;

/** A proposal with its last submission, where it has one. */
export async function latestMatter<Content>(
  kind: Kind<Content>,
  proposal: Proposal,
): Promise<Matter<Content> | undefined> {
  const submission = await latestSubmission(proposal.id);
  return submission && matterOf(kind, proposal, submission);
}

/** A difference, if there is one. */
export const differing = (subject: string, what: string, was = 'none', now = 'none'): Difference[] =>
  was === now ? [] : [{ subject, what, was, now }];
