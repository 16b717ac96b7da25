import * as z from 'zod';
import type { Day } from '../../../engine/day';
import type { AnnouncementFacts, Texts } from '../../../wording/announcements/facts';
import { formatDay, plural } from '../../../wording/format';
import { authorize, type Permission, type Person } from '../../base/access';
import { db, fromJson } from '../../base/db';
import { notFound } from '../../base/errors';
import { indexOf, type StoredIndex } from '../indices/stored-index';
import { latestSubmission, type Proposal } from '../proposals/proposal';
import { isBinding, isClosed, isUnsettled, statusesThat } from '../proposals/status';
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

/** The kinds that go with a decision, and are not the announcement that it waits for. */
const isIncidental = ({ kind, erratumOf }: AnnouncementFacts): boolean => kind === 'consultation' || !!erratumOf;

/** Whether a decision waits for it. */
export const isAwaited = ({ decision, facts }: Pick<StoredAnnouncement, 'decision' | 'facts'>): boolean =>
  decision?.status === 'approved' && !isIncidental(facts);

/** Whether a decision waits for it, or the public would be left with something untrue. Any other can be dropped. */
export const isOwed = (announcement: Pick<StoredAnnouncement, 'decision' | 'facts'>): boolean =>
  isAwaited(announcement) || (!!announcement.facts.overtakes?.length && !announcement.facts.erratumOf);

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

/** The announcement that an approved review waits for, or that made it public. */
export const announcementOf = async (decisionId: string): Promise<{ slug: string; proposal: Proposal } | undefined> =>
  (
    await db().announcement.findMany({
      where: {
        decisionId,
        decision: { status: { in: statusesThat(isBinding) } },
        facts: { path: ['kind'], equals: 'rebalance' },
      },
      orderBy: { proposal: { createdAt: 'desc' } },
      select: { slug: true, proposal: true, facts: true },
    })
  ).find(({ proposal, facts }) => !isClosed(proposal.status) && !fromJson(storedFacts, facts).erratumOf);

export async function unpublishedOf({
  id,
}: Proposal): Promise<{ slug: string; proposal: Proposal; facts: AnnouncementFacts }[]> {
  const rows = await db().announcement.findMany({
    where: { decisionId: id, proposal: { status: { in: statusesThat(isUnsettled) } } },
    select: { slug: true, proposal: true, facts: true },
  });
  return rows.map((row) => ({ ...row, facts: fromJson(storedFacts, row.facts) }));
}

/** Oldest first: what the public has read of a decision, errata included, and has not been told to disregard. */
export async function standingPublicationsOf({
  id,
  indexId,
}: Proposal): Promise<{ slug: string; facts: AnnouncementFacts }[]> {
  if ((await db().publication.count({ where: { announcement: { decisionId: id } } })) === 0) return [];
  const rows = await db().publication.findMany({
    where: {
      indexId,
      OR: [{ announcement: { decisionId: id } }, { supersedes: { not: null } }, { kind: 'revocation' }],
    },
    select: {
      slug: true,
      kind: true,
      facts: true,
      supersedes: true,
      overtakes: true,
      announcement: { select: { decisionId: true } },
    },
    orderBy: { chainNumber: 'asc' },
  });
  const own = new Map<string, AnnouncementFacts>();
  for (const { slug, kind, facts, supersedes, overtakes, announcement } of rows) {
    if (kind === 'revocation') for (const revoked of overtakes) own.delete(revoked);
    else if (announcement.decisionId === id || own.has(supersedes ?? '')) own.set(slug, fromJson(storedFacts, facts));
  }
  return [...own].map(([slug, facts]) => ({ slug, facts }));
}
