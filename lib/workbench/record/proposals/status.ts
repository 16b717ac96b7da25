import type { ProposalStatus } from '../../generated/client';

export type { ProposalStatus };

/**
 * - `open`: it waits for someone, to submit, to vote or to announce.
 * - `editable`: it is with its author, who can submit it.
 * - `decided`: its vote has ended, either way.
 * - `binding`: it is approved, and the calculation reads it.
 * - `announced`: the public has been told, or there was nothing to tell.
 *
 * A proposal has lapsed when its cause has gone, and is superseded when another has taken its place.
 */
type Trait = 'open' | 'editable' | 'decided' | 'binding' | 'announced';

interface StatusRule {
  is: readonly Trait[];
  /** The statuses that may follow it. */
  next: readonly ProposalStatus[];
  /** How the audit trail words the step to it. */
  verb: string;
}

/** What can end a proposal that has not taken effect, with nobody deciding so. */
const CLOSED = ['lapsed', 'superseded'] as const;

const STATUSES: Record<ProposalStatus, StatusRule> = {
  draft: { is: ['open', 'editable'], next: ['submitted', 'withdrawn', ...CLOSED], verb: 'Opened' },
  submitted: { is: ['open'], next: ['submitted', 'approved', 'rejected', 'withdrawn', ...CLOSED], verb: 'Submitted' },
  approved: {
    is: ['open', 'decided', 'binding'],
    next: ['submitted', 'withdrawn', 'published', 'in_effect', 'revoked', ...CLOSED],
    verb: 'Recorded the approval of',
  },
  rejected: {
    is: ['editable', 'decided'],
    next: ['submitted', 'withdrawn', ...CLOSED],
    verb: 'Recorded the rejection of',
  },
  withdrawn: { is: ['editable'], next: ['submitted', ...CLOSED], verb: 'Withdrew' },
  published: { is: ['decided', 'binding', 'announced'], next: ['in_effect', 'revoked', ...CLOSED], verb: 'Published' },
  in_effect: { is: ['decided', 'binding', 'announced'], next: [], verb: 'Put into effect' },
  revoked: { is: ['editable', 'decided'], next: ['submitted', ...CLOSED], verb: 'Revoked' },
  lapsed: { is: [], next: [], verb: 'Closed' },
  superseded: { is: [], next: [], verb: 'Superseded' },
};

export const PROPOSAL_STATUSES = Object.keys(STATUSES) as ProposalStatus[];

const having =
  (trait: Trait) =>
  (status: ProposalStatus): boolean =>
    STATUSES[status].is.includes(trait);

export const isOpen = having('open');
export const isEditable = having('editable');
export const isDecided = having('decided');
export const isBinding = having('binding');
export const isAnnounced = having('announced');

/** Whether something is still to happen to it, before it is announced. */
export const isUnsettled = (status: ProposalStatus): boolean => isOpen(status) || isEditable(status);

/** Whether it has ended for good without taking effect. */
export const isClosed = (status: ProposalStatus): boolean => CLOSED.some((closed) => closed === status);

/** For a query. */
export const statusesThat = (test: (status: ProposalStatus) => boolean): ProposalStatus[] =>
  PROPOSAL_STATUSES.filter(test);

export const mayFollow = (status: ProposalStatus, next: ProposalStatus): boolean =>
  STATUSES[status].next.includes(next);

export const verbOf = (status: ProposalStatus): string => STATUSES[status].verb;
