import { compareText } from '../../../engine/collections';
import { addDays, daysBetween, type Day } from '../../../engine/day';
import type { AnnouncementFacts, Named, Texts } from '../../../wording/announcements/facts';
import type { ShownStatus } from '../../../wording/labels';
import { authorize, may, type Person } from '../../base/access';
import { db, toDay } from '../../base/db';
import { formatMomentIn, localTime } from '../../base/time-zones';
import { standingOf, type ProposalStanding } from '../../deciding/standing';
import { announcementKind } from '../../decisions/announcement/kind';
import { erratumOf, isWithdrawable } from '../../decisions/announcement/write-announcement';
import { announcementFor, noticeWarning, type AnnouncementRef } from '../../record/announcements/stored-announcement';
import { findIndices } from '../../record/indices/stored-index';
import { isAnnounced } from '../../record/proposals/status';

export interface AnnouncementView {
  slug: string;
  texts: Texts;
  facts: AnnouncementFacts;
  proposal: ProposalStanding;
  mayPublish: boolean;
  mayWithdraw: boolean;
  /** Where the rulebook's notice is not met: now, or at the scheduled time. */
  warning?: string;
  scheduled?: { when: string; authorName: string };
  /** The zone to offer first. */
  zone: string;
  publishedAt?: string;
  /** Whether the public can read it, once it is published. */
  isPublic: boolean;
  erratumSlug?: string;
}

export async function viewAnnouncement(ref: AnnouncementRef): Promise<AnnouncementView> {
  const announcement = await announcementFor(ref, 'see what is not yet public');
  const { slug, index, proposal, publishedAt, schedule, texts, facts } = announcement;
  const wait = schedule
    ? daysBetween(localTime(new Date(), schedule.zone).day, localTime(schedule.at, schedule.zone).day)
    : 0;
  return {
    slug,
    texts,
    facts,
    proposal: await standingOf(announcementKind, ref.actor, index, proposal),
    mayPublish: proposal.status === 'approved' && may(ref.actor, 'publish', index),
    mayWithdraw: isWithdrawable(announcement) && may(ref.actor, 'propose', index),
    warning:
      index && !publishedAt ? noticeWarning(index, facts, addDays(index.workingDay, Math.max(wait, 0))) : undefined,
    scheduled: schedule && { when: formatMomentIn(schedule.zone, schedule.at), authorName: schedule.authorName },
    zone: schedule?.zone ?? index?.rulebook.intraday?.zone ?? 'Europe/Berlin',
    publishedAt: publishedAt?.toISOString(),
    isPublic: !index?.private,
    erratumSlug: await erratumOf(slug),
  };
}

export interface AnnouncementSummary {
  slug: string;
  title: string;
  effectiveDay: Day;
  status: ShownStatus;
  /** False for one that this person can read only on the public site. */
  inside: boolean;
}

/** Those still to be published first. */
export async function listAnnouncements({ actor }: { actor: Person }): Promise<AnnouncementSummary[]> {
  authorize(actor, 'see indices');
  const rows = await db().announcement.findMany({
    select: { slug: true, schedule: true, proposal: { include: { index: true } } },
    orderBy: { proposal: { createdAt: 'desc' } },
  });
  const isDone = ({ status }: AnnouncementSummary): number =>
    Number(status === 'published' || status === 'withdrawn' || status === 'lapsed');
  return rows
    .flatMap(({ slug, schedule, proposal: { title, status, index, day, createdAt } }): AnnouncementSummary[] => {
      const inside = may(actor, 'see what is not yet public', index ?? undefined);
      return inside || isAnnounced(status)
        ? [{ slug, title, status: schedule ? 'scheduled' : status, effectiveDay: toDay(day ?? createdAt), inside }]
        : [];
    })
    .sort((a, b) => isDone(a) - isDone(b) || compareText(b.effectiveDay, a.effectiveDay));
}

/** The indices that this person may write a notice on. */
export async function viewNoticeForm({
  actor,
}: {
  actor: Person;
}): Promise<(Named & Pick<AnnouncementFacts, 'guideline'>)[]> {
  authorize(actor, 'propose');
  return (await findIndices())
    .filter((index) => may(actor, 'propose', index))
    .map(({ id, rulebook: { name, guideline } }) => ({ id, name, guideline }));
}
