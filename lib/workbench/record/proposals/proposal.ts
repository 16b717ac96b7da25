import * as z from 'zod';
import { SYSTEM, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { now } from '../../base/clock';
import { db, fromJson } from '../../base/db';
import { conflict, notFound } from '../../base/errors';
import type { Prisma, Proposal, ProposalStatus } from '../../generated/client';
import { maybeText, texts } from '../shapes';
import { mayFollow, statusesThat, verbOf } from './status';

export type { Proposal };

/** Frozen with a submission, so that changing a committee cannot change a vote under way. */
export interface Policy {
  /** `second-person` needs one approval, from anyone who may vote. */
  rule: 'majority' | 'unanimous' | 'second-person';
  quorum: number;
  /** Who may vote. The authors are never among them. */
  electorate: string[];
  /** Whose decision it is, where that is not the same for all of its kind. */
  deciders?: string;
}

export const storedPolicy: z.ZodType<Policy> = z.looseObject({
  rule: z.enum(['majority', 'unanimous', 'second-person']),
  quorum: z.int(),
  electorate: texts,
  deciders: maybeText,
});

const SUBMISSION = {
  omit: { inputs: true },
  include: { author: { select: { name: true } }, votes: { orderBy: { at: 'asc' } } },
} as const;

/** A submission without its inputs, which can be large. */
export type FrozenSubmission = Omit<Prisma.SubmissionGetPayload<typeof SUBMISSION>, 'policy'> & { policy: Policy };

/** Newest first. */
export async function submissionsOf(proposalId: string, take?: number): Promise<FrozenSubmission[]> {
  const rows = await db().submission.findMany({
    ...SUBMISSION,
    where: { proposalId },
    orderBy: { number: 'desc' },
    take,
  });
  return rows.map((row) => ({ ...row, policy: fromJson(storedPolicy, row.policy) }));
}

export const latestSubmission = async (proposalId: string): Promise<FrozenSubmission | undefined> =>
  (await submissionsOf(proposalId, 1)).at(0);

export async function frozenInputs<Inputs>(
  schema: z.ZodType<Inputs>,
  { id }: Pick<FrozenSubmission, 'id'>,
): Promise<Inputs> {
  const { inputs } = await db().submission.findUniqueOrThrow({ where: { id }, select: { inputs: true } });
  return fromJson(schema, inputs);
}

export async function getProposal(id: string): Promise<Proposal> {
  const proposal = await db().proposal.findUnique({ where: { id } });
  if (!proposal) throw notFound('There is no such proposal.');
  return proposal;
}

export interface StepRecord {
  reason?: string;
  /** Of the submission that the step is about. */
  hash?: string;
}

const recordStep = (
  status: ProposalStatus,
  actor: Actor,
  { id, kind, indexId, title }: Proposal,
  { reason, hash }: StepRecord = {},
): Promise<void> =>
  audit(actor, {
    action: `proposal.${status}`,
    indexId,
    summary: `${verbOf(status)} “${title}”`,
    reason,
    details: { proposalId: id, kind, hash },
  });

/** Inside a change: a draft that the workspace opens, for people to take up. */
export async function openDraft(data: Prisma.ProposalUncheckedCreateInput): Promise<Proposal> {
  const proposal = await db().proposal.create({ data: { ...data, createdAt: now() } });
  await recordStep('draft', SYSTEM, proposal);
  return proposal;
}

/** The only way that a proposal's status changes, so that each change is allowed and on the record. */
export async function moveTo(
  status: ProposalStatus,
  actor: Actor,
  proposal: Proposal,
  record?: StepRecord,
): Promise<void> {
  const { count } = await db().proposal.updateMany({
    where: { id: proposal.id, status: { in: statusesThat((from) => mayFollow(from, status)) } },
    data: { status },
  });
  if (count === 0) throw conflict(`“${proposal.title}” has moved on since you opened it. Load the page again.`);
  await recordStep(status, actor, proposal, record);
}
