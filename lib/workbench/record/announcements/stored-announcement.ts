import * as z from 'zod';
import type { Day } from '../../../engine/day';
import type { AnnouncementFacts, Texts } from '../../../wording/announcements/facts';
import { formatDay, plural } from '../../../wording/format';
import { authorize, type Permission, type Person } from '../../base/access';
import { db, fromJson } from '../../base/db';
import { notFound } from '../../base/errors';
import { indexOf, type StoredIndex } from '../indices/stored-index';
import { latestSubmission, type Proposal } from '../proposals/proposal';
import { storedFacts, storedTexts } from './stored-facts';

export interface AnnouncementRef {
  actor: Person;
  slug: string;
}

/** What an announcement's proposal decides. */
export const announcementContent = z.object({ texts: storedTexts });
export type AnnouncementContent = z.output<typeof announcementContent>;

export interface StoredAnnouncement {
  slug: string;
  index?: StoredIndex;
  proposal: Proposal;
  decision?: Proposal;
  facts: AnnouncementFacts;
  /** As last submitted, or else as drafted. */
  texts: Texts;
  hash?: string;
  schedule?: { at: Date; zone: string; authorName: string };
  publishedAt?: Date;
}

export async function getAnnouncement(slug: string): Promise<StoredAnnouncement> {
  const found = await db().announcement.findUnique({
    where: { slug },
    include: { proposal: true, decision: true, schedule: true, publication: { select: { at: true } } },
  });
  if (!found) throw notFound('There is no such announcement.');
  const submission = await latestSubmission(found.proposalId);
  return {
    slug,
    index: await indexOf(found.proposal),
    proposal: found.proposal,
    decision: found.decision ?? undefined,
    facts: fromJson(storedFacts, found.facts),
    texts: submission
      ? fromJson(announcementContent, submission.content).texts
      : fromJson(storedTexts, found.draftTexts),
    hash: submission?.hash,
    schedule: found.schedule ?? undefined,
    publishedAt: found.publication?.at,
  };
}

export async function announcementFor(
  { actor, slug }: AnnouncementRef,
  permission: Permission,
): Promise<StoredAnnouncement> {
  // First without the index, so that nobody without the role learns which drafts exist.
  authorize(actor, permission);
  const announcement = await getAnnouncement(slug);
  authorize(actor, permission, announcement.index);
  return announcement;
}

/** Whether a decision waits for it. Any other can be dropped. */
export const isAwaited = ({ decision, facts }: Pick<StoredAnnouncement, 'decision' | 'facts'>): boolean =>
  decision?.status === 'approved' && facts.kind !== 'consultation';

/** Says so where publishing it on a working day gives less notice than the rulebook asks for. */
export function noticeWarning(
  { rulebook }: StoredIndex,
  facts: AnnouncementFacts,
  workingDay: Day,
): string | undefined {
  if (!facts.dueBy || workingDay <= facts.dueBy) return undefined;
  if (facts.kind === 'move') return `The public still expects this at the close of ${formatDay(facts.from)}.`;
  const { afterSelection, adjustment } = rulebook.notice;
  return facts.kind === 'rebalance'
    ? `The rulebook asks that a new composition is announced ${afterSelection > 0 ? `within ${plural(afterSelection, 'trading day')} of` : 'on'} its selection day, ${formatDay(facts.selectionDay)}.`
    : `The rulebook asks for ${plural(adjustment, 'trading day')} of notice, so this was due by ${formatDay(facts.dueBy)}.`;
}

/** The announcement that a decision waits for, or that made it public. */
export const announcementOf = async (decisionId: string): Promise<{ slug: string; proposal: Proposal } | undefined> =>
  (await db().announcement.findFirst({
    where: { decisionId, proposal: { status: { not: 'lapsed' } } },
    orderBy: { proposal: { createdAt: 'asc' } },
    select: { slug: true, proposal: true },
  })) ?? undefined;
