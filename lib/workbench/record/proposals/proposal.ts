import type { Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { db, fromJson } from '../../base/db';
import { notFound } from '../../base/errors';
import type { Prisma, Proposal, ProposalStatus } from '../../generated/client';

export type { Proposal };

/** One way in which a proposal's inputs are no longer what it was frozen with. */
export interface Difference {
  subject: string;
  what: string;
  was: string;
  now: string;
}

/** What one kind of proposal adds to the one mechanism. */
export interface ProposalKindRules {
  /** Where it is read and voted on. */
  path(proposal: Proposal): Promise<string>;
  /** Who decides it. The index's committee sets the rule, unless one second person is enough. */
  decidedBy: 'committee' | 'one-member' | 'one-colleague' | 'oversight';
  /** Empty while the submission's inputs still hold. */
  differences(proposal: Proposal, submission: FrozenSubmission): Promise<Difference[]>;
  /** What must happen before anyone can approve it, if anything must. */
  obstacle?(proposal: Proposal, submission: FrozenSubmission): Promise<string | undefined>;
  /** Whether an approved one may be submitted again, once outdated. */
  reopens?: boolean;
  onApproved?(proposal: Proposal, submission: FrozenSubmission): Promise<void>;
  /** When its announcement is published. */
  onPublished?(proposal: Proposal, submission: FrozenSubmission): Promise<void>;
}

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
  return rows.map((row) => ({ ...row, policy: fromJson<Policy>(row.policy) }));
}

export const latestSubmission = async (proposalId: string): Promise<FrozenSubmission | undefined> =>
  (await submissionsOf(proposalId, 1)).at(0);

export async function frozenInputs<Inputs>({ id }: Pick<FrozenSubmission, 'id'>): Promise<Inputs> {
  return fromJson<Inputs>(
    (await db().submission.findUniqueOrThrow({ where: { id }, select: { inputs: true } })).inputs,
  );
}

export async function getProposal(id: string): Promise<Proposal> {
  const proposal = await db().proposal.findUnique({ where: { id } });
  if (!proposal) throw notFound('There is no such proposal.');
  return proposal;
}

export const isDecidedFor = (status: ProposalStatus): boolean =>
  status === 'approved' || status === 'published' || status === 'in_effect';

const VERBS: Record<ProposalStatus, string> = {
  draft: 'Opened',
  submitted: 'Submitted',
  approved: 'Recorded the approval of',
  rejected: 'Recorded the rejection of',
  withdrawn: 'Withdrew',
  published: 'Published',
  in_effect: 'Put into effect',
};

/** The only way that a proposal's status changes, so that each change is on the record. */
export async function moveTo(
  status: ProposalStatus,
  actor: Actor,
  proposal: Proposal,
  record: { reason?: string; hash?: string } = {},
): Promise<void> {
  const { id, indexId, title } = proposal;
  await db().proposal.update({ where: { id }, data: { status } });
  await audit(actor, {
    action: `proposal.${status}`,
    indexId,
    summary: `${VERBS[status]} “${title}”`,
    reason: record.reason,
    details: { proposalId: id, kind: proposal.kind, hash: record.hash },
  });
}

/** Frozen with a submission, so that changing a committee cannot change a vote under way. */
export interface Policy {
  /** `second-person` needs one approval, from anyone who may vote. */
  rule: 'majority' | 'unanimous' | 'second-person';
  quorum: number;
  /** Who may vote. The authors are never among them. */
  electorate: string[];
}
