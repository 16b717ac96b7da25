// The steps that serve a proposal of any kind, each handed the list.
import { SYSTEM } from '../base/access';
import { change, db } from '../base/db';
import { log } from '../base/log';
import { checkApproved, publish } from '../deciding/publish-announcement';
import { recordVote, type Ballot } from '../deciding/record-vote';
import type { Tally } from '../deciding/tally';
import { announcementFor, getAnnouncement, type AnnouncementRef } from '../record/announcements/stored-announcement';
import { kindOf } from './kinds';

export const castVote = (ballot: Ballot): Promise<Tally['outcome']> => recordVote(kindOf, ballot);

export function publishAnnouncement(ref: AnnouncementRef): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    checkApproved(announcement);
    await publish(kindOf, ref.actor, announcement);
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
        await publish(kindOf, SYSTEM, await getAnnouncement(slug), `As scheduled by ${authorName}`);
    }).catch((error: unknown) => log.error({ err: error, slug }, 'a scheduled announcement was not published'));
  }
}
