import { compareText } from '../../../engine/collections';
import { addDays, daysBetween, type Day } from '../../../engine/day';
import type { AnnouncementFacts, AnnouncementKind, Named, Texts } from '../../../wording/announcements/facts';
import { clockAt, formatDay } from '../../../wording/format';
import type { ShownStatus } from '../../../wording/labels';
import { proposalPath, publicAnnouncementPath } from '../../../wording/paths';
import { authorize, may, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { db, toDay } from '../../base/db';
import { stampOf } from '../../base/edits';
import { formatMomentIn } from '../../base/time-zones';
import type { Difference } from '../../deciding/kind';
import { publishObstacle } from '../../deciding/publish-announcement';
import { standingOf, type ProposalStanding } from '../../deciding/standing';
import { announcementChanges } from '../../decisions/announcement/announcement-changes';
import { announcementKind } from '../../decisions/announcement/kind';
import { editedPartOf, erratumOf, isWithdrawable } from '../../decisions/announcement/write-announcement';
import {
  announcementFor,
  getAnnouncement,
  noticeWarning,
  type AnnouncementRef,
  type StoredAnnouncement,
} from '../../record/announcements/stored-announcement';
import { findIndices } from '../../record/indices/stored-index';
import { isAnnounced, isOpen } from '../../record/proposals/status';

export interface AnnouncementView {
  slug: string;
  texts: Texts;
  facts: AnnouncementFacts;
  proposal: ProposalStanding;
  mayPublish: boolean;
  mayWithdraw: boolean;
  /** Where the rulebook's notice is not met: now, or at the scheduled time. */
  warning?: string;
  /** `when` is in the zone that it was set in. */
  scheduled?: { at: string; when: string; authorName: string };
  /** The zone to offer first. */
  zone: string;
  publishedAt?: string;
  /** Whether the public can read it, once it is published. */
  isPublic: boolean;
  erratumSlug?: string;
  indexId?: string;
  /** What publishing it does, for whoever is asked to confirm that. */
  consequence: string;
  /** What keeps it from being published, although it is approved. */
  obstacle?: string;
  /** Where it is scheduled for after the day that it announces. */
  tooLate?: string;
  /** The decision that it announces, and the announcements that it corrects or changes. */
  links: { title: string; path: string }[];
  /** On an erratum: how it differs from the original. */
  corrections?: Difference[];
  stamps: Record<'text' | 'schedule', string>;
}

function consequenceOf({ facts, index }: StoredAnnouncement): string {
  const own: Partial<Record<AnnouncementKind, string>> = {
    termination: `The index ends with its level of ${formatDay(facts.effectiveDay)}, and cannot be started again after that.`,
    correction: 'The restated levels replace the published ones at once.',
    revocation: 'What it revokes no longer holds from then on.',
  };
  return [
    `${index?.private ? 'Everyone who may read this private index' : 'Anyone'} can then read it, for good. It can be corrected by a later announcement, but never taken back.`,
    !facts.erratumOf && own[facts.kind],
  ]
    .filter(Boolean)
    .join(' ');
}

function lateWarning(
  { facts: { kind, effectiveDay, erratumOf: original }, schedule }: StoredAnnouncement,
  publishedOn: Day,
): string | undefined {
  if (!schedule || original || kind === 'correction' || publishedOn < effectiveDay) return undefined;
  if (kind === 'notice' && publishedOn === effectiveDay) return undefined;
  return `It is scheduled for ${formatMomentIn(schedule.zone, schedule.at)}, but what it announces is effective on ${formatDay(effectiveDay)}. Move it to an earlier time.`;
}

export async function viewAnnouncement(ref: AnnouncementRef): Promise<AnnouncementView> {
  const announcement = await announcementFor(ref, 'see what is not yet public');
  const { slug, index, proposal, publishedAt, schedule, texts, facts, decision } = announcement;
  const obstacle = await publishObstacle(announcement);
  const wait = schedule
    ? daysBetween(
        clockAt(new Date().toISOString(), schedule.zone).day,
        clockAt(schedule.at.toISOString(), schedule.zone).day,
      )
    : 0;
  const publishedOn = addDays(index?.workingDay ?? (await latestDay()), Math.max(wait, 0));
  return {
    slug,
    texts,
    facts,
    obstacle,
    indexId: index?.id,
    consequence: consequenceOf(announcement),
    tooLate: lateWarning(announcement, publishedOn),
    links: [
      ...(decision ? [{ title: 'Open the decision', path: proposalPath(decision.id) }] : []),
      ...(facts.erratumOf ? [{ title: 'Open the original', path: publicAnnouncementPath(facts.erratumOf) }] : []),
    ],
    corrections: facts.erratumOf
      ? announcementChanges(await getAnnouncement(facts.erratumOf), announcement)
      : undefined,
    stamps: { text: stampOf(editedPartOf(announcement)), schedule: stampOf(schedule?.at.toISOString()) },
    proposal: await standingOf(announcementKind, ref.actor, index, proposal),
    mayPublish: proposal.status === 'approved' && !obstacle && may(ref.actor, 'publish', index),
    mayWithdraw: isWithdrawable(announcement) && may(ref.actor, 'propose', index),
    warning: index && isOpen(proposal.status) ? noticeWarning(index, facts, publishedOn) : undefined,
    scheduled: schedule && {
      at: schedule.at.toISOString(),
      when: formatMomentIn(schedule.zone, schedule.at),
      authorName: schedule.authorName,
    },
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
    Number(status === 'published' || status === 'withdrawn' || status === 'lapsed' || status === 'superseded');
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
