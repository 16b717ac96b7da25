import { compareText } from '../../engine/collections';
import type { Day } from '../../engine/day';
import { authorize, may, type Permission, type Person } from '../access';
import { change, db, fromJson, toJson } from '../db';
import { conflict, invalid, notFound } from '../errors';
import type { ProposalStatus } from '../generated/enums';
import { queueRun } from '../indices/request-run';
import { findIndices } from '../indices/stored-index';
import { latestSubmission, moveTo, ownIndexOf } from '../proposals/proposal';
import { submitProposal } from '../proposals/submit-proposal';
import { proposalView, type ProposalView } from '../proposals/view-proposal';
import type { AnnouncementFacts } from './facts';
import { rulesFor } from '../proposals/kinds';

interface Ref {
  actor: Person;
  slug: string;
}

async function find({ actor, slug }: Ref, permission: Permission) {
  const announcement = await db().announcement.findUnique({
    where: { slug },
    include: { proposal: true, decision: true, publication: true },
  });
  if (!announcement) throw notFound('There is no such announcement.');
  const index = await ownIndexOf(announcement.proposal);
  authorize(actor, permission, index);
  const submission = await latestSubmission(announcement.proposalId);
  const text = submission ? fromJson<{ text: string }>(submission.content).text : announcement.draftText;
  return {
    ...announcement,
    index,
    text,
    hash: submission?.hash,
    facts: fromJson<AnnouncementFacts>(announcement.facts),
  };
}

/** Puts the text, as edited, before a second person. */
export function submitAnnouncement({ text, ...ref }: Ref & { text: string }): Promise<string> {
  return change(async () => {
    const { index, proposal, facts } = await find(ref, 'propose');
    if (!text.trim()) throw invalid('Write the text of the announcement.');
    return submitProposal({
      actor: ref.actor,
      index,
      proposal,
      content: { title: proposal.title, text },
      inputs: facts,
    });
  });
}

/** Makes it public for good, and lets the index go on. */
export function publishAnnouncement(ref: Ref): Promise<void> {
  return change(async () => {
    const { index, proposal, decision, facts, text, hash } = await find(ref, 'publish');
    if (proposal.status !== 'approved')
      throw conflict(
        proposal.status === 'published' ? 'This is published already.' : 'A second person must approve it first.',
      );
    await db().publication.create({
      data: { slug: ref.slug, indexId: index.id, title: proposal.title, text, facts: toJson(facts) },
    });
    await moveTo('published', ref.actor, proposal, { hash });
    const decided = decision && (await latestSubmission(decision.id));
    if (decision && decided) {
      await moveTo('published', ref.actor, decision);
      await rulesFor(decision).onPublished?.(decision, decided);
    }
    if (index.run.status !== 'ended' && (index.run.status !== 'idle' || decision?.kind !== 'review'))
      await queueRun(index.id);
  });
}

export interface AnnouncementView {
  slug: string;
  text: string;
  facts: AnnouncementFacts;
  proposal: ProposalView;
  mayPublish: boolean;
  publishedAt?: string;
}

export async function viewAnnouncement(ref: Ref): Promise<AnnouncementView> {
  const { index, proposal, publication, text, facts } = await find(ref, 'see what is not yet public');
  const mayPublish = proposal.status === 'approved' && may(ref.actor, 'publish', index);
  return {
    slug: ref.slug,
    text,
    facts,
    mayPublish,
    proposal: await proposalView(ref.actor, index, proposal),
    publishedAt: publication?.at.toISOString(),
  };
}

export interface AnnouncementSummary {
  slug: string;
  title: string;
  effectiveDay: Day;
  status: ProposalStatus;
  /** False for one that this person can read only on the public site. */
  inside: boolean;
}

export async function listAnnouncements({ actor }: { actor: Person }): Promise<AnnouncementSummary[]> {
  authorize(actor, 'see indices');
  const visible = new Set(
    (await findIndices()).filter((index) => may(actor, 'see what is not yet public', index)).map(({ id }) => id),
  );
  const rows = await db().announcement.findMany({
    include: { proposal: true },
    orderBy: { proposal: { createdAt: 'desc' } },
  });
  return rows
    .flatMap(({ slug, facts, proposal: { title, status, indexId } }) => {
      const { effectiveDay } = fromJson<AnnouncementFacts>(facts);
      const inside = visible.has(indexId ?? '');
      return inside || status === 'published' ? { slug, title, status, effectiveDay, inside } : [];
    })
    .sort((a, b) => compareText(b.effectiveDay, a.effectiveDay));
}
