import { z } from 'zod';
import { proposalPath } from '../../../wording/paths';
import { SYSTEM } from '../../base/access';
import { fromJson } from '../../base/db';
import { close, retractionOf } from '../../deciding/close';
import {
  differing,
  latestMatter,
  pathOfProposal,
  summaryAsVoted,
  waitingFor,
  type Hold,
  type Kind,
  type KindOf,
  type Matter,
} from '../../deciding/kind';
import { revocationRefusal } from '../../deciding/revocable';
import { tasksOf } from '../../deciding/tasks';
import { unpublishedOf } from '../../record/announcements/stored-announcement';
import { queueRun } from '../../record/indices/runs';
import { getProposal, moveTo, type Proposal } from '../../record/proposals/proposal';
import { isAnnounced, isOpen } from '../../record/proposals/status';
import { text } from '../../record/shapes';

const revocationContent = z.object({
  decisionId: text,
  /** Of the submission that was approved. */
  hash: text,
});
export type RevocationContent = z.output<typeof revocationContent>;

export const REVOCATION = 'revocation';

/** The hash of the submission that an approved proposal revokes, if it is a revocation. */
export const revokedBy = ({ kind, content }: { kind: string; content: unknown }): string | undefined =>
  kind === REVOCATION ? fromJson(revocationContent, content).hash : undefined;

/** Taking a decision back is a decision too. It serves every kind, and so is handed the list. */
export function revocationKindFor(kindOf: KindOf): Kind<RevocationContent> {
  async function revoked({ revokesId }: Proposal): Promise<{ kind: Kind; matter: Matter }> {
    const decision = await getProposal(revokesId ?? '');
    const kind = kindOf(decision);
    return { kind, matter: (await latestMatter(kind, decision)) as Matter };
  }

  async function refusalOf(proposal: Proposal): Promise<string | undefined> {
    const { kind, matter } = await revoked(proposal);
    return revocationRefusal(kind, matter);
  }

  async function revoke({ proposal, submission }: Matter): Promise<void> {
    const { kind, matter } = await revoked(proposal);
    await close('revoked', SYSTEM, matter.proposal, {
      hash: matter.submission.hash,
      reason: submission.note ?? undefined,
    });
    if ('dayOf' in kind.revocation) await kind.revocation.onRevoked?.(matter);
    await moveTo('in_effect', SYSTEM, proposal);
    await queueRun(proposal.indexId ?? '');
  }

  const kind: Kind<RevocationContent> = {
    name: REVOCATION,
    content: revocationContent,
    decidedBy: 'committee',
    lapsesAtEnd: true,
    links: ({ content }) => [{ title: 'Open the decision', path: proposalPath(content.decisionId) }],
    isSameMatter: (one, other) => one.decisionId === other.decisionId,
    async form({ proposal }) {
      // It has only its reason to amend, and that on the page of its decision, which offers none beside an open one.
      if (isOpen(proposal.status)) return undefined;
      const { kind: own, matter } = await revoked(proposal);
      return { path: await pathOfProposal(own, matter.proposal) };
    },
    differences: async ({ proposal }) =>
      differing('The decision', 'Whether it can be revoked', 'it can', (await refusalOf(proposal)) ?? 'it can'),
    /** The decision must not take effect while it is in doubt, nor once it is revoked and the public still expects it. */
    async holds(pending, { index }) {
      const holds: Hold[] = [];
      for (const proposal of pending.filter(({ indexId }) => indexId === index.id)) {
        const {
          kind: { revocation },
          matter,
        } = await revoked(proposal);
        if (!('dayOf' in revocation) || !isAnnounced(matter.proposal.status)) continue;
        const step = proposal.status === 'approved' ? 'announcement of' : 'decision on';
        holds.push(waitingFor(`the ${step} “${proposal.title}”`, await revocation.dayOf(matter.proposal)));
      }
      return holds;
    },
    announces: async ({ proposal }) => retractionOf((await revoked(proposal)).matter.proposal),
    async onApproved(matter) {
      if ((await unpublishedOf(matter.proposal)).length === 0) await revoke(matter);
    },
    onPublished: revoke,
    revocation: { instead: 'A revocation cannot be revoked. Announce it, and then propose the decision again.' },
    task: { vote: 'Vote' },
    async agenda(home) {
      const waiting: Proposal[] = [];
      // A rejected one has nothing left to amend once its decision has taken effect.
      for (const proposal of home.waiting)
        if (isOpen(proposal.status) || !(await refusalOf(proposal))) waiting.push(proposal);
      return { tasks: await tasksOf(kind, { ...home, waiting }) };
    },
    registers: { discretion: summaryAsVoted },
  };
  return kind;
}
