import type { Decisions } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { storedPlan } from '../../../engine/basket/state';
import type { Day } from '../../../engine/day';
import { db, toDay } from '../../base/db';
import type { ProposalKind, ProposalStatus } from '../../generated/enums';
import { isAnnounced, isBinding, statusesThat } from '../proposals/status';
import type { StoredIndex } from './stored-index';

/** A market disruption. No level is published from its first day until it resumes. */
export interface Disruption {
  from: Day;
  resumesOn?: Day;
  /** Prices that went missing in it are then carried forward without a flag. */
  lastPrices?: boolean;
}

export interface Decided<Content = unknown> {
  id: string;
  kind: ProposalKind;
  status: ProposalStatus;
  title: string;
  /** The first day whose level it bears on. None for a review. */
  day?: Day;
  hash: string;
  content: Content;
}

/** What has been approved for an index, as its calculation needs it. */
export interface IndexDecisions {
  all: Decided[];
  engine: Required<Decisions>;
  disruptions: Disruption[];
  /** The day of its last level, where it is to end. */
  endsOn?: Day;
}

export interface ResumptionContent {
  from: Day;
  resumesOn: Day;
  lastPrices: boolean;
}

/** `since` leaves out the plans that were carried out before a day: they are large, and of no use to later ones. */
export async function decisionsOf(
  { id, liveDate }: StoredIndex,
  since: Day = liveDate,
  { announcedOnly = false } = {},
): Promise<IndexDecisions> {
  const rows = await db().$queryRaw<(Omit<Decided, 'day'> & { day: Date | null })[]>`
    SELECT p.id, p.kind::text, p.status::text, p.title, p.day, s.hash, s.content FROM "Proposal" AS p,
    LATERAL (SELECT hash, content, at FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1) AS s
    WHERE p."indexId" = ${id} AND p.status::text = ANY(${statusesThat(announcedOnly ? isAnnounced : isBinding)})
      AND (p.kind IN ('extraordinary', 'disruption', 'resumption', 'termination', 'rulebook') OR s.content -> 'plan' ->> 'rebalanceDay' >= ${since})
    ORDER BY s.at`;
  const all = rows.map((row) => ({ ...row, day: row.day ? toDay(row.day) : undefined }));
  return indexDecisions(liveDate, all);
}

export function indexDecisions(liveDate: Day, all: Decided[]): IndexDecisions {
  const contents = <Content>(wanted: ProposalKind): Content[] =>
    all.filter(({ kind }) => kind === wanted).map(({ content }) => content as Content);

  const resumptions = contents<ResumptionContent>('resumption');
  return {
    all,
    engine: {
      liveDate,
      approved: contents<{ plan: unknown }>('review').map(({ plan }) => storedPlan.parse(plan)),
      changes: contents<ExtraordinaryChange>('extraordinary'),
    },
    disruptions: contents<Disruption>('disruption').map(({ from }) => ({
      from,
      ...resumptions.find((resumption) => resumption.from === from),
    })),
    endsOn: contents<{ lastDay: Day }>('termination').at(0)?.lastDay,
  };
}

export const isSuspendedOn = ({ disruptions }: IndexDecisions, day: Day): boolean =>
  disruptions.some(({ from, resumesOn }) => from <= day && (!resumesOn || day < resumesOn));

export const openDisruption = ({ disruptions }: IndexDecisions): Disruption | undefined =>
  disruptions.find(({ resumesOn }) => !resumesOn);
