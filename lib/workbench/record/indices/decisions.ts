import * as z from 'zod';
import type { Decisions } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { storedPlan } from '../../../engine/basket/state';
import type { Day } from '../../../engine/day';
import { db, fromJson } from '../../base/db';
import { isAnnounced, isBinding, statusesThat } from '../proposals/status';
import { maybeText, text } from '../shapes';
import type { StoredIndex } from './stored-index';

/** A market disruption. No level is published from its first day until it resumes. */
export interface Disruption {
  from: Day;
  resumesOn?: Day;
  /** Prices that went missing in it are then carried forward without a flag. */
  lastPrices?: boolean;
}

/** An approved proposal, as a calculation reads it. */
export interface Decided {
  id: string;
  kind: string;
  content: unknown;
}

/** What has been approved for an index, as its calculation needs it. */
export interface IndexDecisions {
  engine: Required<Decisions>;
  disruptions: Disruption[];
  /** The day of its last level, where it is to end. */
  endsOn?: Day;
}

// The contents of the decisions that a calculation reads.
export const disruptionContent = z.object({ from: text });
export const resumptionContent = z.object({ from: text, resumesOn: text, lastPrices: z.boolean() });
export type ResumptionContent = z.output<typeof resumptionContent>;
export const terminationContent = z.object({ lastDay: text });
export const extraordinaryContent: z.ZodType<ExtraordinaryChange> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('remove'), day: text, id: text, price: maybeText, successor: maybeText }),
  z.object({ kind: z.literal('reweight'), day: text, targets: z.array(z.object({ id: text, weight: text })) }),
]);
const approvedPlan = z.object({ plan: storedPlan });

/** `since` leaves out the plans that were carried out before a day: they are large, and of no use to later ones. */
export async function decisionsOf(
  { id, liveDate }: StoredIndex,
  since: Day = liveDate,
  { announcedOnly = false } = {},
): Promise<IndexDecisions> {
  const rows = await db().$queryRaw<Decided[]>`
    SELECT p.id, p.kind, s.content FROM "Proposal" AS p,
    LATERAL (SELECT content, at FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1) AS s
    WHERE p."indexId" = ${id} AND p.status::text = ANY(${statusesThat(announcedOnly ? isAnnounced : isBinding)})
      AND (p.kind IN ('extraordinary', 'disruption', 'resumption', 'termination') OR s.content -> 'plan' ->> 'rebalanceDay' >= ${since})
    ORDER BY s.at`;
  return indexDecisions(liveDate, rows);
}

export function indexDecisions(liveDate: Day, all: Decided[]): IndexDecisions {
  const contents = <Content>(wanted: string, schema: z.ZodType<Content>): Content[] =>
    all.filter(({ kind }) => kind === wanted).map(({ content }) => fromJson(schema, content));

  const resumptions = contents('resumption', resumptionContent);
  return {
    engine: {
      liveDate,
      approved: contents('review', approvedPlan).map(({ plan }) => plan),
      changes: contents('extraordinary', extraordinaryContent),
    },
    disruptions: contents('disruption', disruptionContent).map(({ from }) => ({
      from,
      ...resumptions.find((resumption) => resumption.from === from),
    })),
    endsOn: contents('termination', terminationContent).at(0)?.lastDay,
  };
}

export const isSuspendedOn = ({ disruptions }: IndexDecisions, day: Day): boolean =>
  disruptions.some(({ from, resumesOn }) => from <= day && (!resumesOn || day < resumesOn));

export const openDisruption = ({ disruptions }: IndexDecisions): Disruption | undefined =>
  disruptions.find(({ resumesOn }) => !resumesOn);
