import { layOut } from '../../wording/announcements/layout';
import { folded } from '../../wording/format';
import { LANGUAGES } from '../../wording/language';
import { SYSTEM, type Actor } from '../base/access';
import { audit, chainHead } from '../base/audit';
import { change, db, toDate, toJson } from '../base/db';
import { conflict, invalid } from '../base/errors';
import { log } from '../base/log';
import { formatMomentIn, momentIn } from '../base/time-zones';
import { draftNewcomersActions } from '../decisions/action/announce-actions';
import { rulesFor } from '../kinds/kinds';
import { siteOf } from '../record/announcements/site';
import {
  announcementFor,
  getAnnouncement,
  isAwaited,
  type AnnouncementRef,
  type StoredAnnouncement,
} from '../record/announcements/stored-announcement';
import { queueRun } from '../record/indices/runs';
import { latestSubmission, moveTo } from '../record/proposals/proposal';

function checkApproved({ proposal }: StoredAnnouncement): void {
  if (proposal.status !== 'approved')
    throw conflict(
      proposal.status === 'published' ? 'This is published already.' : 'A second person must approve it first.',
    );
}

/** What a search can find it by. */
const wordsOf = ({ facts, texts }: StoredAnnouncement): string =>
  folded(
    LANGUAGES.flatMap((language) => {
      const { title, statement, tables } = layOut(facts, language);
      return [
        title,
        texts[language],
        statement,
        ...tables.flatMap(({ rows }) => rows.flatMap(({ name, id }) => [name, id])),
      ];
    }).join(' '),
  );

/** Inside a change: makes it public for good, and lets the index go on. */
async function publish(actor: Actor, announcement: StoredAnnouncement, reason?: string): Promise<void> {
  const { slug, index, proposal, decision, facts, texts, hash } = announcement;
  await moveTo('published', actor, proposal, { hash, reason });
  const head = await chainHead();
  await db().schedule.deleteMany({ where: { slug } });
  await db().publication.create({
    data: {
      slug,
      indexId: index?.id,
      kind: facts.kind,
      effectiveDay: toDate(facts.effectiveDay),
      closeDay: index?.lastDay && toDate(index.lastDay),
      restricted: !!index?.private,
      issuer: (await siteOf()).name,
      texts,
      facts: toJson(facts),
      words: wordsOf(announcement),
      supersedes: facts.erratumOf,
      chainNumber: head.number,
      chainHead: head.hash,
      at: new Date(),
    },
  });
  const decided = decision && isAwaited(announcement) && (await latestSubmission(decision.id));
  if (!decided) return;
  await moveTo('published', actor, decision);
  await rulesFor(decision).onPublished?.(decision, decided);
  if (index) await draftNewcomersActions(index, facts);
  if (index && index.run.status !== 'ended' && (index.run.status !== 'idle' || decision.kind !== 'review'))
    await queueRun(index.id);
}

export function publishAnnouncement(ref: AnnouncementRef): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    checkApproved(announcement);
    await publish(ref.actor, announcement);
  });
}

/** Sets, or moves, the time at which it is published. `local` is the date and the time of day in the zone. */
export function scheduleAnnouncement({
  local,
  zone,
  ...ref
}: AnnouncementRef & { local: string; zone: string }): Promise<void> {
  const { actor, slug } = ref;
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    checkApproved(announcement);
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

export function cancelSchedule(ref: AnnouncementRef): Promise<void> {
  return change(async () => {
    const { slug, index, proposal, schedule } = await announcementFor(ref, 'publish');
    if (!schedule) throw conflict('This is not scheduled. It may have been published just now.');
    await db().schedule.delete({ where: { slug } });
    await audit(ref.actor, {
      action: 'announcement.unschedule',
      indexId: index?.id,
      summary: `Cancelled the schedule of “${proposal.title}”`,
      details: { slug },
    });
  });
}

/** Every worker calls this every second. A schedule goes in the transaction that publishes it, so it is published once. */
export async function publishDue(): Promise<void> {
  // The database's clock, so that all machines agree on when an embargo ends.
  const due = (): Promise<{ slug: string; authorName: string }[]> =>
    db().$queryRaw`SELECT slug, "authorName" FROM "Schedule" WHERE at <= clock_timestamp() ORDER BY at, slug`;
  for (const { slug, authorName } of await due()) {
    await change(async () => {
      if ((await due()).some((each) => each.slug === slug))
        await publish(SYSTEM, await getAnnouncement(slug), `As scheduled by ${authorName}`);
    }).catch((error: unknown) => log.error({ err: error, slug }, 'a scheduled announcement was not published'));
  }
}
