import { z } from 'zod';
import type { SourceFile } from '../../../files/tables/read-table';
import type { Sheet } from '../../../wording/sheet';
import { authorize, may, type Actor, type Person } from '../../base/access';
import { db } from '../../base/db';
import { notFound } from '../../base/errors';
import { amendable } from '../../deciding/earlier-proposal';
import { matterOf } from '../../deciding/kind';
import { standingOf, type ProposalStanding } from '../../deciding/standing';
import { objectionsTo } from '../../deciding/tasks';
import { kindOf } from '../../kinds/kinds';
import { indexOf } from '../../record/indices/stored-index';
import { attachedFile, attachmentOf } from '../../record/proposals/attachment';
import { frozenInputs, getProposal, latestSubmission } from '../../record/proposals/proposal';
import { isClosed, isUnsettled, statusesThat } from '../../record/proposals/status';
import { frozenSheet } from '../../record/proposals/stored-sheet';
import { text } from '../../record/shapes';

export interface ProposalView {
  proposal: ProposalStanding;
  sheet: Sheet;
  /** Set where it is read on a page of its own. */
  ownPath?: string;
  announcements: { slug: string; title: string }[];
  links: { title: string; path: string }[];
  /** Set on a correction that this person could submit now. */
  correctionFingerprint?: string;
  /** Set where that correction has no levels to offer, until the data is mended. */
  cannotRestate?: boolean;
}

/** The page of any proposal that has none of its own. */
export async function viewProposal({
  actor,
  proposalId,
}: {
  actor: Person;
  proposalId: string;
}): Promise<ProposalView> {
  const stored = await getProposal(proposalId);
  const index = await indexOf(stored);
  authorize(actor, 'see what is not yet public', index);
  const kind = kindOf(stored);
  const proposal = await standingOf(kind, actor, index, stored);
  if (kind.path)
    return {
      proposal,
      sheet: { summary: '', warnings: [], tables: [] },
      ownPath: await kind.path(stored),
      announcements: [],
      links: [],
    };
  const submission = await latestSubmission(proposalId);
  if (kind.draft && !proposal.stands && isUnsettled(stored.status)) {
    const { sheet, fingerprint, problem } = await kind.draft(stored);
    return {
      proposal,
      sheet,
      announcements: [],
      links: [],
      correctionFingerprint: proposal.mayPropose ? fingerprint : undefined,
      cannotRestate: !!problem,
    };
  }
  const sheet = submission
    ? await frozenSheet(submission)
    : kind.draft && { summary: 'It was never put to a vote.', warnings: [], tables: [] };
  if (!sheet) throw notFound('There is no such proposal.');
  const drafted = await db().announcement.findMany({
    where: { decisionId: proposalId, proposal: { status: { notIn: statusesThat(isClosed) } } },
    include: { proposal: { include: { index: true } } },
    orderBy: { proposal: { createdAt: 'asc' } },
  });
  const announcements = drafted
    .filter((each) => may(actor, 'see what is not yet public', each.proposal.index ?? undefined))
    .map((each) => ({ slug: each.slug, title: each.proposal.title }));
  const links = (submission && kind.links?.(matterOf(kind, stored, submission))) ?? [];
  return { proposal, sheet, announcements, links };
}

/** What a form starts with where it amends a proposal. */
export interface Followed {
  id: string;
  title: string;
  /** By field, with its `note`. */
  values: Record<string, string | undefined>;
  objections?: string;
  /** The name of its file. */
  attached?: string;
}

export async function viewFollowed({ actor, proposalId }: { actor: Person; proposalId: string }): Promise<Followed> {
  const { proposal, submission } = await amendable(actor, proposalId);
  const kind = kindOf(proposal);
  const form = await kind.form?.(matterOf(kind, proposal, submission));
  const { meant, entered } = await frozenInputs(
    z.object({ meant: z.unknown().optional(), entered: z.record(text, text).optional() }),
    submission,
  );
  return {
    id: proposal.id,
    title: proposal.title,
    values: { ...form?.values, ...entered, note: submission.note ?? undefined, meant: meant ? 'yes' : undefined },
    objections: await objectionsTo(submission),
    attached: (await attachmentOf(proposal))?.name,
  };
}

export async function readAttachment({ actor, proposalId }: { actor: Actor; proposalId: string }): Promise<SourceFile> {
  const proposal = await getProposal(proposalId);
  authorize(actor, 'see what is not yet public', await indexOf(proposal));
  return attachedFile(proposal);
}
