import * as z from 'zod';
import type { Decisions } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { storedPlan } from '../../../engine/basket/state';
import type { Day } from '../../../engine/day';
import type { Commitment, OwedDecision } from '../../../engine/owed';
import { db, fromJson } from '../../base/db';
import { isAnnounced, isBinding, statusesThat } from '../proposals/status';
import { maybeText, text, texts } from '../shapes';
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
  /** Its day, where that may have moved since it was decided. */
  day?: Day | null;
}

/** What has been approved for an index, as its calculation needs it. */
export interface IndexDecisions {
  all: readonly Decided[];
  /** Those that are carried out at one close. */
  commitments: Commitment[];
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
const approvedReview = z.object({
  plan: storedPlan,
  moved: z.boolean().optional(),
  basis: z.object({ context: z.object({ current: texts }) }),
});

/** `since` leaves out the plans that were carried out before a day: they are large, and of no use to later ones. */
export async function decisionsOf(
  { id, liveDate }: StoredIndex,
  since: Day = liveDate,
  { announcedOnly = false } = {},
): Promise<IndexDecisions> {
  const rows = await db().$queryRaw<Decided[]>`
    SELECT p.id, p.kind, p.day::text, s.content FROM "Proposal" AS p,
    LATERAL (SELECT content, at FROM "Submission" WHERE "proposalId" = p.id ORDER BY number DESC LIMIT 1) AS s
    WHERE p."indexId" = ${id} AND p.status::text = ANY(${statusesThat(announcedOnly ? isAnnounced : isBinding)})
      AND (p.kind IN ('extraordinary', 'disruption', 'resumption', 'termination') 
        OR (p.kind = 'review' AND coalesce(p.day::text, s.content -> 'plan' ->> 'rebalanceDay') >= ${since}))
    ORDER BY s.at`;
  return indexDecisions(liveDate, rows);
}

export function indexDecisions(liveDate: Day, all: readonly Decided[]): IndexDecisions {
  const decided = <Content>(wanted: string, schema: z.ZodType<Content>) =>
    all
      .filter(({ kind }) => kind === wanted)
      .map(({ id, day, content }) => ({ id, day, content: fromJson(schema, content) }));
  const reviews = decided('review', approvedReview).map(({ id, day, content }) => ({
    ...content,
    id,
    plan: { ...content.plan, rebalanceDay: day ?? content.plan.rebalanceDay },
  }));
  const changes = decided('extraordinary', extraordinaryContent).map(({ id, day, content }) => ({
    id,
    change: { ...content, day: day ?? content.day },
  }));
  const ends = decided('termination', terminationContent).map(({ id, day, content }) => ({
    id,
    day: day ?? content.lastDay,
  }));
  const resumptions = decided('resumption', resumptionContent).map(({ content }) => content);
  return {
    all,
    commitments: [
      ...reviews.map(({ id, plan, moved, basis }): Commitment => ({
        kind: 'rebalance',
        id,
        day: plan.rebalanceDay,
        selectionDay: plan.selectionDay,
        companies: [...basis.context.current, ...plan.targets.map((target) => target.id)],
        byCommittee: !!moved,
      })),
      ...changes.map(({ id, change }): Commitment => ({ kind: 'change', id, day: change.day })),
      ...ends.map((end): Commitment => ({ kind: 'end', ...end })),
    ],
    engine: { liveDate, approved: reviews.map(({ plan }) => plan), changes: changes.map(({ change }) => change) },
    disruptions: decided('disruption', disruptionContent).map(({ content: { from } }) => ({
      from,
      ...resumptions.find((resumption) => resumption.from === from),
    })),
    endsOn: ends.at(0)?.day,
  };
}

/** A decision that is carried out on another day than it was decided for. */
export interface Move {
  proposalId: string;
  what: Commitment['kind'];
  from: Day;
  to: Day;
  /** Set where a phased rebalance takes more steps after that. */
  until?: Day;
}

export const storedMoves: z.ZodType<Move[]> = z.array(
  z.looseObject({
    proposalId: text,
    what: z.enum(['rebalance', 'change', 'end']),
    from: text,
    to: text,
    until: maybeText,
  }),
);

export const moveOf = ({ id, kind, planned, day, steps }: OwedDecision): Move => ({
  proposalId: id,
  what: kind,
  from: planned,
  to: day,
  until: steps.slice(1).at(-1),
});

export const withMoves = ({ all, engine }: IndexDecisions, moves: readonly Move[]): IndexDecisions =>
  indexDecisions(
    engine.liveDate,
    all.map((each) => ({ ...each, day: moves.find(({ proposalId }) => proposalId === each.id)?.to ?? each.day })),
  );

export const isSuspendedOn = ({ disruptions }: IndexDecisions, day: Day): boolean =>
  disruptions.some(({ from, resumesOn }) => from <= day && (!resumesOn || day < resumesOn));

export const openDisruption = ({ disruptions }: IndexDecisions): Disruption | undefined =>
  disruptions.find(({ resumesOn }) => !resumesOn);
