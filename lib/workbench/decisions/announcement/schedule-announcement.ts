import type { Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db } from '../../base/db';
import { checkUnchanged, type Editing } from '../../base/edits';
import { conflict, invalid } from '../../base/errors';
import { formatMomentIn, momentIn } from '../../base/time-zones';
import { checkPublishable } from '../../deciding/publish-announcement';
import {
  announcementFor,
  type AnnouncementRef,
  type StoredAnnouncement,
} from '../../record/announcements/stored-announcement';

/** Sets, or moves, the time at which it is published. `local` is the date and the time of day in the zone. */
export function scheduleAnnouncement({
  local,
  zone,
  seen,
  ...ref
}: AnnouncementRef & Editing & { local: string; zone: string }): Promise<void> {
  const { actor, slug } = ref;
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    await checkPublishable(announcement);
    checkUnchanged(seen, announcement.schedule?.at.toISOString(), 'Its schedule');
    const at = momentIn(zone, local);
    if (at <= new Date()) throw invalid(`${formatMomentIn(zone, at)} has passed. Choose a later time, or publish now.`);
    const data = { at, zone, authorName: actor.name };
    await db().schedule.upsert({ where: { slug }, create: { slug, ...data }, update: data });
    await audit(actor, {
      action: 'announcement.schedule',
      indexId: announcement.index?.id,
      summary: `Scheduled “${announcement.proposal.title}” for ${formatMomentIn(zone, at)}`,
      details: { slug, at, zone },
    });
  });
}

/** Inside a change. It does nothing to one that has no schedule. */
export async function unschedule(
  actor: Actor,
  { slug, index, proposal, schedule }: StoredAnnouncement,
  reason?: string,
): Promise<void> {
  if (!schedule) return;
  await db().schedule.delete({ where: { slug } });
  await audit(actor, {
    action: 'announcement.unschedule',
    indexId: index?.id,
    summary: `Cancelled the schedule of “${proposal.title}”`,
    reason,
    details: { slug },
  });
}

export function cancelSchedule(ref: AnnouncementRef): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    if (!announcement.schedule) throw conflict('This is not scheduled. It may have been published just now.');
    await unschedule(ref.actor, announcement);
  });
}
