// The steps that serve a proposal of any kind, each handed the list.
import { SYSTEM } from '../base/access';
import { change, db } from '../base/db';
import { conflict } from '../base/errors';
import { log } from '../base/log';
import { formatMomentIn } from '../base/time-zones';
import { recordComment, type NewComment } from '../deciding/comments';
import { checkPublishable, publish } from '../deciding/publish-announcement';
import { recordVote, type Ballot } from '../deciding/record-vote';
import type { Tally } from '../deciding/tally';
import { withdraw, type Withdrawing } from '../deciding/withdraw-proposal';
import { askToRevoke, type RevocationRequest } from '../decisions/revocation/propose-revocation';
import { announcementFor, getAnnouncement, type AnnouncementRef } from '../record/announcements/stored-announcement';
import { kindOf } from './kinds';

export const castVote = (ballot: Ballot): Promise<Tally['outcome']> => recordVote(kindOf, ballot);

export const withdrawProposal = (withdrawing: Withdrawing): Promise<void> => withdraw(kindOf, withdrawing);

export const proposeRevocation = (request: RevocationRequest): Promise<string> => askToRevoke(kindOf, request);

/** `endsEmbargo` says that whoever asks knows of its schedule. */
export function publishAnnouncement({
  endsEmbargo,
  ...ref
}: AnnouncementRef & { endsEmbargo?: boolean }): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'publish');
    await checkPublishable(announcement);
    const { schedule } = announcement;
    if (schedule && !endsEmbargo)
      throw conflict(
        `${schedule.authorName} has scheduled this for ${formatMomentIn(schedule.zone, schedule.at)}. Load the page again to end that embargo.`,
      );
    const reason = schedule && `Ahead of its schedule, ${formatMomentIn(schedule.zone, schedule.at)}`;
    await publish(kindOf, ref.actor, announcement, reason);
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

export const addComment = (comment: NewComment): Promise<void> => recordComment(kindOf, comment);
